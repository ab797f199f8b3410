#pragma once

#include <bit>

#include "device/painter.hpp"
#include "patterns/rotation/artwork/artwork.hpp"
#include "patterns/rotation/lattice/block_grid.hpp"
#include "patterns/rotation/paint/stacks/kernel_types.hpp"

namespace whorl::kernel {
#include "kernels/patterns/rotation/paint/mosaic/shared.h"
}  // namespace whorl::kernel

namespace whorl::rotation {

/// From a count of duplicates to a place among a cell's pictures, in 1/BLEND_STEPS of the way from one to the
/// next.
class DuplicateScale {
 public:
  /// Fewer repeats show nothing, and more make the faintest alpha opaque.
  static constexpr int least_octave = -12;
  static constexpr int most_octave = 24;

  /// For a single picture.
  DuplicateScale() = default;
  explicit DuplicateScale(const std::function<double(double duplicates)>& place_of);

  [[nodiscard]] int at(float duplicates) const {
    const int entry =
        static_cast<int>((std::bit_cast<std::uint32_t>(duplicates) + (1U << (shift - 1))) >> shift);
    return places_[std::clamp(entry - first_entry, 0, static_cast<int>(places_.size()) - 1)];
  }

 private:
  /// The table goes by the top bits of a float, 64 entries to an octave.
  static constexpr int shift = 17;
  static constexpr int first_entry = (127 + least_octave) << (23 - shift);

  std::vector<int> places_ = {0};
};

/// The pictures of a pattern's cells, composited from the unreduced prototile and only then filtered.
///
/// The idea. To filter the prototile first would turn a thin line into a faint one, which tiles in the same
/// place would then darken. But cells come in few kinds: a kind is the placements that cover it, in the order
/// in which they first appear. So each kind is composited at many points once, and the image is put together
/// from those pictures. A 5-way kind has pictures for a few counts of duplicates, and a cell mixes the two
/// next to its own count.
///
/// What is left out. All of a cell's placements are taken to repeat equally often, and in turn.
///
/// The invariant. The pictures of a block's facets are premultiplied by the share of each texel that the
/// facet covers. So they add up to the block, and no hairline can show.
struct Mosaic {
  /// Each copy that is centred on a corner near the block adds so many duplicates.
  struct Term {
    LatticePoint centre;
    float duplicates = 0;
  };
  struct Facet {
    /// With the fewest repeats. Those with more follow it.
    kernel::FacetPicture picture{};
    float fixed_duplicates = 0;
    std::vector<Term> terms{};
  };

  int level = 0;
  /// The texels of a block.
  PixelSize grid{1, 1};
  int facets_in_block = 1;
  /// Whether a channel has 16 bits.
  bool is_deep = true;
  int group = 1;
  DuplicateScale scale{};
  /// By layout, then facet.
  std::vector<Facet> facets{};
  std::vector<kernel::TexelRun> runs{};
  /// One picture more than is used, so that the next can always be read.
  Bytes texels{};

  void set_texel(std::size_t index, const Rgba& colour);
  [[nodiscard]] Rgba deep_texel(std::size_t index) const;
  /// Of a deep mosaic without duplicates, row by row.
  [[nodiscard]] std::vector<Rgba> block_picture(std::size_t layout) const;
  /// The two pictures for a count of duplicates.
  [[nodiscard]] kernel::FacetPicture picture_of(const Facet& facet, float duplicates) const {
    const int place = scale.at(duplicates);
    return {facet.picture.first_texel + place / kernel::BLEND_STEPS * runs[facet.picture.runs].picture_size,
            facet.picture.runs, static_cast<std::uint16_t>(place % kernel::BLEND_STEPS)};
  }
};

/// What the cells of a view may need.
struct CellsInView {
  /// By layout.
  std::vector<bool> occurs;
  double least_duplicates = 1;
  double most_duplicates = 1;
};

/// Each kind of cell on a grid of texels.
Mosaic cell_pictures(const Context& context, const RotationArtwork& artwork, PixelSize grid,
                     const CellsInView& cells);
std::size_t cell_picture_bytes(const RotationArtwork& artwork, PixelSize grid, const CellsInView& cells);

/// For 5-way, one texel for each block of a level: the mean colour of all its cells, by how deep they lie on
/// average.
Mosaic block_tones(const Context& context, const RotationArtwork& artwork, int level);

/// Square pictures of blocks without duplicates, on the background. Each sample is the average over its area.
struct BlockPictures {
  int side = 0;
  /// By picture, then row, then column.
  std::vector<Rgba> samples;
  std::vector<LayoutId> of_layout{};

  [[nodiscard]] std::size_t count() const { return samples.size() / side / side; }
  [[nodiscard]] const Rgba* row(std::size_t picture, int y) const {
    return &samples[(picture * side + y) * side];
  }
};

/// From some colours for each layout to the same for the level above.
std::vector<Rgba> means_of_parts(const BlockRules& rules, const std::vector<Rgba>& colours);

/// The different blocks of one level: 32 or 27 samples a side, however many tiles they hold.
BlockPictures block_pictures(const Context& context, const RotationArtwork& artwork, int level);

/// The memory that the pictures of a view's cells would take.
std::size_t mosaic_bytes(const RotationArtwork& artwork);

inline int lowest_level_as_wide_as(double pixels, const RotationArtwork& artwork) {
  double block_px = artwork.pixels_per_unit() / columns_per_unit(artwork.view.method);
  int level = 0;
  for (; block_px < pixels; ++level) block_px *= artwork.rules.side();
  return level;
}

/// Spans blur their edges in smaller tiles.
constexpr double smallest_copied_tile(Method method) {
  return method == Method::two_way ? 24 : 16;
}

// The artwork must outlive these painters.

std::unique_ptr<Painter> make_mosaic_painter(const RotationArtwork& artwork, const Device& device);

/// The mosaic of tiles that are too small to copy and have no duplicates. See stamp.cl.
std::unique_ptr<Painter> make_stamp_painter(const RotationArtwork& artwork, const Device& device);

}  // namespace whorl::rotation
