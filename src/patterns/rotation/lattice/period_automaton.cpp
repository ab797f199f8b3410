#include "patterns/rotation/lattice/period_automaton.hpp"

#include <algorithm>

#include "base/check.hpp"
#include "patterns/rotation/lattice/cell.hpp"
#include "patterns/rotation/lattice/facet.hpp"

namespace whorl::rotation {
namespace {

std::set<LayoutId> descendants_of(const BlockRules& rules, LayoutId layout) {
  std::set<LayoutId> found;
  for (std::vector open = {layout}; !open.empty();) {
    const LayoutId whole = open.back();
    open.pop_back();
    for (int part = 0; part < rules.part_count(); ++part) {
      if (found.insert(rules.part(whole, part)).second) open.push_back(rules.part(whole, part));
    }
  }
  return found;
}

}  // namespace

/// The layouts that recur in every large enough block without a gap. The others lie along the rim.
std::vector<LayoutId> inside_layouts(const BlockRules& rules) {
  std::set<LayoutId> fewest;
  for (std::size_t layout = 0; layout < rules.layouts().size(); ++layout) {
    std::set<LayoutId> below = descendants_of(rules, layout);
    if (!below.contains(empty_layout) && (fewest.empty() || below.size() < fewest.size()))
      fewest = std::move(below);
  }
  return {fewest.begin(), fewest.end()};
}

bool lies_mirrored(const BlockRules& rules, LayoutId layout) {
  // Tiles are centred on lattice corners, so any of them tells.
  return is_triangular(rules.method()) && is_mirrored(rules.layouts()[layout].front().centre);
}

std::optional<Placement> tile_on_cell(const BlockRules& rules, LayoutId layout) {
  for (const Placement tile : rules.layouts()[layout]) {
    if ((rules.covered_facets(tile) >> own_facet(rules.method(), lies_mirrored(rules, layout)) & 1) != 0)
      return tile;
  }
  return std::nullopt;
}

PeriodAutomaton::PeriodAutomaton(const BlockRules& rules) : part_count_(rules.part_count()) {
  const std::vector<LayoutId> inside = inside_layouts(rules);
  WHORL_CHECK(inside.size(), >, std::size_t{0});
  // By inside layout.
  using Shown = std::vector<Placement>;
  std::vector<Shown> states(1);
  for (const LayoutId layout : inside) states[start].push_back(tile_on_cell(rules, layout).value());
  std::map<Shown, State> known = {{states[start], start}};
  // Interning appends, so this runs until no state is new.
  for (State state = 0; state < states.size(); ++state) {  // NOLINT(modernize-loop-convert)
    for (int part = 0; part < part_count_; ++part) {
      Shown above;
      for (const LayoutId layout : inside)
        above.push_back(
            states[state][std::ranges::lower_bound(inside, rules.part(layout, part)) - inside.begin()]);
      const auto [entry, is_new] = known.try_emplace(above, states.size());
      if (is_new) states.push_back(std::move(above));
      next_.push_back(entry->second);
    }
  }
  for (const Shown& shown : states) {
    std::array<std::set<Placement>, 2> tiles;
    for (std::size_t at = 0; at < inside.size(); ++at)
      tiles[lies_mirrored(rules, inside[at]) ? 1 : 0].insert(shown[at]);
    const auto only = [](const std::set<Placement>& all) {
      return all.size() == 1 ? std::optional(*all.begin()) : std::nullopt;
    };
    tiles_.push_back({only(tiles[0]), only(tiles[1])});
  }
}

}  // namespace whorl::rotation
