#include "patterns/rotation/lattice/repeat.hpp"

#include <algorithm>
#include <climits>
#include <cmath>

#include "base/error.hpp"
#include "base/integer.hpp"
#include "patterns/rotation/lattice/facet.hpp"

namespace whorl::rotation {
namespace {

/// No tile is centred farther than this from a block that it covers.
constexpr int tile_reach = 4;
constexpr std::int64_t most_repeat_blocks = 1 << 18;

BlockRange grown_range(const BlockRange& range, std::int64_t margin) {
  return {range.first - LatticePoint{margin, margin}, range.last + LatticePoint{margin, margin}};
}

BlockRange range_of(const RepeatFrame& frame) {
  return {frame.corner, frame.corner + frame.blocks - LatticePoint{1, 1}};
}

/// Where a block lies in the frame, of which it is a copy.
LatticePoint home_of(const RepeatFrame& frame, LatticePoint block) {
  const auto [column, row] = block - frame.corner;
  const std::int64_t drop =
      frame.is_half_drop ? floor_div(column, frame.blocks.column) * (frame.blocks.row / 2) : 0;
  return {floor_mod(column, frame.blocks.column), floor_mod(row - drop, frame.blocks.row)};
}

std::size_t home_index(const RepeatFrame& frame, LatticePoint block) {
  const auto [column, row] = home_of(frame, block);
  return row * frame.blocks.column + column;
}

/// Whether that step takes the centres of tiles to the centres of tiles.
bool is_period_of_centres(Method method, LatticePoint step) {
  const int columns = columns_per_unit(method);
  const int rows = method == Method::five_way ? 2 : 1;
  return step.column % columns == 0 && step.row % rows == 0 &&
         (step.column / columns + step.row / rows) % 2 == 0;
}

/// Top first, and at most so many of each placement. It follows the copies that can reach the range.
std::vector<Repeat::Laid> tiles_laid_in(Method method, int iterations, const BlockRange& range,
                                        int followed) {
  const Offset pitch = lattice_pitch(method);
  std::vector<Repeat::Laid> copies(1);
  for (int iteration = iterations; iteration > 0; --iteration) {
    // A pattern is as wide as a disc around its pivot, however it is turned.
    const Offset reach = pattern_reach(method, Mask::shape, iteration - 1);
    const double radius = iteration == 1 ? 0 : 1.2 * std::max(reach.x, reach.y);
    const auto is_near = [&](std::int64_t at, std::int64_t first, std::int64_t last, double step) {
      return static_cast<double>(std::max(first - at, at - last)) * step <= radius;
    };
    std::vector<Repeat::Laid> smaller;
    std::map<Placement, std::pair<int, std::size_t>> seen;
    for (const Repeat::Laid& whole : copies) {
      for (int copy = 0; copy < order_of(method); ++copy) {
        const Placement part = copy_placement(method, iteration, whole.placement, copy);
        if (!is_near(part.centre.column, range.first.column, range.last.column, pitch.x) ||
            !is_near(part.centre.row, range.first.row, range.last.row, pitch.y))
          continue;
        auto& [count, last] = seen[part];
        if (++count <= followed) last = smaller.size();
        count <= followed ? smaller.push_back({part, whole.count}) : void(smaller[last].count += whole.count);
      }
    }
    copies = std::move(smaller);
  }
  std::erase_if(copies, [&](const Repeat::Laid& tile) { return !range.holds(tile.placement.centre); });
  return copies;
}

/// From a block to the corners on which a tile that covers it can be centred, with the facets that it covers.
std::vector<std::pair<LatticePoint, unsigned>> centres_around(Method method, Mask mask) {
  std::vector<std::pair<LatticePoint, unsigned>> centres;
  for (int row = -tile_reach; row <= tile_reach; ++row) {
    for (int column = -tile_reach; column <= tile_reach; ++column) {
      unsigned facets = 0;
      for (int rotation = 0; rotation < order_of(method); ++rotation)
        facets |= covered_facets(method, mask, {{column, row}, rotation});
      if (facets != 0) centres.emplace_back(LatticePoint{column, row}, facets);
    }
  }
  return centres;
}

/// Compares the rims of frames with the pattern.
class RimJudge {
 public:
  RimJudge(Method method, int iterations, const BlockRange& range)
      : method_(method),
        range_(range),
        tiles_(tiles_laid_in(method, iterations, range, 1)),
        centres_(centres_around(method, Mask::shape)),
        tops_(range.columns() * range.rows(), INT_MAX) {
    for (int number = static_cast<int>(tiles_.size()) - 1; number >= 0; --number)
      tops_[index_of(tiles_[number].placement.centre)] = number;
  }

  /// It stops at `limit`, which it also gives if the pattern has a gap.
  [[nodiscard]] std::int64_t differing_cells(const RepeatFrame& frame, std::int64_t limit) const {
    const BlockRange all = range_of(frame);
    const BlockRange inner = grown_range(all, -tile_reach);
    std::int64_t count = 0;
    for (std::int64_t row = all.first.row; row <= all.last.row; ++row) {
      for (std::int64_t column = all.first.column; column <= all.last.column; ++column) {
        if (inner.holds({column, row})) column = inner.last.column + 1;
        const Shown wrapped = top_of({column, row}, &frame);
        count += wrapped.number == INT_MAX                             ? limit
                 : wrapped.tile != top_of({column, row}, nullptr).tile ? 1
                                                                       : 0;
        if (count >= limit) return limit;
      }
    }
    return count;
  }

 private:
  struct Shown {
    int number = INT_MAX;
    Placement tile{{}, -1};
  };

  [[nodiscard]] std::size_t index_of(LatticePoint point) const {
    return (point.row - range_.first.row) * range_.columns() + point.column - range_.first.column;
  }

  /// On the cell that starts in that block.
  [[nodiscard]] Shown top_of(LatticePoint block, const RepeatFrame* frame) const {
    const int facet = is_triangular(method_) && !is_mirrored(block) ? 1 : 0;
    Shown top;
    for (const auto& [step, facets] : centres_) {
      if ((facets >> facet & 1) == 0) continue;
      const int number =
          tops_[index_of(frame != nullptr ? frame->corner + home_of(*frame, block + step) : block + step)];
      if (number < top.number) top = {number, {step, tiles_[number].placement.rotation}};
    }
    return top;
  }

  Method method_;
  BlockRange range_;
  std::vector<Repeat::Laid> tiles_;
  std::vector<std::pair<LatticePoint, unsigned>> centres_;
  /// By corner: the first tile that is centred on it.
  std::vector<int> tops_;
};

}  // namespace

Repeat::Repeat(BlockRules& rules, int iterations, const RepeatFrame& frame, bool keeps_duplicates)
    : frame_(frame),
      tiles_(tiles_laid_in(rules.method(), iterations, range_of(frame),
                           keeps_duplicates ? CopiesOver::most_followed / 2 : 1)),
      centred_(frame.blocks.column * frame.blocks.row) {
  std::vector<std::vector<int>> firsts(centred_.size());
  for (int number = 0; number < std::ssize(tiles_); ++number) {
    const Placement tile = tiles_[number].placement;
    if (!keeps_duplicates) tiles_[number].count = 1;
    centred_[home_index(frame, tile.centre)].push_back(number);
    std::vector<int>& own = firsts[home_index(frame, tile.centre)];
    if (std::ranges::none_of(own, [&](int other) { return tiles_[other].placement == tile; }))
      own.push_back(number);
  }
  const auto centres = centres_around(rules.method(), rules.mask());
  for (std::int64_t index = 0; index < std::ssize(centred_); ++index) {
    const LatticePoint block =
        frame.corner + LatticePoint{index % frame.blocks.column, index / frame.blocks.column};
    std::map<int, Placement> by_number;
    for (const auto& centre : centres) {
      for (const int number : firsts[home_index(frame, block + centre.first)])
        by_number[number] = {centre.first, tiles_[number].placement.rotation};
    }
    Layout layout;
    for (const auto& entry : by_number) layout.push_back(entry.second);
    layouts_.push_back(rules.with_tiles(layout));
  }
}

std::vector<LayoutId> Repeat::layouts_in(const BlockRange& range) const {
  std::vector<LayoutId> layouts;
  for (std::int64_t row = range.first.row; row <= range.last.row; ++row) {
    for (std::int64_t column = range.first.column; column <= range.last.column; ++column)
      layouts.push_back(layouts_[home_index(frame_, {column, row})]);
  }
  return layouts;
}

double Repeat::count_at(LatticePoint centre) const {
  double count = 0;
  for (const int number : centred_[home_index(frame_, centre)])
    count += static_cast<double>(tiles_[number].count);
  return count;
}

CopiesOver Repeat::copies_over(const BlockRules& rules, LatticePoint block) const {
  CopiesOver copies{layouts_[home_index(frame_, block)]};
  const Layout& layout = rules.layouts()[copies.layout];
  std::vector<std::pair<int, int>> places;
  for (int place = 0; place < std::ssize(layout); ++place) {
    for (const int number : centred_[home_index(frame_, block + layout[place].centre)]) {
      if (tiles_[number].placement.rotation != layout[place].rotation) continue;
      copies.counts[place] += tiles_[number].count;
      places.emplace_back(number, place);
    }
  }
  std::ranges::sort(places);
  for (; copies.followed < std::min<int>(static_cast<int>(places.size()), CopiesOver::most_followed);
       ++copies.followed)
    copies.first[copies.followed] = places[copies.followed].second;
  return copies;
}

std::vector<Placement> Repeat::tiles_centred_in(const BlockRange& range) const {
  std::multimap<int, Placement> by_number;
  for (std::int64_t row = range.first.row; row <= range.last.row; ++row) {
    for (std::int64_t column = range.first.column; column <= range.last.column; ++column) {
      for (const int number : centred_[home_index(frame_, {column, row})]) {
        if (tiles_[number].count > 1) return {};
        by_number.emplace(number, Placement{{column, row}, tiles_[number].placement.rotation});
      }
    }
  }
  std::vector<Placement> tiles;
  for (const auto& entry : by_number) tiles.push_back(entry.second);
  return tiles;
}

RepeatFrame repeat_frame(Method method, PixelSize size, double tile_px, bool is_half_drop) {
  const Offset pitch = lattice_pitch(method);
  const Offset wanted{2 * static_cast<double>(size.width) / tile_px / pitch.x,
                      2 * static_cast<double>(size.height) / tile_px / pitch.y};
  if (wanted.x * wanted.y > most_repeat_blocks)
    fail(Fault::usage, "a repeat may have about {} cells, and this one would have {:.0f}; use larger tiles",
         most_repeat_blocks, wanted.x * wanted.y);
  RepeatFrame best{size, {}, is_half_drop};
  double least = HUGE_VAL;
  // A tile must not reach round to itself.
  const auto near = [](double count, std::int64_t fewest) {
    return std::pair(std::max<std::int64_t>(std::llround(count) - 48, fewest), std::llround(count) + 48);
  };
  const auto [fewest_columns, most_columns] = near(wanted.x, 2 * columns_per_unit(method));
  const auto [fewest_rows, most_rows] = near(wanted.y, method == Method::two_way ? 4 : 2);
  for (std::int64_t columns = fewest_columns; columns <= most_columns; ++columns) {
    for (std::int64_t rows = fewest_rows; rows <= most_rows; ++rows) {
      if (!is_period_of_centres(method, {0, rows}) ||
          !is_period_of_centres(method, {columns, is_half_drop ? rows / 2 : 0}))
        continue;
      const double narrower = std::log(static_cast<double>(columns) / wanted.x);
      // The eye sees a stretched circle long before it sees a smaller one.
      const double cost =
          std::hypot(narrower, 4 * (std::log(static_cast<double>(rows) / wanted.y) - narrower));
      if (cost < least - 1e-9) best.blocks = {columns, rows};
      least = std::min(least, cost);
    }
  }
  return best;
}

std::optional<RepeatPlace> best_place(Method method, int iterations, const RepeatFrame& frame) {
  const auto rim = static_cast<double>(frame.blocks.column + frame.blocks.row);
  const int radius = std::clamp(static_cast<int>(200 / std::sqrt(rim)), 4, 32);
  const RimJudge judge(method, iterations, grown_range(range_of(frame), radius + tile_reach));
  std::multimap<int, LatticePoint> steps;
  for (int row = -radius; row <= radius; ++row) {
    for (int column = -radius; column <= radius; ++column)
      steps.emplace(column * column + row * row, LatticePoint{column, row});
  }
  std::optional<RepeatPlace> best;
  for (const auto& entry : steps) {
    RepeatFrame moved = frame;
    moved.corner = frame.corner + entry.second;
    const std::int64_t limit = best ? best->differing_cells : INT_MAX;
    if (const std::int64_t count = judge.differing_cells(moved, limit); count < limit)
      best = {moved.corner, count};
    if (best && best->differing_cells == 0) break;
  }
  return best;
}

}  // namespace whorl::rotation
