#include "patterns/rotation/statistics/count_depths.hpp"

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
};

std::vector<Block> top_blocks(const CellGraph& graph) {
  std::vector<Block> blocks;
  for (const CellGraph::Node& node : graph.nodes(graph.top_level())) {
    blocks.insert(blocks.end(), static_cast<std::size_t>(node.blocks),
                  {graph.top_level(), &node, graph.top_counts(node)});
  }
  return blocks;
}

Block part_of(const CellGraph& graph, const Block& block, const CellGraph::Edge& edge) {
  return {block.level - 1, &graph.nodes(block.level - 1)[edge.node],
          graph.tree().in_part(edge.entry, block.counts)};
}

std::uint64_t depth_of(const CellGraph& graph, const Block& cell) {
  return layers_of(cell.counts, graph.covering(cell.node->layout)) - 1;
}

void count_below(const Context& context, const CellGraph& graph, const Block& block, DepthTally& tally) {
  if (block.level == 0) return tally.add(depth_of(graph, block), 1);
  if (block.level == 8) context.throw_if_stopped();
  for (const CellGraph::Edge& edge : block.node->edges)
    count_below(context, graph, part_of(graph, block, edge), tally);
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
  for (int level = graph.top_level(); level > 0 && blocks.size() < 1024; --level) {
    for (const Block& block : std::exchange(blocks, {})) {
      for (const CellGraph::Edge& edge : block.node->edges) blocks.push_back(part_of(graph, block, edge));
    }
  }
  return tally_on_threads(context, std::ssize(blocks), [&](std::int64_t step, DepthTally& tally) {
    count_below(context, graph, blocks[step], tally);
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
