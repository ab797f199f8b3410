#pragma once

#include <vector>

#include "base/context.hpp"
#include "patterns/rotation/artwork/artwork.hpp"

namespace whorl::rotation {

/// A square picture of a block for each layout, on the background. Each sample is the average over its area.
struct BlockPictures {
  int side = 0;
  /// By layout, then row, then column.
  std::vector<Rgba> samples;

  [[nodiscard]] std::size_t count() const { return samples.size() / side / side; }
  [[nodiscard]] const Rgba* row(std::size_t layout, int y) const {
    return &samples[(layout * side + y) * side];
  }
};

/// The pictures of the blocks of one level: 32 or 27 samples a side, however many tiles they hold.
BlockPictures block_pictures(const Context& context, const RotationArtwork& artwork, int level);

/// Keeps one of each picture, and tells which of those each layout has.
std::vector<LayoutId> remove_duplicates(BlockPictures& pictures);

}  // namespace whorl::rotation
