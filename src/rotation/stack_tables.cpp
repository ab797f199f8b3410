#include "rotation/stack_tables.hpp"

#include <algorithm>

#include "geometry/facet.hpp"
#include "rotation/kernel_types.hpp"

namespace whorl {
namespace {

std::uint32_t packed(Placement tile, std::uint32_t facets) {
  return static_cast<std::uint32_t>(tile.centre.column + kernel::HALO) |
         static_cast<std::uint32_t>(tile.centre.row + kernel::HALO) << kernel::TILE_ROW_SHIFT |
         static_cast<std::uint32_t>(tile.rotation) << kernel::TILE_ROTATION_SHIFT |
         facets << kernel::TILE_FACETS_SHIFT;
}

}  // namespace

std::vector<std::uint32_t> top_tile_table(const BlockRules& rules) {
  const int facets = facet_count(rules.method(), rules.mask());
  std::vector<std::uint32_t> table;
  for (const Layout& layout : rules.layouts()) {
    for (int facet = 0; facet < facets; ++facet) {
      const auto top = std::find_if(layout.begin(), layout.end(), [&](Placement tile) {
        return (rules.covered_facets(tile) >> facet & 1) != 0;
      });
      table.push_back(top == layout.end() ? 0 : packed(*top, 0));
    }
  }
  return table;
}

std::vector<std::uint32_t> tile_list_table(const BlockRules& rules) {
  constexpr std::size_t stride = kernel::MAX_TILES + 1;
  std::vector<std::uint32_t> table(rules.layouts().size() * stride);
  for (std::size_t id = 0; id < rules.layouts().size(); ++id) {
    std::size_t at = id * stride;
    for (const Placement tile : rules.layouts()[id]) table[at++] = packed(tile, rules.covered_facets(tile));
  }
  return table;
}

std::vector<std::uint32_t> word_table(const BlockRules& rules) {
  std::vector<std::uint32_t> table(rules.parts().size() * kernel::MAX_TILES);
  for (std::size_t entry = 0; entry < rules.parts().size(); ++entry) {
    const Layout& below = rules.layouts()[rules.parts()[entry]];
    std::size_t at = entry * kernel::MAX_TILES;
    for (const Placement whole : rules.layouts()[entry / rules.part_count()]) {
      int shift = 0;
      for (const Placement copy : rules.expand(whole, static_cast<int>(entry % rules.part_count()))) {
        const auto place = std::find(below.begin(), below.end(), copy) - below.begin();
        table[at] |= static_cast<std::uint32_t>(place + 1) << shift;
        shift += 4;
      }
      ++at;
    }
  }
  return table;
}

}  // namespace whorl
