#pragma once

#include <array>

#include "device/painter.hpp"
#include "patterns/rotation/artwork/artwork.hpp"
#include "patterns/rotation/lattice/block_grid.hpp"
#include "patterns/rotation/paint/stacks/kernel_types.hpp"

namespace whorl::kernel {
#include "kernels/patterns/rotation/paint/spans/shared.h"
}  // namespace whorl::kernel

namespace whorl::rotation {

/// Cuts rows into spans, for a way of painting them. See kernels/patterns/rotation/paint/spans/paint.cl.
class SpanPainter : public Painter {
 public:
  void paint(Queue& queue, const Region& region, const Buffer& image) const final;

 protected:
  /// `files` are the way's kernels. The artwork must outlive the painter.
  SpanPainter(const RotationArtwork& artwork, const Device& device, const std::vector<std::string>& files,
              int texel_words);

  /// The kernel's constants, source, layouts and stacks for a region, which lies in a range of blocks.
  virtual std::array<Buffer, 4> tables_for(Queue& queue, const Region& region,
                                           const BlockRange& range) const = 0;
  /// Whether rows lie at a slant in what the kernel reads.
  [[nodiscard]] virtual bool gathers() const = 0;
  /// As in `WorkSize`, for a vector.
  [[nodiscard]] virtual std::int64_t operations() const { return 0; }
  /// How far from its centre any turn of a tile is read along either axis, in pixels.
  [[nodiscard]] int sprite_radius() const;

  const RotationArtwork& artwork_;
  Axes axes_;
  Program program_;

 private:
  [[nodiscard]] std::vector<kernel::Strip> strips_of(std::int64_t height, std::span<const int> edges) const;
  [[nodiscard]] kernel::Strip strip_at(double v) const;
};

/// The steps in an unturned tile that a step of some length to the right and down in the image makes.
std::array<Offset, 2> steps_in_tile(const Viewport& view, int rotation, double length);

/// Sprites may take this much device memory. Larger tiles are sampled directly.
constexpr std::size_t default_sprite_budget = std::size_t{256} << 20;

/// For cells that show one tile or one colour.
std::unique_ptr<Painter> make_copy_painter(const RotationArtwork& artwork, const Device& device,
                                           std::size_t sprite_budget = default_sprite_budget);

/// A texture of more texels is not kept on the device. Each region then brings the pages that it shows.
constexpr std::int64_t default_texel_budget = 13'000'000;

/// For cells that show their whole stack. See composite.cl.
std::unique_ptr<Painter> make_composite_painter(const RotationArtwork& artwork, const Device& device,
                                                std::int64_t texel_budget = default_texel_budget);

}  // namespace whorl::rotation
