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

void find_parts(const BlockRules& rules, const std::vector<LayoutId>& alike, LevelBlocks& above,
                LevelBlocks& below) {
  const int side = rules.side();
  above.level.parts.assign(above.level.examples.size() * rules.part_count(), -1);
  for (const auto& [place, around, kind] : above.blocks) {
    for (int part = 0; part < rules.part_count(); ++part) {
      Neighbourhood finer{};
      for (int at = 0; at < 9; ++at) {
        const int column = side + part % side + at % 3 - 1;
        const int row = side + part / side + at / 3 - 1;
        finer[at] =
            alike[rules.part(around[row / side * 3 + column / side], row % side * side + column % side)];
      }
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
    const std::vector<LayoutId> layouts =
        layouts_in(rules, view.iterations, snap.level + static_cast<int>(levels.size()) - 1,
                   {place - LatticePoint{1, 1}, place + LatticePoint{1, 1}});
    Neighbourhood around{};
    std::ranges::transform(layouts, around.begin(), [&](LayoutId layout) { return alike[layout]; });
    panes.top.push_back(levels.back().add(place, around));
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

}  // namespace whorl::rotation
