#include "patterns/rotation/statistics/structure.hpp"

#include <cmath>
#include <random>

#include "base/pipeline.hpp"
#include "patterns/rotation/lattice/cell.hpp"
#include "patterns/rotation/lattice/facet.hpp"
#include "patterns/rotation/statistics/cell_listing.hpp"
#include "patterns/rotation/statistics/count_depths.hpp"

namespace whorl::rotation {
namespace {

constexpr double most_counted_pairs = 2e9;
constexpr double most_counted_cells = 1 << 24;
constexpr int sample_batches = 16;

/// Of pairs of values.
struct PairSums {
  double count = 0;
  double first = 0;
  double second = 0;
  double first_squares = 0;
  double second_squares = 0;
  double products = 0;

  void add(double one, double other) { *this += {1, one, other, one * one, other * other, one * other}; }
  void operator+=(const PairSums& more) {
    *this = {count + more.count,
             first + more.first,
             second + more.second,
             first_squares + more.first_squares,
             second_squares + more.second_squares,
             products + more.products};
  }
  [[nodiscard]] double correlation() const {
    const double one = count * first_squares - first * first;
    const double other = count * second_squares - second * second;
    const bool varies = one > 1e-12 * count * first_squares && other > 1e-12 * count * second_squares;
    return varies ? (count * products - first * second) / std::sqrt(one * other) : NAN;
  }
};

/// The layers of cells, and their logarithms. Cells that do not count have 0 layers.
std::vector<std::array<double, 2>> values_of(const CellTable& cells) {
  std::vector<std::array<double, 2>> values(cells.depths.size());
  for (std::size_t at = 0; at < values.size(); ++at) {
    const auto layers = static_cast<double>(cells.depths[at] + 1);
    if (layers > 0) values[at] = {layers, std::log(layers)};
  }
  return values;
}

void count_correlations(const Context& context, const CellTable& cells, std::vector<Correlation>& offsets) {
  const std::vector values = values_of(cells);
  // An offset and its opposite have the same pairs.
  run_in_parallel(context, std::ssize(offsets) / 2 + 1, [&](int /*thread*/, std::int64_t number) {
    Correlation& offset = offsets[offsets.size() - 1 - number];
    PairSums layers;
    PairSums logs;
    for (std::int64_t row = 0; row + offset.dy < cells.rows; ++row) {
      for (std::int64_t column = std::max(-offset.dx, 0); column < cells.columns - std::max(offset.dx, 0);
           ++column) {
        const auto& one = values[row * cells.columns + column];
        const auto& other = values[(row + offset.dy) * cells.columns + column + offset.dx];
        if (one[0] == 0 || other[0] == 0) continue;
        layers.add(one[0], other[0]);
        logs.add(one[1], other[1]);
      }
    }
    offsets[number].layers = offset.layers = layers.correlation();
    offsets[number].log_layers = offset.log_layers = logs.correlation();
  });
}

/// From the neighbours of random cells. Returns the largest standard errors of both figures, by the spread of
/// batches.
std::array<double, 2> sample_correlations(const Context& context, const CellGraph& graph, int iterations,
                                          const StatsWindow& window, int reach,
                                          std::vector<Correlation>& offsets) {
  const CellLister lister(context, graph.tree(), iterations);
  const std::int64_t side = 2 * reach + 1;
  const std::int64_t samples =
      std::clamp<std::int64_t>(30'000'000 / (side * side), 4096, 131072) / sample_batches;
  std::vector sums(sample_batches, std::vector<std::array<PairSums, 2>>(offsets.size()));
  run_in_parallel(context, sample_batches, [&](int /*thread*/, std::int64_t batch) {
    std::mt19937_64 random(batch);
    CellTable around{
        side, side, {}, std::vector<std::int8_t>(offsets.size()), std::vector<std::int8_t>(offsets.size())};
    for (std::int64_t sample = 0; sample < samples; ++sample) {
      const LatticePoint cell = random_place(graph, random);
      around.depths.assign(offsets.size(), -1);
      const BlockRange near{cell - LatticePoint{reach, reach}, cell + LatticePoint{reach, reach}};
      lister.fill(near, around);
      const std::vector values = values_of(around);
      const bool is_clear_of_rim = !window.region || window.region->grain() > 1 ||
                                   window.region->cover_of(near) == CellRegion::Cover::all;
      for (std::size_t at = 0; at < offsets.size(); ++at) {
        const LatticePoint other = cell + LatticePoint{offsets[at].dx, offsets[at].dy};
        if (values[at][0] == 0 || !window.cells.holds(other) ||
            !(is_clear_of_rim || window.region->holds(other)))
          continue;
        for (const int kind : {0, 1})
          sums[batch][at][kind].add(values[offsets.size() / 2][kind], values[at][kind]);
      }
    }
  });
  std::array<double, 2> errors{};
  for (std::size_t at = 0; at < offsets.size(); ++at) {
    for (const int kind : {0, 1}) {
      PairSums all;
      for (const auto& batch : sums) all += batch[at][kind];
      (kind == 0 ? offsets[at].layers : offsets[at].log_layers) = all.correlation();
      double squares = 0;
      for (const auto& batch : sums)
        squares += std::pow(batch[at][kind].correlation() - all.correlation(), 2);
      errors[kind] = std::fmax(errors[kind], std::sqrt(squares / (sample_batches - 1) / sample_batches));
    }
  }
  return errors;
}

/// A cell's layers are the tiles that are centred on its three corners. An iteration puts a copy on each of
/// the six neighbours of a copy's corner, so the sums of the products of two corners' counts follow a small
/// linear rule. The few pairs that cross the pattern's rim are taken to be inside it.
void compute_layer_correlations(const CellGraph& graph, int iterations, int reach,
                                std::vector<Correlation>& offsets) {
  constexpr std::array<LatticePoint, 6> neighbours = {{{2, 0}, {1, 1}, {-1, 1}, {-2, 0}, {-1, -1}, {1, -1}}};
  std::map<LatticePoint, long double> products = {{{}, 1}};
  for (int iteration = 0; iteration < iterations; ++iteration) {
    for (const auto& [apart, sum] : std::exchange(products, {})) {
      for (const LatticePoint one : neighbours) {
        for (const LatticePoint other : neighbours) {
          const LatticePoint finer = apart * 2 + one - other;
          if (std::max(std::abs(finer.column), std::abs(finer.row)) <= reach + 8) products[finer] += sum;
        }
      }
    }
  }
  const auto cells = static_cast<long double>(graph.cells());
  const long double mean = 6 * std::pow(6.0L, iterations) / cells;
  const auto covariance = [&](LatticePoint offset) {
    long double sum = 0;
    for (const LatticePoint cell : {LatticePoint{0, 0}, LatticePoint{1, 0}}) {
      for (const LatticePoint one : cell_corners(Method::five_way, is_mirrored(cell))) {
        for (const LatticePoint other : cell_corners(Method::five_way, is_mirrored(cell + offset)))
          sum += products[offset + other - one];
      }
    }
    return sum / cells - mean * mean;
  };
  for (Correlation& offset : offsets)
    offset.layers = static_cast<double>(covariance({offset.dx, offset.dy}) / covariance({}));
}

}  // namespace

Correlations find_correlations(const Context& context, const CellGraph& graph, int iterations,
                               const StatsWindow& window, bool is_whole, int reach) {
  Correlations found;
  if (graph.cells() == 0) return found;
  // The rim of the largest pattern has too few of its cells to matter.
  const std::vector<double> shares =
      is_whole ? same_shares(context, CellGraph(graph.tree(), max_iterations, all_cells), reach)
               : same_shares(context, graph, reach);
  found.same_share_basis =
      is_whole || (window.region && window.region->grain() > 1) ? Basis::computed : Basis::counted;
  for (int at = 0; at < std::ssize(shares); ++at)
    found.offsets.push_back(
        {at % (2 * reach + 1) - reach, at / (2 * reach + 1) - reach, shares[at], NAN, NAN});
  if (!has_duplicate_tiles(graph.tree().rules().method())) return found;

  const BlockRange& bounds = window.cells;
  const double area =
      (static_cast<double>(bounds.last.column) - static_cast<double>(bounds.first.column) + 1) *
      (static_cast<double>(bounds.last.row) - static_cast<double>(bounds.first.row) + 1);
  if (area <= most_counted_cells && area * static_cast<double>(shares.size()) / 2 <= most_counted_pairs &&
      area > 0) {
    count_correlations(context,
                       list_cells(context, graph.tree(), iterations, bounds, false,
                                  window.region ? &*window.region : nullptr),
                       found.offsets);
    return found;
  }
  const auto [of_layers, of_logs] =
      sample_correlations(context, graph, iterations, window, reach, found.offsets);
  found.log_layers_basis = Basis::sampled;
  found.layers_basis = is_whole ? Basis::computed : Basis::sampled;
  found.error = is_whole ? of_logs : std::max(of_layers, of_logs);
  if (is_whole) compute_layer_correlations(graph, iterations, reach, found.offsets);
  return found;
}

}  // namespace whorl::rotation
