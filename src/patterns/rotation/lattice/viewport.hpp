#pragma once

#include <cstdint>
#include <optional>

#include "base/decimal.hpp"
#include "base/integer.hpp"
#include "image/region.hpp"
#include "patterns/rotation/lattice/method.hpp"

namespace whorl::rotation {

/// A view whose blocks of one level are panes of whole pixels. It takes the place of the tile's size and the
/// centre.
struct Snap {
  PixelSize pane;
  int level = 0;
  /// The block of that level on which the image starts.
  LatticePoint corner{};
  PixelSize size{};
  /// By how many levels the image is smaller than the job's.
  int shrinks = 0;
};

/// A view that is one repeat, but for its bleed. It takes the place of the tile's size and the centre.
struct RepeatFrame {
  PixelSize size;
  LatticePoint blocks;
  /// Whether the next repeat to the right lies lower by half.
  bool is_half_drop = false;
  LatticePoint corner{};
};

/// The rectangle of a pattern that an image shows.
struct Viewport {
  Method method = Method::three_way;
  int iterations = 0;
  std::int64_t width = 0;
  std::int64_t height = 0;
  Decimal tile_px;
  /// The last pivot when there is none.
  std::optional<PatternPoint> centre;
  /// Multiplies `tile_px`, for a supersampled view.
  int zoom = 1;
  /// A substitution tiling grows around (0, 0), which takes the place of the last pivot.
  bool is_substitution = false;
  std::optional<Snap> snap{};
  std::optional<RepeatFrame> repeat{};
  /// Across and down, for a smaller copy of a view.
  Offset squeeze{1, 1};
  /// Whether the whole pattern is wanted although no image can hold it. The view is then where a page of it
  /// opens.
  bool is_endless = false;

  /// The corner from which blocks are counted, relative to the prototile's centre.
  [[nodiscard]] LatticePoint origin() const {
    return is_substitution ? LatticePoint{-1, -1} : pivot(method, iterations);
  }
};

/// Converts between pixels and the blocks of one level, along x or y, in 64.64 fixed point. Every result
/// depends on its argument alone, so it is the same whichever region asks.
struct Axis {
  /// The block in which pixel 0 starts, and how far into it.
  std::int64_t first_block = 0;
  Int128 blocks_into_first = 0;
  Int128 pixels_into_first = 0;
  Int128 blocks_per_pixel = 0;
  Int128 pixels_per_block = 0;

  /// Where a block starts, in 1/256 pixel.
  [[nodiscard]] std::int64_t edge(std::int64_t block) const;
  /// The block that holds the start of a pixel.
  [[nodiscard]] std::int64_t block_at(std::int64_t pixel) const;
  /// The middle of a pixel, in whole 1/`steps` blocks from the start of `first_block`.
  [[nodiscard]] std::int64_t middle_of(std::int64_t pixel, int steps) const;
  [[nodiscard]] double block_px() const;
};

struct Axes {
  Axis x;
  Axis y;
};

/// For blocks that are `side` to the power of `level` columns wide, and at least half a pixel.
Axes axes_of(const Viewport& view, int side, int level);

}  // namespace whorl::rotation
