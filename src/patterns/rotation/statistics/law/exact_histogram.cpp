#include "patterns/rotation/statistics/law/exact_histogram.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <tuple>

#include "base/pipeline.hpp"

namespace whorl::rotation {
namespace {

using Triple = FiveWayHistogram::Triple;

/// Their 2.2 million triples take a second to find. More would save little, as forms multiply about as fast.
constexpr int most_triple_iterations = 16;
constexpr std::int64_t triples_per_step = 256;
/// Nearly all cells are shallower than this, and each thread counts those on its own.
constexpr std::size_t shallow = 1 << 20;

template <typename Cell>
Cell sorted(Cell triple) {
  if (triple.a > triple.b) std::swap(triple.a, triple.b);
  if (triple.b > triple.c) std::swap(triple.b, triple.c);
  if (triple.a > triple.b) std::swap(triple.a, triple.b);
  return triple;
}

template <typename Cell>
std::array<Cell, 4> smaller_cells(const Cell& cell) {
  const auto [a, b, c, count] = cell;
  return {sorted<Cell>({0, a + b, a + c, count}), sorted<Cell>({0, a + b, b + c, count}),
          sorted<Cell>({0, a + c, b + c, count}), sorted<Cell>({a + b, a + c, b + c, count})};
}

/// A form of the smaller cells, as four forms of the larger one.
std::array<Triple, 4> earlier_forms(const Triple& form) {
  const auto [x, y, z, count] = form;
  return {{{y + z, y, z, count}, {y, y + z, z, count}, {y, z, y + z, count}, {x + y, x + z, y + z, count}}};
}

/// Adds up the counts of equal triples.
template <typename Cell>
std::vector<Cell> without_duplicates(std::vector<Cell> all) {
  const auto key = [](const Cell& triple) { return std::tuple(triple.c, triple.b, triple.a); };
  std::ranges::sort(all, {}, key);
  std::vector<Cell> merged;
  for (const Cell& triple : all) {
    if (merged.empty() || key(merged.back()) != key(triple))
      merged.push_back({triple.a, triple.b, triple.c, 0});
    merged.back().count += triple.count;
  }
  return merged;
}

/// `keeps` takes a triple and the iterations that are still to come.
template <typename Cell>
std::vector<Cell> evolved(const Context& context, Cell start, int iterations,
                          std::array<Cell, 4> (*step)(const Cell&),
                          const std::function<bool(const Cell&, int)>& keeps = nullptr) {
  std::vector<Cell> triples = {start};
  for (int left = iterations - 1; left >= 0; --left) {
    context.throw_if_stopped();
    std::vector<Cell> all;
    all.reserve(4 * triples.size());
    for (const Cell& triple : triples) {
      for (const Cell& next : step(triple))
        if (!keeps || keeps(next, left)) all.push_back(next);
    }
    triples = without_duplicates(std::move(all));
  }
  return triples;
}

}  // namespace

FiveWayHistogram::FiveWayHistogram(const Context& context, int iterations) : iterations_(iterations) {
  // The triples are the inner loop of `count`, so they take most of the iterations.
  const int first = std::clamp(iterations - 5, iterations / 2, most_triple_iterations);
  triples_ = evolved<Triple>(context, {0, 0, 1, 6}, first, smaller_cells);
  std::stable_partition(triples_.begin(), triples_.end(), [](const Triple& triple) { return triple.a == 0; });
  flat_forms_ = forms_ = evolved<Triple>(context, {1, 1, 1, 1}, iterations - first, earlier_forms);
  for (Triple& form : flat_forms_) form.a = 0;
  flat_forms_ = without_duplicates(flat_forms_);
}

std::int64_t FiveWayHistogram::steps() const {
  return ceil_div(std::ssize(triples_), triples_per_step);
}

double FiveWayHistogram::pairs() const {
  return static_cast<double>(triples_.size()) * static_cast<double>(forms_.size());
}

std::vector<std::uint64_t> FiveWayHistogram::count(const std::vector<std::int64_t>& steps,
                                                   Progress& progress) const {
  const Context& context = progress.context();
  std::vector<std::uint64_t> cells(std::size_t{1} << iterations_);
  std::vector own_cells(context.threads, std::vector<std::uint64_t>(std::min(cells.size(), shallow)));
  run_pipeline(
      context, std::ssize(steps),
      [&](int thread, std::int64_t index, Packet& /*packet*/) {
        std::uint64_t* own = own_cells[thread].data();
        const auto first = triples_.begin() + steps[index] * triples_per_step;
        const auto end = first + std::min(triples_per_step, triples_.end() - first);
        // Neighbouring triples are alike, so one form sends them to nearby counters.
        for (const Triple form : end[-1].a == 0 ? flat_forms_ : forms_) {
          for (auto triple = first; triple != end; ++triple) {
            const std::uint32_t depth = form.a * triple->a + form.b * triple->b + form.c * triple->c - 1;
            if (depth < shallow) {
              own[depth] += form.count * triple->count;
            } else {
              std::atomic_ref(cells[depth]).fetch_add(form.count * triple->count, std::memory_order_relaxed);
            }
          }
        }
      },
      [&](std::int64_t /*index*/, const Packet& /*packet*/) {
        progress.advance(pairs() / static_cast<double>(steps.size()));
      });
  for (const std::vector<std::uint64_t>& own : own_cells) {
    for (std::size_t depth = 0; depth < own.size(); ++depth) cells[depth] += own[depth];
  }
  return cells;
}

Tails five_way_tails(const Context& context, int iterations) {
  using Cell = FiveWayHistogram::TripleOf<std::uint64_t, Uint128>;
  Tails tails{256, std::uint64_t{3} << (iterations - 3), {}};
  const auto count = [&](const std::function<bool(const Cell&, int)>& keeps) {
    for (const Cell& cell : evolved<Cell>(context, {0, 0, 1, 6}, iterations, smaller_cells, keeps))
      tails.depths.add(cell.a + cell.b + cell.c - 1, cell.count);
  };
  count([&](const Cell& cell, int /*left*/) { return cell.a + cell.b + cell.c <= tails.shallow_end; });
  count([&](const Cell& cell, int left) { return (cell.a + cell.b + cell.c) << left > tails.deep_start; });
  return tails;
}

Histogram histogram_of(const std::vector<std::uint64_t>& cells_by_depth) {
  Histogram histogram;
  histogram.bars.reserve(cells_by_depth.size() - std::count(cells_by_depth.begin(), cells_by_depth.end(), 0));
  for (std::size_t depth = 0; depth < cells_by_depth.size(); ++depth) {
    if (cells_by_depth[depth] != 0) histogram.bars.push_back({depth, depth, cells_by_depth[depth]});
  }
  return histogram;
}

}  // namespace whorl::rotation
