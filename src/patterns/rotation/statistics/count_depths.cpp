#include "patterns/rotation/statistics/count_depths.hpp"

#include <chrono>
#include <cstring>

#include "base/bytes.hpp"
#include "base/error.hpp"
#include "patterns/rotation/statistics/law/computed_histogram.hpp"
#include "patterns/rotation/statistics/law/exact_histogram.hpp"

namespace whorl::rotation {
namespace {

constexpr std::int64_t sample_count = 1 << 18;
constexpr Uint128 affordable_window = Uint128{1} << 28;
constexpr Uint128 largest_exact_window = Uint128{1} << 40;

/// Under ten seconds' work. An iteration triples it.
int affordable_iterations(std::size_t cores) {
  int iterations = 22;
  for (std::size_t needed = 2; needed <= cores; needed *= 3) ++iterations;
  return std::min(iterations, max_exact_five_way_iterations);
}

/// The rank of each thread of the team.
std::vector<int> ranks_of_threads(Team& team, int threads) {
  std::vector<int> ranks;
  const std::vector<std::string> counts = team.all_gather(std::to_string(threads));
  for (int rank = 0; rank < team.size(); ++rank) ranks.insert(ranks.end(), std::stoi(counts[rank]), rank);
  return ranks;
}

void add_up(Team& team, std::vector<std::uint64_t>& cells) {
  collect(team, team.leads() ? "" : std::string(text_of(bytes_of(cells))), [&](const std::string& theirs) {
    for (std::size_t depth = 0; depth < cells.size(); ++depth) {
      std::uint64_t count = 0;
      std::memcpy(&count, &theirs[depth * sizeof count], sizeof count);
      cells[depth] += count;
    }
  });
}

Histogram whole_five_way(const Context& context, Team& team, const std::vector<int>& ranks, int iterations) {
  std::vector<std::uint64_t> cells;
  agree(team, [&] {
    const FiveWayHistogram work(context, iterations);
    std::vector<std::int64_t> steps;
    for (std::int64_t step = 0; step < work.steps(); ++step) {
      if (ranks[step % ranks.size()] == team.rank()) steps.push_back(step);
    }
    Progress progress(context, "stats", work.pairs(), "pairs");
    cells = work.count(steps, progress);
  });
  add_up(team, cells);
  return team.leads() ? histogram_of(cells) : Histogram();
}

}  // namespace

bool is_whole(const CellGraph& graph, int iterations) {
  return graph.cells() == CellGraph(graph.tree(), iterations, all_cells).cells();
}

Histogram depth_histogram(const Context& context, Team& team, const CellGraph& graph, int iterations,
                          Effort effort, std::optional<SmoothLaw>& law) {
  const bool insists = effort == Effort::any;
  if (!has_duplicate_tiles(graph.tree().rules().method()))
    return depths_without_duplicates(graph).histogram();
  const std::vector<int> ranks = ranks_of_threads(team, context.threads);
  const bool has_all = is_whole(graph, iterations);
  if (has_all && iterations <= (insists                    ? max_exact_five_way_iterations
                                : effort == Effort::slight ? first_computed_iterations - 1
                                                           : affordable_iterations(ranks.size()))) {
    return whole_five_way(context, team, ranks, iterations);
  }
  if (!team.leads()) return {};
  if (graph.cells() <= (insists                    ? largest_exact_window
                        : effort == Effort::slight ? affordable_window >> 4
                                                   : affordable_window)) {
    return count_depths(context, graph).histogram();
  }
  const std::string limit =
      effort == Effort::slight ? "another figure was asked for; add --exact to count it"
      : has_all ? fmt::format("it is exact to {} iterations here, and to {} with more cores or --exact",
                              affordable_iterations(ranks.size()), max_exact_five_way_iterations)
                : "a window's is exact to 2^28 cells, and to 2^40 with --exact";
  if (insists)
    fail(Fault::usage, "this 5-way histogram is too large to count: {}; leave out --exact to estimate it",
         limit);
  context.note(
      fmt::format("note: this 5-way histogram is {}, as {}", has_all ? "computed" : "sampled", limit));
  if (!has_all) return sample_depths(context, graph, sample_count);
  if (!law) law.emplace(context);
  return computed_histogram(context, *law, iterations);
}

}  // namespace whorl::rotation
