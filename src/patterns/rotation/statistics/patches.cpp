#include "patterns/rotation/statistics/patches.hpp"

#include <algorithm>
#include <span>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "patterns/rotation/lattice/cell.hpp"
#include "patterns/rotation/lattice/facet.hpp"
#include "patterns/rotation/statistics/looks.hpp"

namespace whorl::rotation {
namespace {

constexpr std::size_t most_listed_patches = 10000;

/// How often each occurs, at any place.
using Patches = std::unordered_map<Patch, Uint128>;

Patches top_patches(const CellGraph& graph, const Looks& looks, LatticePoint size) {
  std::map<LatticePoint, Patch> by_corner;
  for (const auto& [block, node] : graph.tops()) {
    for (std::int64_t at = 0; at < size.column * size.row; ++at) {
      const LatticePoint corner = block - LatticePoint{at % size.column, at / size.column};
      by_corner.try_emplace(corner, size.column * size.row, 0).first->second[at] = looks.of_node[node];
    }
  }
  Patches patches;
  for (const auto& entry : by_corner) ++patches[entry.second];
  return patches;
}

/// All of that size that hold any cell.
Patches patches_in(const Context& context, const CellGraph& graph, LatticePoint size,
                   std::vector<Placement>& tiles) {
  const std::vector<Looks> looks = looks_in(graph, tiles);
  const int side = graph.tree().rules().side();
  std::vector sizes = {size};
  while (sizes.size() < looks.size())
    sizes.push_back(
        {ceil_div(sizes.back().column + side - 1, side), ceil_div(sizes.back().row + side - 1, side)});
  Patches patches = top_patches(graph, looks.back(), sizes.back());
  for (int level = graph.top_level(); level > 0; --level) {
    context.throw_if_stopped();
    const auto columns = static_cast<int>(sizes[level - 1].column);
    const auto rows = static_cast<int>(sizes[level - 1].row);
    Patch smaller(static_cast<std::size_t>(columns) * rows, 0);
    for (const auto& [patch, count] : std::exchange(patches, {})) {
      for (int start = 0; start < side * side; ++start) {
        auto look = smaller.begin();
        for (int y = start / side; y < start / side + rows; ++y) {
          for (int x = start % side; x < start % side + columns; ++x)
            *look++ =
                looks[level]
                    .parts[patch[y / side * sizes[level].column + x / side]][y % side * side + x % side];
        }
        if (smaller.find_first_not_of(Look{}) != Patch::npos) patches[smaller] += count;
      }
    }
  }
  return patches;
}

}  // namespace

// Of all tiles with one centre only the top one can show, so each centre is looked at with the cells around
// it.
std::vector<Uint128> tiles_by_cells_shown(const Context& context, const CellGraph& graph) {
  const Method method = graph.tree().rules().method();
  const LatticePoint size{std::max(2 * columns_per_unit(method) - 1, 2), method == Method::two_way ? 4 : 2};
  const LatticePoint middle{size.column / 2, size.row / 2};
  std::vector<Placement> tiles;
  std::vector<Uint128> counts(piece_count(method));
  for (const auto& [patch, count] : patches_in(context, graph, size, tiles)) {
    int shown = 0;
    for (std::int64_t at = 0; at < std::ssize(patch); ++at)
      shown += patch[at] != 0 &&
                       tiles[patch[at]].centre + LatticePoint{at % size.column, at / size.column} == middle
                   ? 1
                   : 0;
    if (shown > 0) counts[shown - 1] += count;
  }
  return counts;
}

// A top tile's place from its cell, with its rotation, tells the piece, and the other way round.
void count_patches(const Context& context, const CellGraph& graph, int longest_side, Findings& findings) {
  std::vector<Placement> tiles;
  const Patches patches = patches_in(context, graph, {longest_side, longest_side}, tiles);
  for (std::size_t side = 1; std::cmp_less_equal(side, longest_side); ++side) {
    context.throw_if_stopped();
    std::unordered_set<Patch> different;
    for (const auto& entry : patches) {
      Patch corner;
      for (std::size_t row = 0; row < side; ++row) corner.append(entry.first, row * longest_side, side);
      if (corner.find(Look{}) == Patch::npos) different.insert(std::move(corner));
    }
    findings.patches.push_back(different.size());
  }
  std::vector<std::pair<Uint128, const Patch*>> whole;
  long double all = 0;
  for (const auto& [patch, count] : patches) {
    if (patch.find(Look{}) != Patch::npos) continue;
    whole.emplace_back(count, &patch);
    all += static_cast<long double>(count);
  }
  std::ranges::sort(whole, [](const auto& one, const auto& other) {
    return std::tie(other.first, *one.second) < std::tie(one.first, *other.second);
  });
  whole.resize(std::min(whole.size(), most_listed_patches));
  const Method method = graph.tree().rules().method();
  std::vector<int> pieces(1);
  for (const Placement tile : std::span(tiles).subspan(1))
    pieces.push_back(piece_of(method, tile, own_facet(method, is_mirrored(tile.centre))));
  for (const auto& [count, patch] : whole) {
    PatchCount listed{{},
                      {},
                      is_triangular(method) && !is_mirrored(tiles[patch->front()].centre),
                      count,
                      static_cast<double>(static_cast<long double>(count) / all)};
    for (const Look look : *patch) {
      listed.pieces.push_back(static_cast<std::int8_t>(pieces[look]));
      listed.rotations.push_back(static_cast<std::int8_t>(tiles[look].rotation));
    }
    findings.patch_counts.push_back(std::move(listed));
  }
}

}  // namespace whorl::rotation
