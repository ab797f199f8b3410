#include "patterns/rotation/statistics/count_depths.hpp"

#include <algorithm>
#include <numeric>
#include <random>
#include <utility>

#include "base/pipeline.hpp"

namespace whorl::rotation {
namespace {

/// One block of a window, with how often each placement occurs in it.
struct Block {
  int level = 0;
  const CellGraph::Node* node = nullptr;
  PlaceCounts counts{};
  /// Among the blocks of its level.
  LatticePoint place{};
};

std::vector<Block> top_blocks(const CellGraph& graph) {
  std::vector<Block> blocks;
  for (const auto& [place, number] : graph.tops()) {
    const CellGraph::Node& node = graph.nodes(graph.top_level())[number];
    blocks.push_back({graph.top_level(), &node, graph.top_counts(node), place});
  }
  std::ranges::stable_sort(blocks, {}, &Block::node);
  return blocks;
}

Block part_of(const CellGraph& graph, const Block& block, const CellGraph::Edge& edge) {
  return {block.level - 1, &graph.nodes(block.level - 1)[edge.node],
          graph.tree().in_part(edge.entry, block.counts),
          block.place * graph.tree().rules().side() + graph.place_of(edge)};
}

std::uint64_t depth_of(const CellGraph& graph, const Block& cell) {
  return layers_of(cell.counts, graph.covering(cell.node->layout)) - 1;
}

/// A cell's layers are a sum of multiples of the counts of a block that holds it. These are the different
/// sums in a node, each with the cells that have it.
using LayerForms = std::map<PlaceCounts, std::uint64_t>;
constexpr int level_of_forms = 4;

std::vector<LayerForms> forms_in(const CellGraph& graph, int level) {
  std::vector<LayerForms> all;
  const std::vector<LayerForms> below = level > 0 ? forms_in(graph, level - 1) : all;
  for (const CellGraph::Node& node : graph.nodes(level)) {
    LayerForms& forms = all.emplace_back();
    if (level == 0) {
      PlaceCounts form{};
      for (int place = 0; place < max_places; ++place) form[place] = graph.covering(node.layout) >> place & 1;
      forms[form] = 1;
    }
    for (const CellGraph::Edge& edge : node.edges) {
      for (const auto& each : below[edge.node]) {
        PlaceCounts form{};
        for (int place = 0; place < max_places; ++place)
          graph.tree().spell(edge.entry, place,
                             [&](int letter, int /*copy*/) { form[place] += each.first[letter]; });
        forms[form] += each.second;
      }
    }
  }
  return all;
}

/// `forms` are those of the nodes of `level`.
void count_below(const Context& context, const CellGraph& graph, const Block& block, int level,
                 const std::vector<std::vector<std::pair<PlaceCounts, std::uint64_t>>>& forms,
                 DepthTally& tally) {
  if (block.level == level) {
    for (const auto& [form, cells] : forms[block.node - graph.nodes(level).data()])
      tally.add(std::inner_product(form.begin(), form.end(), block.counts.begin(), std::uint64_t{0}) - 1,
                cells);
    return;
  }
  if (block.level == 8) context.throw_if_stopped();
  for (const CellGraph::Edge& edge : block.node->edges)
    count_below(context, graph, part_of(graph, block, edge), level, forms, tally);
}

/// The cell with the given number, counting through the blocks in order.
Block cell_numbered(const CellGraph& graph, const std::vector<Block>& tops, Uint128 number) {
  auto top = tops.begin();
  for (; number >= top->node->cells; ++top) number -= top->node->cells;
  Block block = *top;
  while (block.level > 0) {
    auto edge = block.node->edges.begin();
    const std::vector<CellGraph::Node>& parts = graph.nodes(block.level - 1);
    for (; number >= parts[edge->node].cells; ++edge) number -= parts[edge->node].cells;
    block = part_of(graph, block, *edge);
  }
  return block;
}

Block random_cell(const CellGraph& graph, const std::vector<Block>& tops, Uint128 cells,
                  std::mt19937_64& random) {
  // Numbers past the last whole multiple of the cell count would favour the first cells.
  for (;;) {
    const Uint128 high = random();
    const Uint128 number = high << 64 | random();
    if (number < ~Uint128{0} / cells * cells) return cell_numbered(graph, tops, number % cells);
  }
}

DepthTally tally_on_threads(const Context& context, std::int64_t steps,
                            const std::function<void(std::int64_t step, DepthTally& tally)>& count) {
  std::vector<DepthTally> tallies(context.threads);
  run_pipeline(
      context, steps,
      [&](int thread, std::int64_t step, Packet& /*packet*/) { count(step, tallies[thread]); },
      [](std::int64_t /*step*/, const Packet& /*packet*/) {});
  return merged(std::move(tallies));
}

}  // namespace

LatticePoint random_place(const CellGraph& graph, std::mt19937_64& random) {
  return random_cell(graph, top_blocks(graph), graph.cells(), random).place;
}

void visit_cells(const CellGraph& graph, std::int64_t samples,
                 const std::function<void(LayoutId, const PlaceCounts&)>& visit) {
  const std::vector<Block> tops = top_blocks(graph);
  const Uint128 cells = graph.cells();
  std::mt19937_64 random(1);
  for (Uint128 number = 0; number < std::min<Uint128>(cells, samples); ++number) {
    const Block cell = cells <= Uint128(samples) ? cell_numbered(graph, tops, number)
                                                 : random_cell(graph, tops, cells, random);
    visit(cell.node->layout, cell.counts);
  }
}

DepthTally count_depths(const Context& context, const CellGraph& graph) {
  std::vector<Block> blocks = top_blocks(graph);
  const int lowest = graph.cells() < 1 << 20 ? 0 : level_of_forms;
  std::vector<std::vector<std::pair<PlaceCounts, std::uint64_t>>> forms;
  for (const LayerForms& own : forms_in(graph, lowest)) forms.emplace_back(own.begin(), own.end());
  for (int level = graph.top_level(); level > lowest && blocks.size() < 1024; --level) {
    for (const Block& block : std::exchange(blocks, {})) {
      for (const CellGraph::Edge& edge : block.node->edges) blocks.push_back(part_of(graph, block, edge));
    }
  }
  return tally_on_threads(context, std::ssize(blocks), [&](std::int64_t step, DepthTally& tally) {
    count_below(context, graph, blocks[step], lowest, forms, tally);
  });
}

Histogram sample_depths(const Context& context, const CellGraph& graph, std::int64_t samples) {
  constexpr std::int64_t batch = 4096;
  const std::vector<Block> tops = top_blocks(graph);
  const Uint128 cells = graph.cells();

  const DepthTally tally =
      tally_on_threads(context, ceil_div(samples, batch), [&](std::int64_t step, DepthTally& own) {
        std::mt19937_64 random(step);
        for (std::int64_t left = std::min(batch, samples - step * batch); left > 0; --left)
          own.add(depth_of(graph, random_cell(graph, tops, cells, random)), 1);
      });
  return estimated(grouped(tally.histogram()), cells);
}

}  // namespace whorl::rotation
