#pragma once

#include "device/painter.hpp"
#include "patterns/rotation/artwork/artwork.hpp"
#include "patterns/rotation/lattice/block_grid.hpp"

namespace whorl::rotation {

/// What kernels/patterns/rotation/paint/stacks/stacks.cl says of a stack.
enum class Answer { tile, placement_colour, iteration_colour, depth_colour, depth, period_colour };

/// The colour that a pattern's cell view gives a stack. For Show::picture, the mean of the tile there.
Answer colour_answer(const CellView& cells);

/// The kernels of stacks.cl and stack_samples.cl, with their tables, on one device.
class StackFinder {
 public:
  StackFinder(const Device& device, const RotationArtwork& artwork, Answer answer);

  /// The answer for each facet of each block, in the queue's scratch buffer.
  Buffer answers(Queue& queue, const BlockRange& range) const;

  /// Adds the tables to the arguments. The size's operations count stacks.
  template <typename... Arguments>
  void run(Queue& queue, const std::string& kernel, WorkSize size, const Arguments&... arguments) const {
    size.operations = stack_operations_ * std::max<std::int64_t>(size.operations, 1);
    queue.run(program_, kernel, size, {arguments..., query_, parts_, words_, tiles_, palette_});
  }

 private:
  int facets_;
  std::int64_t stack_operations_;
  std::size_t answer_bytes_;
  Program program_;
  Buffer query_;
  Buffer parts_;
  Buffer words_;
  Buffer tiles_;
  Buffer palette_;
};

/// For a cell view whose cells are smaller than pixels: each pixel is the mean of four jittered points.
std::unique_ptr<Painter> make_sample_painter(const RotationArtwork& artwork, const Device& device);

/// The overlap depth at each pixel's middle, or -1, as 64-bit integers.
std::unique_ptr<Painter> make_depth_painter(const RotationArtwork& artwork, const Device& device);

}  // namespace whorl::rotation
