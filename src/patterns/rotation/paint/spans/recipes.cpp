#include "patterns/rotation/paint/spans/recipes.hpp"

#include <bit>

#include "patterns/rotation/lattice/facet.hpp"

namespace whorl::rotation {
namespace {

static_assert(CopiesOver::most_followed == 2 * kernel::TOP_LAYERS);

/// Gives each tile its counts. `copies` is null if there are no duplicates.
kernel::Recipe recipe_of(std::span<kernel::Ingredient> tiles, const std::vector<unsigned>& places,
                         const CopiesOver* copies, double faintness) {
  kernel::Recipe recipe{static_cast<int>(tiles.size()), 0, {}, {}};
  int layers = 0;
  int unseen = recipe.places;
  const auto lay = [&](int tile) {
    unseen -= tiles[tile].top == 0 ? 1 : 0;
    recipe.earlier[layers] = static_cast<float>(std::popcount(tiles[tile].top));
    tiles[tile].top |= 1U << layers;
    recipe.top[layers++] = tile;
  };
  std::array<int, max_places> tile_in{};
  tile_in.fill(-1);
  std::array<double, max_places> counts{};
  for (int tile = 0; tile < recipe.places; ++tile) {
    for (unsigned rest = places[tile]; rest != 0; rest &= rest - 1) {
      tile_in[std::countr_zero(rest)] = tile;
      counts[tile] += copies == nullptr ? 0 : static_cast<double>(copies->counts[std::countr_zero(rest)]);
    }
  }
  // One of the picture's layers would stand for several of a fainter tile's.
  for (int at = 0;
       copies != nullptr && faintness == 1 && at < copies->followed && layers + unseen < kernel::TOP_LAYERS;
       ++at) {
    if (tile_in[copies->first[at]] >= 0) lay(tile_in[copies->first[at]]);
  }
  for (int tile = 0; tile < recipe.places; ++tile) {
    if (tiles[tile].top == 0 && faintness == 1) lay(tile);
    const double duplicates = copies == nullptr ? 1 : counts[tile] * faintness;
    tiles[tile].duplicates = static_cast<float>(duplicates);
    tiles[tile].rest = static_cast<float>(duplicates - std::popcount(tiles[tile].top));
    if (tiles[tile].rest > 0) recipe.has_rest = 1;
  }
  return recipe;
}

template <typename Plain>
void append_words(std::vector<std::uint32_t>& table, const Plain& value) {
  const auto words = std::bit_cast<std::array<std::uint32_t, sizeof value / 4>>(value);
  table.insert(table.end(), words.begin(), words.end());
}

}  // namespace

RecipeBook::RecipeBook(const RotationArtwork& artwork) : artwork_(artwork) {
  const BlockRules& rules = artwork.rules;
  const bool merges = artwork.merges_half_turns();
  if (artwork.shows_duplicates() && !artwork.repeat) tree_.emplace(rules);
  for (const Layout& layout : rules.layouts()) {
    for (int facet = 0; facet < facet_count(rules.method(), rules.mask()); ++facet) {
      std::vector<unsigned>& places = covering_.emplace_back();
      for (int place = 0; place < std::ssize(layout); ++place) {
        if ((rules.covered_facets(layout[place]) >> facet & 1) == 0) continue;
        const auto twin = std::ranges::find_if(places, [&](unsigned same) {
          const Placement other = layout[std::countr_zero(same)];
          return merges && other.centre == layout[place].centre &&
                 std::abs(other.rotation - layout[place].rotation) == 3;
        });
        if (twin != places.end())
          *twin |= 1U << place;
        else if (places.empty() || artwork.is_translucent())
          places.push_back(1U << place);
      }
    }
  }
}

std::vector<std::uint32_t> RecipeBook::recipes_in(const BlockRange& range, const Place& place_of) const {
  const BlockRules& rules = artwork_.rules;
  const int facets = facet_count(rules.method(), rules.mask());
  const std::vector<LayoutId> layouts = artwork_.layouts_in(0, range);
  // Facets without tiles share one recipe. Each recipe starts on an even word.
  const auto empty = static_cast<std::uint32_t>(round_up(std::ssize(layouts) * facets, 2));
  std::vector<std::uint32_t> table(empty, empty);
  append_words(table, kernel::Recipe{});
  std::vector<kernel::Ingredient> tiles;
  std::optional<Descent> descent;
  CopiesOver wrapped;
  if (tree_) descent.emplace(*tree_, artwork_.view.iterations);
  for (std::int64_t index = 0; index < std::ssize(layouts); ++index) {
    const LatticePoint block = range.first + LatticePoint{index % range.columns(), index / range.columns()};
    const CopiesOver* copies = descent && layouts[index] != empty_layout ? &descent->go_to(block) : nullptr;
    if (artwork_.repeat && artwork_.shows_duplicates())
      copies = &(wrapped = artwork_.repeat->copies_over(rules, block));
    for (int facet = 0; facet < facets; ++facet) {
      const std::vector<unsigned>& places = covering_[layouts[index] * facets + facet];
      // A cell lies in two blocks, and spans ask only the right one for it.
      if (places.empty() || (facets == 2 && facet != (is_mirrored(block) ? 1 : 0))) continue;
      table[index * facets + facet] = table.size();
      tiles.clear();
      for (const unsigned same : places) {
        const Placement tile = rules.layouts()[layouts[index]][std::countr_zero(same)];
        tiles.push_back(place_of({block + tile.centre, tile.rotation}));
      }
      append_words(table, recipe_of(tiles, places, copies, artwork_.prototile.faintness));
      for (const kernel::Ingredient& tile : tiles) append_words(table, tile);
    }
  }
  return table;
}

}  // namespace whorl::rotation
