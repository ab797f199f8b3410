#include "patterns/rotation/lattice/index_tree.hpp"

#include <algorithm>

#include "base/check.hpp"
#include "patterns/rotation/lattice/facet.hpp"

namespace whorl::rotation {

IndexTree::IndexTree(const BlockRules& rules) : rules_(rules), words_(rules.parts().size() * max_places) {
  for (std::size_t entry = 0; entry < rules.parts().size(); ++entry) {
    const Layout& below = rules.layouts()[rules.parts()[entry]];
    std::size_t at = entry * max_places;
    for (const Placement whole : rules.layouts()[entry / rules.part_count()]) {
      int shift = 0;
      for (const Copy& copy : rules.expand(whole, static_cast<int>(entry % rules.part_count()))) {
        // A word holds eight letters.
        WHORL_CHECK(shift, <, 64);
        const auto place = std::find(below.begin(), below.end(), copy.placement) - below.begin();
        WHORL_CHECK(place, <, max_places);
        words_[at] |= static_cast<std::uint64_t>(copy.number << 4 | (place + 1)) << shift;
        shift += 8;
      }
      ++at;
    }
  }
  for (const Layout& layout : rules.layouts()) {
    std::vector<unsigned>& by_facet = covering_.emplace_back(facet_count(rules.method(), rules.mask()));
    for (std::size_t place = 0; place < layout.size(); ++place) {
      const std::uint32_t facets = rules.covered_facets(layout[place]);
      for (std::size_t facet = 0; facet < by_facet.size(); ++facet)
        by_facet[facet] |= (facets >> facet & 1) << place;
    }
  }
}

PlaceCounts IndexTree::in_part(std::size_t entry, const PlaceCounts& counts) const {
  PlaceCounts below{};
  for (int place = 0; place < max_places; ++place) {
    spell(entry, place, [&](int letter, int /*copy*/) { below[letter] += counts[place]; });
  }
  return below;
}

}  // namespace whorl::rotation
