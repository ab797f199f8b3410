#include <cmath>

#include "patterns/rotation/lattice/snap.hpp"

#include "patterns/rotation/lattice/block_grid.hpp"
#include "patterns/rotation/lattice/facet.hpp"

namespace whorl::rotation {
namespace {

/// For each layout, the first that looks the same on every level.
std::vector<LayoutId> look_alikes(const BlockRules& rules, int layers) {
  const auto grouped = [&](const auto& key_of) {
    std::map<decltype(key_of(0)), LayoutId> firsts;
    std::vector<LayoutId> alike;
    for (std::size_t layout = 0; layout < rules.layouts().size(); ++layout)
      alike.push_back(firsts.try_emplace(key_of(layout), layout).first->second);
    return alike;
  };
  std::vector<LayoutId> alike = grouped([&](std::size_t layout) {
    std::vector<Layout> shown;
    for (int facet = 0; facet < facet_count(rules.method(), rules.mask()); ++facet) {
      Layout& tiles = shown.emplace_back(rules.tiles_on(layout, facet));
      tiles.resize(std::min<std::size_t>(tiles.size(), layers));
    }
    return shown;
  });
  for (std::vector<LayoutId> before; before != alike;) {
    before = alike;
    alike = grouped([&](std::size_t layout) {
      std::vector<LayoutId> key = {before[layout]};
      for (int part = 0; part < rules.part_count(); ++part) key.push_back(before[rules.part(layout, part)]);
      return key;
    });
  }
  return alike;
}

/// A block and the eight around it, row by row. A pane and its filter reach no farther.
using Neighbourhood = std::array<LayoutId, 9>;

/// The blocks of one level that matter to an image, with one for all that are alike and lie alike to its
/// edges.
class LevelBlocks {
 public:
  struct Block {
    LatticePoint place;
    Neighbourhood around;
    int kind = 0;
  };

  /// `panes` are the blocks on which the level's panes lie, and `needed` also has those that hold lower
  /// levels' panes.
  LevelBlocks(const BlockRange& panes, const BlockRange& needed) : panes_(panes), needed_(needed) {}

  /// Returns its kind, or -1 if it does not matter.
  int add(LatticePoint place, const Neighbourhood& around) {
    if (!holds(needed_, place)) return -1;
    const int kind = kinds_.try_emplace(around, kinds_.size()).first->second;
    level.examples.resize(kinds_.size());
    if (holds(panes_, place) && !level.examples[kind])
      level.examples[kind] = {place.column - panes_.first.column, place.row - panes_.first.row};
    // The ranges of all levels end within three blocks of each other, so the parts of all further in are
    // needed alike.
    const auto nearness = [](std::int64_t at, std::int64_t first, std::int64_t last) {
      return std::min<std::int64_t>(at - first, 3) * 4 + std::min<std::int64_t>(last - at, 3);
    };
    if (seen_
            .insert({kind, nearness(place.column, needed_.first.column, needed_.last.column),
                     nearness(place.row, needed_.first.row, needed_.last.row)})
            .second)
      blocks.push_back({place, around, kind});
    return kind;
  }

  std::vector<Block> blocks;
  SharedPanes::Level level;

 private:
  static bool holds(const BlockRange& range, LatticePoint place) {
    return place.column >= range.first.column && place.column <= range.last.column &&
           place.row >= range.first.row && place.row <= range.last.row;
  }

  BlockRange panes_;
  BlockRange needed_;
  std::map<Neighbourhood, int> kinds_;
  std::set<std::array<std::int64_t, 3>> seen_;
};

Neighbourhood around_block(const BlockRules& rules, const std::vector<LayoutId>& alike, int iterations,
                           int level, LatticePoint place) {
  Neighbourhood around{};
  std::ranges::transform(
      layouts_in(rules, iterations, level, {place - LatticePoint{1, 1}, place + LatticePoint{1, 1}}),
      around.begin(), [&](LayoutId layout) { return alike[layout]; });
  return around;
}

Neighbourhood around_part(const BlockRules& rules, const std::vector<LayoutId>& alike,
                          const Neighbourhood& around, int part) {
  const int side = rules.side();
  Neighbourhood finer{};
  for (int at = 0; at < 9; ++at) {
    const int column = side + part % side + at % 3 - 1;
    const int row = side + part / side + at / 3 - 1;
    finer[at] = alike[rules.part(around[row / side * 3 + column / side], row % side * side + column % side)];
  }
  return finer;
}

struct Occurrences {
  LatticePoint first;
  std::int64_t count = 0;
};

/// The kinds of block at some depth below a pattern's top. Their order numbers them.
using Kinds = std::map<Neighbourhood, Occurrences>;

/// Neighbours reach only a pane's outermost pixels, and would make a page thirty times as large. So unless a
/// level must be exact, each block is drawn among its most frequent neighbours.
std::vector<std::optional<SharedPanes::Place>> examples_of(const Kinds& kinds, bool is_exact) {
  constexpr int middle = 4;
  std::map<LayoutId, Occurrences> usual;
  for (const auto& [kind, own] : kinds) {
    if (own.count > usual[kind[middle]].count) usual[kind[middle]] = own;
  }
  std::vector<std::optional<SharedPanes::Place>> examples;
  for (const auto& [kind, own] : kinds) {
    const LatticePoint place = (is_exact ? own : usual[kind[middle]]).first;
    examples.emplace_back(SharedPanes::Place{place.column, place.row});
  }
  return examples;
}

int number_of(const Kinds& kinds, const Neighbourhood& kind) {
  return static_cast<int>(std::distance(kinds.begin(), kinds.find(kind)));
}

void find_parts(const BlockRules& rules, const std::vector<LayoutId>& alike, LevelBlocks& above,
                LevelBlocks& below) {
  const int side = rules.side();
  above.level.parts.assign(above.level.examples.size() * rules.part_count(), -1);
  for (const auto& [place, around, kind] : above.blocks) {
    for (int part = 0; part < rules.part_count(); ++part) {
      const Neighbourhood finer = around_part(rules, alike, around, part);
      int& entry = above.level.parts[kind * rules.part_count() + part];
      entry = std::max(entry, below.add(place * side + LatticePoint{part % side, part / side}, finer));
    }
  }
}

}  // namespace

SharedPanes equal_panes(const BlockRules& rules, const Viewport& view, int layers) {
  const Snap& snap = view.snap.value();
  SharedPanes panes{{view.width, view.height}, snap.pane, rules.side()};
  std::vector<LevelBlocks> levels;
  std::vector<LatticePoint> firsts;
  BlockRange needed{snap.corner, snap.corner};
  for (std::int64_t span = 1;
       levels.empty() || panes.panes_in(static_cast<int>(levels.size()) - 1).area() > 1; span *= panes.side) {
    // Only the image's own panes start on blocks' corners. A smaller level's go with the nearest block.
    const LatticePoint first{floor_div(snap.corner.column + span / 2, span),
                             floor_div(snap.corner.row + span / 2, span)};
    const PixelSize count = panes.panes_in(static_cast<int>(levels.size()));
    const LatticePoint last = first + LatticePoint{count.width - 1, count.height - 1};
    if (span > 1) needed = needed.coarser(panes.side);
    needed = {{std::min(needed.first.column, first.column), std::min(needed.first.row, first.row)},
              {std::max(needed.last.column, last.column), std::max(needed.last.row, last.row)}};
    levels.emplace_back(BlockRange{first, last}, needed);
    firsts.push_back(first);
  }

  const std::vector<LayoutId> alike = look_alikes(rules, layers);
  panes.top_columns = static_cast<int>(needed.columns());
  for (std::int64_t index = 0; index < needed.columns() * needed.rows(); ++index) {
    const LatticePoint place =
        needed.first + LatticePoint{index % needed.columns(), index / needed.columns()};
    panes.top.push_back(
        levels.back().add(place, around_block(rules, alike, view.iterations,
                                              snap.level + static_cast<int>(levels.size()) - 1, place)));
  }
  panes.levels.resize(levels.size());
  LatticePoint corner = needed.first;
  for (std::size_t level = levels.size(); level-- > 0; corner = corner * (level > 0 ? panes.side : 1)) {
    if (level > 0) find_parts(rules, alike, levels[level], levels[level - 1]);
    panes.levels[level] = std::move(levels[level].level);
    panes.levels[level].first = {firsts[level].column - corner.column, firsts[level].row - corner.row};
  }
  return panes;
}

SharedPanes panes_of_whole_pattern(const BlockRules& rules, const Viewport& view, int layers) {
  const Snap& snap = view.snap.value();
  const std::vector<LayoutId> alike = look_alikes(rules, layers);
  const int side = rules.side();
  const int root = rules.root_level(view.iterations);
  std::int64_t reach = 0;
  for (const auto& entry : rules.top_blocks(view.iterations, root))
    reach =
        std::max({reach, -entry.first.column, -entry.first.row, entry.first.column + 1, entry.first.row + 1});
  SharedPanes panes{
      {view.width, view.height},  snap.pane, side, std::vector<SharedPanes::Level>(root - snap.level + 1), {},
      static_cast<int>(2 * reach)};
  SharedPanes::Endless& endless = panes.endless.emplace(SharedPanes::Endless{
      {-reach, -reach}, {snap.corner.column, snap.corner.row}, std::vector<int>(panes.levels.size())});

  std::vector<Kinds> by_depth(1);
  std::vector<Neighbourhood> top;
  for (std::int64_t index = 0; index < 4 * reach * reach; ++index) {
    const LatticePoint place{index % (2 * reach), index / (2 * reach)};
    top.push_back(around_block(rules, alike, view.iterations, root, place - LatticePoint{reach, reach}));
    by_depth[0].try_emplace(top.back(), Occurrences{place, 1});
  }
  for (const Neighbourhood& kind : top) panes.top.push_back(number_of(by_depth[0], kind));

  // After a few levels no new kinds come, and an earlier depth stands for all that follow.
  for (int level = root - snap.level, depth = 0; level >= 0; --level) {
    endless.depths[level] = depth;
    Kinds below;
    panes.levels[level].examples = examples_of(by_depth[depth], level == 0);
    for (const auto& [kind, own] : by_depth[depth]) {
      for (int part = 0; part < rules.part_count(); ++part) {
        const Occurrences none{own.first * side + LatticePoint{part % side, part / side}};
        below.try_emplace(around_part(rules, alike, kind, part), none).first->second.count += own.count;
      }
    }
    for (const auto& entry : by_depth[depth]) {
      for (int part = 0; part < rules.part_count() && level > 0; ++part)
        panes.levels[level].parts.push_back(number_of(below, around_part(rules, alike, entry.first, part)));
    }
    const auto known = std::ranges::find_if(by_depth, [&](const Kinds& kinds) {
      return std::ranges::equal(kinds, below,
                                [](const auto& a, const auto& b) { return a.first == b.first; });
    });
    depth = static_cast<int>(known - by_depth.begin());
    if (known == by_depth.end()) by_depth.push_back(std::move(below));
  }
  // Where a pixel holds thousands of tiles, a level looks like any higher one.
  std::map<int, int> far_levels;
  for (int level = 0; level < std::ssize(panes.levels); ++level) {
    if (view.tile_px.approximate() / std::pow(side, level) > 1.0 / 32) continue;
    if (const auto [first, is_new] = far_levels.try_emplace(endless.depths[level], level); !is_new)
      panes.levels[level].twin = first->second;
  }
  return panes;
}

}  // namespace whorl::rotation
