#pragma once

#include <unordered_map>

#include "base/recent.hpp"
#include "patterns/rotation/paint/spans/span_painter.hpp"
#include "patterns/rotation/prototile/svg_pieces.hpp"
#include "patterns/rotation/prototile/texture.hpp"

namespace whorl::rotation {

/// The prototile's texture in pages, which are made only where they are asked for. Clear pages take no room.
/// Any thread may use it.
///
/// Each texel also has a coverage, which is the share of it that duplicates can fill. It comes from the
/// alphas h that the usual count of duplicates gives at points of the texel, as mean(h)^2 / mean(h^2). That
/// is 1 where the picture is smooth, and the true share along the edge of an even stroke.
class PagedTexture {
 public:
  /// Pages are made and remembered in squares of so many a side.
  static constexpr std::int64_t square_side = 8;
  using Page = std::vector<std::uint32_t>;
  /// Row by row. Clear ones are null, and neighbours of one colour are the same.
  using Square = std::array<std::shared_ptr<const Page>, square_side * square_side>;
  using Squares = std::unordered_map<std::int64_t, std::shared_ptr<const Square>>;

  /// The artwork must outlive it.
  explicit PagedTexture(const RotationArtwork& artwork);

  /// Across and down.
  [[nodiscard]] const std::array<TexelAxis, 2>& axes() const { return axes_; }
  [[nodiscard]] PixelSize pages() const {
    return {ceil_div(axes_[0].count, kernel::PAGE_SIDE), ceil_div(axes_[1].count, kernel::PAGE_SIDE)};
  }

  [[nodiscard]] bool has_coverage() const { return !hardened_.empty(); }

  /// A clear page, the table of all pages, and those.
  [[nodiscard]] std::vector<std::uint32_t> all_pages(const Context& context) const;
  /// Appends a window's table of pages, and those that are needed, to words that start with a clear page.
  void append_pages(const Context& context, const Region& window, const std::vector<Region>& needed,
                    std::vector<std::uint32_t>& words, Squares held = {}) const;

 private:
  [[nodiscard]] Square square(const Context& context, std::int64_t index) const;
  [[nodiscard]] Page page(const Prototile& part, const Region& place, std::span<const Taps> columns,
                          std::span<const Taps> rows) const;

  const RotationArtwork& artwork_;
  std::optional<SvgPieces> svg_;
  /// The points along a side of one of the picture's pixels.
  int zoom_ = 1;
  /// Of the picture, in points.
  PixelSize size_;
  std::array<TexelAxis, 2> axes_;
  /// The alpha that the usual count of duplicates makes of each. It is empty if there are none.
  std::vector<float> hardened_;
  mutable Recent<std::int64_t, Square> recent_{192};
};

}  // namespace whorl::rotation
