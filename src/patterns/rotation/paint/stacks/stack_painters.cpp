#include "patterns/rotation/paint/stacks/stack_finder.hpp"

#include <bit>

#include "patterns/rotation/lattice/coordinates.hpp"
#include "patterns/rotation/paint/stacks/kernel_types.hpp"

namespace whorl::rotation {
namespace {

using Positions = std::vector<std::array<std::int64_t, 2>>;

/// Of each pixel's corner, or with a `half` of 1 its middle.
Positions positions_of(const SampleAxis& axis, std::int64_t first, std::int64_t count, int half) {
  Positions positions(count);
  for (std::int64_t at = 0; at < count; ++at)
    positions[at] = axis.at(2 * (first + at) + half, kernel::PLACE_BITS);
  return positions;
}

/// Asks about the stacks at points of each pixel.
class StackPainter final : public Painter {
 public:
  StackPainter(const RotationArtwork& artwork, const Device& device, const ImageShape& shape, Answer answer)
      : Painter(device, shape), axes_(sample_axes(artwork.view)), finder_(device, artwork, answer) {}

  /// Stacks are slow to find, and a launch must stay short.
  [[nodiscard]] std::int64_t chunks_per_read() const override { return 1; }

  void paint(Queue& queue, const Region& region, const Buffer& image) const override {
    if (shape().is_depths()) return paint_depths(queue, region, image);
    const auto blocks = static_cast<std::uint64_t>(axes_[0].step >> SampleAxis::fraction_bits);
    const int bits = std::min<int>(kernel::PLACE_BITS, 62 - static_cast<int>(std::bit_width(blocks)));
    const auto span = [&](const SampleAxis& axis) {
      return static_cast<std::uint64_t>(axis.step >> (SampleAxis::fraction_bits - bits));
    };
    finder_.run(queue, "sample_colours", {region.width, region.height, 4}, image,
                static_cast<int>(region.width), static_cast<int>(region.x), static_cast<int>(region.y),
                queue.upload(positions_of(axes_[0], region.x, region.width, 0)),
                queue.upload(positions_of(axes_[1], region.y, region.height, 0)), span(axes_[0]),
                span(axes_[1]), bits);
  }

 private:
  void paint_depths(Queue& queue, const Region& region, const Buffer& image) const {
    const Positions columns = positions_of(axes_[0], region.x, region.width, 1);
    const Positions rows = positions_of(axes_[1], region.y, region.height, 1);
    const Buffer column_buffer = queue.upload(columns);
    const BlockRange range{{columns.front()[0], rows.front()[0]}, {columns.back()[0], rows.back()[0]}};
    // Where a block holds several pixels, each stack is found once.
    const bool by_cells = axes_[0].step <= Int128{1} << (SampleAxis::fraction_bits - 1);
    finder_.run(queue, "sample_depths",
                {ceil_div(region.width, device().tuning().segment()), region.height,
                 by_cells ? 0 : device().tuning().segment()},
                image, static_cast<int>(region.width), column_buffer, queue.upload(rows),
                by_cells ? finder_.answers(queue, range) : column_buffer,
                by_cells ? static_cast<int>(range.columns()) : 0);
  }

  std::array<SampleAxis, 2> axes_;
  StackFinder finder_;
};

}  // namespace

std::unique_ptr<Painter> make_sample_painter(const RotationArtwork& artwork, const Device& device) {
  return std::make_unique<StackPainter>(artwork, device, artwork.shape, colour_answer(artwork.cells.value()));
}

std::unique_ptr<Painter> make_depth_painter(const RotationArtwork& artwork, const Device& device) {
  return std::make_unique<StackPainter>(
      artwork, device, ImageShape{artwork.shape.size, depth_bytes, artwork.shape.chunk}, Answer::depth);
}

}  // namespace whorl::rotation
