#include "patterns/wang/plain_patches.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <queue>

namespace whorl::wang {
namespace {

/// The pixels of the cheapest way between two. By Dijkstra's method.
std::vector<int> cheapest_way(const std::vector<float>& costs, int side, int start, int goal) {
  // With a border, and a total of 0 wherever no way may lead.
  const int stride = side + 2;
  const auto padded = [&](int at) { return (at / side + 1) * stride + at % side + 1; };
  std::vector<float> totals(std::size_t{1} * stride * stride);
  std::vector<std::array<float, 2>> steps(totals.size());
  for (int y = 0; y < side; ++y) {
    for (int x = side - 1 - y; x < side; ++x) {
      if (!may_cut(x, y, side)) continue;
      // Steps nearer the middle cost more: they leave more of the corner patch, which other tiles repeat.
      const float inwards = 1 - static_cast<float>(x * x + y * y) / static_cast<float>(side * side);
      const float cost = costs[y * side + x] + 1e-4F;
      steps[(y + 1) * stride + x + 1] = {cost * 1.5F * (1 + 8 * inwards), cost * (1 + 8 * inwards)};
      totals[(y + 1) * stride + x + 1] = HUGE_VALF;
    }
  }
  std::vector<int> before(totals.size(), -1);
  // A total's bits and then its pixel, which sort as the pair would.
  std::priority_queue<std::uint64_t, std::vector<std::uint64_t>, std::greater<>> open;
  totals[padded(start)] = 0;
  for (open.push(padded(start)); !open.empty() && static_cast<int>(open.top()) != padded(goal);) {
    const auto total = std::bit_cast<float>(static_cast<std::uint32_t>(open.top() >> 32));
    const auto at = static_cast<int>(open.top());
    open.pop();
    if (total > totals[at]) continue;
#pragma GCC unroll 9
    for (int neighbour = 0; neighbour < 9; ++neighbour) {
      const int near = at + (neighbour / 3 - 1) * stride + neighbour % 3 - 1;
      const float next = total + steps[near][neighbour % 2];
      if (next >= totals[near]) continue;
      before[near] = at;
      open.push(std::uint64_t{std::bit_cast<std::uint32_t>(totals[near] = next)} << 32 | near);
    }
  }
  std::vector<int> way;
  for (int at = padded(goal); at >= 0; at = before[at])
    way.push_back((at / stride - 1) * side + at % stride - 1);
  return way;
}

}  // namespace

std::vector<float> inside_minimum_cut(const std::vector<float>& costs, int side) {
  std::vector<float> inside(costs.size(), 1);
  for (const int at : cheapest_way(costs, side, side - 1, (side - 1) * side)) inside[at] = 0.5;
  // The outside is flooded from the corner, a run at a time.
  for (std::vector<int> open = {side * side - 1}; !open.empty();) {
    int first = open.back();
    open.pop_back();
    if (inside[first] != 1) continue;
    const int row = first / side * side;
    while (first > row && inside[first - 1] == 1) --first;
    for (int at = first; at < row + side && inside[at] == 1; ++at) {
      inside[at] = 0;
      for (const int near : {at - side, at + side}) {
        if (near >= 0 && near < side * side && inside[near] == 1 && (at == first || inside[near - 1] != 1))
          open.push_back(near);
      }
    }
  }
  return inside;
}

void feather_cut(std::vector<float>& inside, int side, float reach) {
  // Two sweeps of a chamfer mask find the distances to the cut. They have a border.
  const int stride = side + 2;
  std::vector<float> distances(std::size_t{1} * stride * stride, HUGE_VALF);
  const auto row_at = [&](int y) { return &distances[(y + 1) * stride + 1]; };
  for (int y = 0; y < side; ++y)
    std::transform(&inside[std::size_t{1} * y * side], &inside[std::size_t{1} * y * side] + side, row_at(y),
                   [](float share) { return share == 0.5F ? 0 : HUGE_VALF; });
  for (const int way : {1, -1}) {
    for (int y = way > 0 ? 0 : side - 1; y >= 0 && y < side; y += way) {
      float* __restrict row = row_at(y);
      const float* __restrict last = row_at(y - way);
      for (int x = 0; x < side; ++x)
        row[x] = std::min(std::min(row[x], last[x] + 1), std::min(last[x - 1], last[x + 1]) + 1.4F);
      float before = HUGE_VALF;
      for (int x = way > 0 ? 0 : side - 1; x >= 0 && x < side; x += way)
        row[x] = before = std::min(row[x], before + 1);
    }
  }
  for (int y = 0; y < side; ++y) {
    for (int x = 0; x < side; ++x) {
      float& share = inside[y * side + x];
      const float distance = row_at(y)[x];
      const auto room = static_cast<float>(share == 1 ? std::min(x, y) : side - 1 - std::max(x, y));
      const float way = distance / std::max(std::min(reach, distance + room), 1.0F);
      share = way < 1 ? 0.5F + (share - 0.5F) * way * (3 - way * way) / 2 : share;
    }
  }
}

}  // namespace whorl::wang
