#include "patterns/wang/plain_patches.hpp"

#include <algorithm>
#include <cmath>
#include <queue>

namespace whorl::wang {
namespace {

/// A cut that ran along the cross or along the tile's edge would leave a straight seam.
bool may_cut(int x, int y, int side) {
  const int from_cross = std::min(x, y);
  const int from_edge = side - 1 - std::max(x, y);
  return x * x + y * y <= (side - 1) * (side - 1) && from_cross >= from_edge && 3 * from_edge >= from_cross &&
         from_cross >= 0 && from_edge >= 0;
}

/// For each pixel, the one before it on the cheapest way from `start`. By Dijkstra's method.
std::vector<int> cheapest_ways(const std::vector<float>& costs, int side, int start) {
  std::vector<float> totals(costs.size(), HUGE_VALF);
  std::vector<int> before(costs.size(), -1);
  using Entry = std::pair<float, int>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
  open.emplace(totals[start] = 0, start);
  while (!open.empty()) {
    const auto [total, at] = open.top();
    open.pop();
    if (total > totals[at]) continue;
    for (int neighbour = 0; neighbour < 9; ++neighbour) {
      const int x = at % side + neighbour % 3 - 1;
      const int y = at / side + neighbour / 3 - 1;
      if (!may_cut(x, y, side)) continue;
      // Steps nearer the middle cost more: they leave more of the corner patch, which other tiles repeat.
      const float inwards = 1 - static_cast<float>(x * x + y * y) / static_cast<float>(side * side);
      const float length = neighbour % 2 == 0 ? 1.5F : 1;
      const float next = total + (costs[y * side + x] + 1e-4F) * length * (1 + 8 * inwards);
      if (next >= totals[y * side + x]) continue;
      before[y * side + x] = at;
      open.emplace(totals[y * side + x] = next, y * side + x);
    }
  }
  return before;
}

}  // namespace

std::vector<float> inside_minimum_cut(const std::vector<float>& costs, int side) {
  const std::vector<int> before = cheapest_ways(costs, side, side - 1);
  std::vector<float> inside(costs.size(), 1);
  for (int at = (side - 1) * side; at >= 0; at = before[at]) inside[at] = 0.5;
  for (std::vector<int> open = {side * side - 1}; !open.empty();) {
    const int at = open.back();
    open.pop_back();
    if (inside[at] != 1) continue;
    inside[at] = 0;
    if (at % side > 0) open.push_back(at - 1);
    if (at % side < side - 1) open.push_back(at + 1);
    if (at >= side) open.push_back(at - side);
    if (at < (side - 1) * side) open.push_back(at + side);
  }
  return inside;
}

void feather_cut(std::vector<float>& inside, int side, float reach) {
  // Two sweeps of a chamfer mask find the distances to the cut.
  std::vector<float> distances(inside.size());
  std::ranges::transform(inside, distances.begin(),
                         [](float share) { return share == 0.5F ? 0 : HUGE_VALF; });
  for (const int way : {1, -1}) {
    for (int at = way > 0 ? 0 : side * side - 1; at >= 0 && at < side * side; at += way) {
      for (const auto [right, down] : {std::array{-way, 0}, {-1, -way}, {0, -way}, {1, -way}}) {
        const int x = at % side + right;
        const int y = at / side + down;
        if (std::min(x, y) >= 0 && std::max(x, y) < side)
          distances[at] = std::min(distances[at], distances[y * side + x] + (right * down == 0 ? 1 : 1.4F));
      }
    }
  }
  for (int at = 0; at < side * side; ++at) {
    const int room =
        inside[at] == 1 ? std::min(at % side, at / side) : side - 1 - std::max(at % side, at / side);
    const float way =
        distances[at] / std::max(std::min(reach, distances[at] + static_cast<float>(room)), 1.0F);
    if (way < 1) inside[at] = 0.5F + (inside[at] - 0.5F) * way * (3 - way * way) / 2;
  }
}

}  // namespace whorl::wang
