#include "patterns/rotation/paint/stacks/stack_tables.hpp"

#include <algorithm>

#include "patterns/rotation/lattice/facet.hpp"
#include "patterns/rotation/lattice/period_automaton.hpp"
#include "patterns/rotation/paint/stacks/kernel_types.hpp"

namespace whorl::rotation {

static_assert(kernel::MAX_TILES == max_places);

std::uint32_t packed_tile(Placement tile) {
  return static_cast<std::uint32_t>(tile.centre.column + kernel::HALO) |
         static_cast<std::uint32_t>(tile.centre.row + kernel::HALO) << kernel::TILE_ROW_SHIFT |
         static_cast<std::uint32_t>(tile.rotation) << kernel::TILE_ROTATION_SHIFT;
}

std::vector<std::uint32_t> top_tile_table(const BlockRules& rules) {
  const int facets = facet_count(rules.method(), rules.mask());
  std::vector<std::uint32_t> table;
  for (const Layout& layout : rules.layouts()) {
    for (int facet = 0; facet < facets; ++facet) {
      const auto top = std::find_if(layout.begin(), layout.end(), [&](Placement tile) {
        return (rules.covered_facets(tile) >> facet & 1) != 0;
      });
      table.push_back(top == layout.end() ? 0 : packed_tile(*top));
    }
  }
  return table;
}

std::vector<std::uint32_t> tile_list_table(const BlockRules& rules) {
  constexpr std::size_t stride = kernel::MAX_TILES + 1;
  std::vector<std::uint32_t> table(rules.layouts().size() * stride);
  for (std::size_t id = 0; id < rules.layouts().size(); ++id) {
    std::size_t at = id * stride;
    for (const Placement tile : rules.layouts()[id])
      table[at++] = packed_tile(tile) | rules.covered_facets(tile) << kernel::TILE_FACETS_SHIFT;
  }
  return table;
}

std::vector<std::uint64_t> period_table(const BlockRules& rules) {
  const PeriodAutomaton automaton(rules);
  std::vector<std::uint64_t> table;
  for (PeriodAutomaton::State state = 0; state < automaton.state_count(); ++state) {
    for (int part = 0; part < rules.part_count(); ++part) table.push_back(automaton.next(state, part));
    for (const bool mirrored : {false, true}) {
      const std::optional<Placement>& tile = automaton.repeated(state, mirrored);
      table.push_back(tile ? packed_tile(*tile) : 0);
    }
  }
  return table;
}

}  // namespace whorl::rotation
