#include "patterns/rotation/prototile/clear_map.hpp"

#include <cmath>

namespace whorl::rotation {
namespace {

constexpr int longest_map_side = 2048;

/// Sets every byte that has a set one within `radius` steps.
void spread(Bytes& map, std::int64_t step, int radius) {
  Bytes before;
  for (int done = 0; done < radius;) {
    // What has spread so far leaves no hole at this distance, even at the map's ends.
    const int more = std::min(radius - done, done + 1);
    const std::int64_t distance = more * step;
    before = map;
    std::uint8_t* __restrict after = map.data();
    const std::uint8_t* __restrict from = before.data();
    const std::int64_t end = std::ssize(map) - distance;
    for (std::int64_t at = 0; at < end; ++at) after[at] |= from[at + distance];
    for (std::int64_t at = 0; at < end; ++at) after[at + distance] |= from[at];
    done += more;
  }
}

}  // namespace

ClearMap::ClearMap(const std::vector<std::uint32_t>& texels, int width, int height, double reach)
    : width_(width), height_(height) {
  while (reach > (8 << shift_) || std::max(width, height) >> shift_ > longest_map_side) ++shift_;
  const auto radius = static_cast<int>(std::ceil(reach / (1 << shift_)));
  // The margin keeps the end of one row from spreading into the next.
  stride_ = (width >> shift_) + 1 + radius;
  shows_.resize(static_cast<std::size_t>(stride_) * ((height >> shift_) + 1));
  for (int v = 0; v < height; ++v) {
    const std::uint32_t* row = &texels[std::size_t{2} * v * width];
    std::uint8_t* squares = &shows_[static_cast<std::size_t>(v >> shift_) * stride_];
    for (int u = 0; u < width; ++u) {
      if (row[2 * u + 1] > 0xffff) squares[u >> shift_] = 1;
    }
  }
  spread(shows_, 1, radius);
  spread(shows_, stride_, radius);
}

}  // namespace whorl::rotation
