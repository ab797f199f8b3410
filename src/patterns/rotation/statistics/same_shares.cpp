// A pair of blocks splits into pairs of their parts, and few pairs look different. So all pairs of cells are
// counted exactly, a level at a time. Only offsets that point down or right are followed, as the others are
// their mirror images.

#include <cmath>
#include <unordered_map>

#include "base/pipeline.hpp"
#include "patterns/rotation/statistics/looks.hpp"
#include "patterns/rotation/statistics/structure.hpp"

namespace whorl::rotation {
namespace {

/// How often each pair of looks occurs. The first is in the upper half of a key.
using LookPairs = std::vector<std::pair<std::uint32_t, Uint128>>;

bool points_onwards(LatticePoint offset) {
  return offset.row > 0 || (offset.row == 0 && offset.column >= 0);
}

/// Calls `visit(first, second, count)` for the pairs of parts that lie so far apart.
template <typename Visit>
void for_each_pair(const std::map<LatticePoint, LookPairs>& above, const Looks& looks, int side,
                   LatticePoint offset, const Visit& visit) {
  for (int part = 0; part < side * side; ++part) {
    const LatticePoint other = offset + LatticePoint{part % side, part / side};
    const LatticePoint apart{floor_div(other.column, side), floor_div(other.row, side)};
    const auto other_part = floor_mod(other.row, side) * side + floor_mod(other.column, side);
    const int shift = points_onwards(apart) ? 16 : 0;
    for (const auto& [key, count] : above.at(points_onwards(apart) ? apart : apart * -1)) {
      const Look first = looks.parts[key >> shift & 0xffff][part];
      const Look second = looks.parts[key >> (16 - shift) & 0xffff][other_part];
      if (first != 0 && second != 0) visit(first, second, count);
    }
  }
}

std::vector<LatticePoint> onward_offsets(int reach) {
  std::vector<LatticePoint> offsets;
  for (int row = 0; row <= reach; ++row) {
    for (int column = row == 0 ? 0 : -reach; column <= reach; ++column) offsets.push_back({column, row});
  }
  return offsets;
}

}  // namespace

std::vector<double> same_shares(const Context& context, const CellGraph& graph, int reach) {
  std::vector<Placement> tiles;
  const std::vector<Looks> looks = looks_in(graph, tiles);
  const int side = graph.tree().rules().side();
  std::vector reaches = {reach};
  while (reaches.size() < looks.size()) reaches.push_back(static_cast<int>(ceil_div(reaches.back(), side)));

  std::map<LatticePoint, LookPairs> pairs;
  for (const LatticePoint offset : onward_offsets(reaches.back())) {
    LookPairs& own = pairs[offset];
    for (const auto& [block, node] : graph.tops()) {
      if (const auto other = graph.tops().find(block + offset); other != graph.tops().end())
        own.emplace_back(
            std::uint32_t{looks.back().of_node[node]} << 16 | looks.back().of_node[other->second], 1);
    }
  }
  for (int level = graph.top_level(); level > 0; --level) {
    const std::vector<LatticePoint> offsets = onward_offsets(reaches[level - 1]);
    std::map<LatticePoint, LookPairs> below;
    for (const LatticePoint offset : offsets) below[offset];
    run_in_parallel(context, std::ssize(offsets), [&](int /*thread*/, std::int64_t at) {
      std::unordered_map<std::uint32_t, Uint128> counts;
      for_each_pair(pairs, looks[level], side, offsets[at],
                    [&](std::uint32_t first, std::uint32_t second, Uint128 count) {
                      counts[first << 16 | second] += count;
                    });
      below.at(offsets[at]).assign(counts.begin(), counts.end());
    });
    pairs = std::move(below);
  }
  std::vector<double> shares;
  for (int row = -reach; row <= reach; ++row) {
    for (int column = -reach; column <= reach; ++column) {
      Uint128 same = 0;
      Uint128 all = 0;
      for (const auto& [key, count] :
           pairs.at(LatticePoint{column, row} * (points_onwards({column, row}) ? 1 : -1))) {
        same += key >> 16 == (key & 0xffff) ? count : 0;
        all += count;
      }
      shares.push_back(
          all == 0 ? NAN
                   : static_cast<double>(static_cast<long double>(same) / static_cast<long double>(all)));
    }
  }
  return shares;
}

}  // namespace whorl::rotation
