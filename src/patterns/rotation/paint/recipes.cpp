#include "patterns/rotation/paint/recipes.hpp"

#include <bit>
#include <cmath>

#include "base/check.hpp"
#include "base/integer.hpp"
#include "patterns/rotation/lattice/facet.hpp"
#include "patterns/rotation/paint/descent.hpp"
#include "patterns/rotation/paint/stack_tables.hpp"

namespace whorl::rotation {
namespace {

/// Few samples are faint enough to show later duplicates, so from here on every group doubles.
constexpr float closely_followed_duplicates = 256;

/// A stack as a graph. Its first nodes are the tiles themselves, and each later one lays a node over another.
class StackGraph {
 public:
  struct Node {
    /// Each tile's repeats. With even alpha, each is weighted by the light that reaches it.
    PerTile sums{};
    /// The share of light that passes, or 1 while repeats are only counted.
    double light = 1;
    int top = -1;
    int bottom = -1;
  };

  /// `entries` are the entries of the parts table that lead to the block, from level 0 up. Returns the node
  /// of the whole stack, or -1 if no tile lies there.
  int build(std::span<const std::uint32_t> tiles, int facet, std::span<const int> entries,
            const std::vector<std::uint32_t>& words, double light) {
    nodes_.clear();
    tiles_.clear();
    // By a word's letters, which count from 1.
    std::array<int, max_places + 1> copies{};
    copies.fill(-1);
    for (int place = 0; tiles[place] != 0; ++place) {
      if ((tiles[place] >> (kernel::TILE_FACETS_SHIFT + facet) & 1) == 0) continue;
      copies[place + 1] = static_cast<int>(nodes_.size());
      nodes_.push_back({.light = light});
      nodes_.back().sums[tiles_.size()] = 1;
      tiles_.push_back(tiles[place]);
    }
    if (tiles_.empty()) return -1;
    for (const int entry : entries) {
      const auto below = copies;
      for (int place = 0; place < max_places; ++place) {
        int node = -1;
        for (std::uint32_t word = words[entry * max_places + place]; word != 0; word >>= 4)
          node = joined(node, below[word & 15]);
        copies[place + 1] = node;
      }
    }
    return copies[1];
  }

  [[nodiscard]] const Node& operator[](int node) const { return nodes_[node]; }
  [[nodiscard]] const std::vector<std::uint32_t>& tiles() const { return tiles_; }

 private:
  int joined(int top, int bottom) {
    if (top < 0 || bottom < 0) return std::max(top, bottom);
    // Nothing shows through this, and smaller numbers would be slow.
    if (nodes_[top].light < 1e-9) return top;
    Node node{nodes_[top].sums, nodes_[top].light * nodes_[bottom].light, top, bottom};
    const auto reaching = static_cast<float>(nodes_[top].light);
    for (std::size_t tile = 0; tile < node.sums.size(); ++tile)
      node.sums[tile] += nodes_[bottom].sums[tile] * reaching;
    nodes_.push_back(node);
    return static_cast<int>(nodes_.size()) - 1;
  }

  std::vector<Node> nodes_;
  std::vector<std::uint32_t> tiles_;
};

/// Walks a stack from the top, and passes over every part in which no group has its middle.
class StepFinder {
 public:
  const std::vector<std::uint32_t>& steps_of(const StackGraph& graph, int root) {
    steps_.clear();
    passed_ = {};
    due_.fill(HUGE_VALF);
    for (std::size_t tile = 0; tile < graph.tiles().size(); ++tile) {
      groups_[tile] = {std::min(graph[root].sums[tile], most_duplicates)};
      due_[tile] = 1;
    }
    waiting_.assign(1, root);
    while (!waiting_.empty()) {
      int node = waiting_.back();
      waiting_.pop_back();
      while (graph[node].top >= 0 && holds_a_step(graph[node])) {
        waiting_.push_back(graph[node].bottom);
        node = graph[node].top;
      }
      for (std::size_t tile = 0; tile < passed_.size(); ++tile) passed_[tile] += graph[node].sums[tile];
      if (graph[node].top < 0 && passed_[node] >= due_[node]) take_step(node);
    }
    return steps_;
  }

 private:
  /// One tile's progress. Its next group has `size` repeats, and comes after `done`.
  struct Group {
    float total = 0;
    float done = 0;
    float size = 1;
    float growth = 1;
  };

  [[nodiscard]] bool holds_a_step(const StackGraph::Node& node) const {
    int due = 0;
    for (std::size_t tile = 0; tile < passed_.size(); ++tile)
      due |= passed_[tile] + node.sums[tile] >= due_[tile] ? 1 : 0;
    return due != 0;
  }

  void take_step(int tile) {
    Group& group = groups_[tile];
    steps_.push_back((std::bit_cast<std::uint32_t>(group.growth) & ~std::uint32_t{kernel::RECIPE_TILE_MASK}) |
                     tile);
    group.done += group.size;
    const bool doubles = group.done >= (group.done >= closely_followed_duplicates ? 2 : 4) * group.size;
    const float size = std::min(doubles ? 2 * group.size : group.size, group.total - group.done);
    group.growth = size / group.size;
    group.size = size;
    // An even group has two middles, and they take turns.
    due_[tile] = size > 0 ? group.done + std::floor((size + (doubles ? 1.0F : 2.0F)) / 2) : HUGE_VALF;
  }

  std::array<Group, max_places> groups_{};
  PerTile passed_{};
  /// The repeat at which each tile's next step lies.
  PerTile due_{};
  std::vector<int> waiting_;
  std::vector<std::uint32_t> steps_;
};

/// For the kinds of recipe that need no order, and so no graph.
void append_counts(std::vector<std::uint32_t>& table, RecipeKind kind, std::span<const std::uint32_t> tiles,
                   int facet, const Descent& descent) {
  std::array<std::uint32_t, max_places> counts{};
  const std::size_t start = table.size();
  table.push_back(0);
  for (int place = 0; tiles[place] != 0; ++place) {
    if ((tiles[place] >> (kernel::TILE_FACETS_SHIFT + facet) & 1) == 0) continue;
    const float duplicates =
        std::min(std::round(descent.duplicates(place) * kind.faintness), most_duplicates);
    if (duplicates == 0) continue;
    counts[table[start]++] = kind.number == kernel::RECIPE_INK ? std::bit_cast<std::uint32_t>(duplicates)
                                                               : static_cast<std::uint32_t>(duplicates);
    table.push_back(tiles[place]);
  }
  table.insert(table.end(), counts.begin(), counts.begin() + table[start]);
}

void append_batches(std::vector<std::uint32_t>& table, const std::vector<std::uint32_t>& steps,
                    std::size_t tiles) {
  table.push_back(ceil_div(std::ssize(steps), kernel::RECIPE_BATCH));
  std::size_t masks = 0;
  for (std::size_t at = 0; at < steps.size(); ++at) {
    if (at % kernel::RECIPE_BATCH == 0) {
      masks = table.size();
      table.resize(masks + tiles);
    }
    table[masks + (steps[at] & kernel::RECIPE_TILE_MASK)] |= 1U << at % kernel::RECIPE_BATCH;
    table.push_back(steps[at]);
  }
}

void append_recipe(std::vector<std::uint32_t>& table, RecipeKind kind, const StackGraph& graph, int root,
                   StepFinder& finder) {
  const std::size_t tiles = graph.tiles().size();
  table.push_back(tiles);
  table.insert(table.end(), graph.tiles().begin(), graph.tiles().end());
  if (kind.number == kernel::RECIPE_STEPS) return append_batches(table, finder.steps_of(graph, root), tiles);
  table.push_back(std::bit_cast<std::uint32_t>(static_cast<float>(graph[root].light)));
  for (const float sum : std::span(graph[root].sums).first(tiles))
    table.push_back(std::bit_cast<std::uint32_t>(sum * kind.faintness));
}

}  // namespace

RecipeKind RecipeKind::suiting(std::span<const std::uint32_t> texels, const Prototile& prototile,
                               int iterations, int bits) {
  const auto faintness = static_cast<float>(prototile.faintness);
  if (prototile.opacity == Opacity::even)
    return {kernel::RECIPE_WEIGHTS, (texels[1] >> 16) / 65535.0 * prototile.faintness, {}, faintness};
  // The variance of the colours, in which a texel counts with the square of its alpha after the usual count
  // of duplicates.
  const double duplicates = std::max(std::pow(1.5, iterations) / 2 * faintness, 1.0);
  std::array<double, 3> sums{};
  double squares = 0;
  double shown = 1e-9;
  double partly_clear = 0;
  double count = 0;
  for (std::size_t at = 0; at < texels.size(); at += 2 * (texels.size() >> 19 | 1), ++count) {
    const double alpha = texels[at + 1] >> 16;
    if (alpha == 0) continue;
    const double weight = std::pow(std::min(alpha / 65535 * duplicates, 1.0), 2);
    const std::array channels = {texels[at] & 0xffff, texels[at + 1] & 0xffff, texels[at] >> 16};
    for (std::size_t channel = 0; channel < 3; ++channel) {
      const double value = channels[channel] / alpha * 255;
      sums[channel] += weight * value;
      squares += weight * value * value;
    }
    shown += weight;
    partly_clear += alpha < 65535 ? weight : 0;
  }
  const double variance =
      (squares - (sums[0] * sums[0] + sums[1] * sums[1] + sums[2] * sums[2]) / shown) / shown / 3;
  // Order matters only where one of six placements is partly clear over another, and 15 pairs can do that.
  // There a wrong order costs about a fifth of the variance, which must stay below an 8-bit step.
  const double squared_error = std::min(15 * partly_clear / count * shown / count, 1.0) * variance / 5;
  const double tolerated = bits == 8 ? 0.5 : 0.01;
  RecipeKind kind{
      .number = squared_error < tolerated || faintness < 1 ? kernel::RECIPE_COUNTS : kernel::RECIPE_STEPS,
      .faintness = faintness};
  // With one colour for all, the whole variance is an error wherever any of the six shows.
  if (std::min(6 * shown / count, 1.0) * variance < 2 * tolerated) kind.number = kernel::RECIPE_INK;
  for (std::size_t channel = 0; channel < 3; ++channel)
    kind.ink[channel] = static_cast<float>(sums[channel] / shown / 255);
  return kind;
}

RecipeBook::RecipeBook(const BlockRules& rules, int iterations, RecipeKind kind)
    : rules_(rules),
      iterations_(iterations),
      kind_(kind),
      tiles_(tile_list_table(rules)),
      words_(word_table(rules)) {
  WHORL_CHECK(rules.side(), ==, 2);
}

std::vector<std::uint32_t> RecipeBook::recipes_in(const BlockRange& range) const {
  const int facets = facet_count(rules_.method(), rules_.mask());
  const BlockRange roots = range.coarser(power(2, iterations_));
  const std::vector<LayoutId> root_layouts = layouts_in(rules_, iterations_, iterations_, roots);
  // Facets without tiles share one recipe, in which all the background shows.
  const auto empty = static_cast<std::uint32_t>(range.columns() * range.rows() * facets);
  std::vector<std::uint32_t> table(empty, empty);
  table.insert(table.end(),
               {0, kind_.number == kernel::RECIPE_WEIGHTS ? std::bit_cast<std::uint32_t>(1.0F) : 0});

  StackGraph graph;
  StepFinder finder;
  Descent descent(rules_, words_, iterations_);
  for (std::int64_t index = 0; index < range.columns() * range.rows(); ++index) {
    const LatticePoint block = range.first + LatticePoint{index % range.columns(), index / range.columns()};
    descent.go_to(block, root_layouts[((block.row >> iterations_) - roots.first.row) * roots.columns() +
                                      (block.column >> iterations_) - roots.first.column]);
    const std::span tiles = std::span(tiles_).subspan(descent.layout() * (max_places + 1));
    for (int facet = 0; facet < facets; ++facet) {
      // A cell lies in two blocks, and spans ask only the right one for it.
      if (rules_.mask() == Mask::shape && facet != (is_mirrored(block) ? 1 : 0)) continue;
      if (kind_.number == kernel::RECIPE_COUNTS || kind_.number == kernel::RECIPE_INK) {
        table[index * facets + facet] = table.size();
        append_counts(table, kind_, tiles, facet, descent);
        continue;
      }
      const int root = graph.build(tiles, facet, descent.entries(), words_, 1 - kind_.alpha);
      if (root < 0) continue;
      table[index * facets + facet] = table.size();
      append_recipe(table, kind_, graph, root, finder);
    }
  }
  return table;
}

}  // namespace whorl::rotation
