#include "patterns/rotation/statistics/statistics.hpp"

#include <numeric>

#include "patterns/rotation/lattice/cell.hpp"
#include "patterns/rotation/lattice/tile.hpp"

namespace whorl::rotation {

std::string Statistics::Pattern::tiles() const {
  return tile_count_text(method, iterations + (is_substitution ? 1 : 0));
}

std::vector<Uint128> Statistics::Pattern::by_piece() const {
  std::vector<Uint128> sums;
  sums.reserve(visible.size());
  for (const auto& piece : visible) sums.push_back(std::accumulate(piece.begin(), piece.end(), Uint128{0}));
  return sums;
}

std::vector<Uint128> Statistics::Pattern::by_rotation() const {
  std::vector<Uint128> sums(order_of(method));
  for (const auto& piece : visible) {
    for (std::size_t rotation = 0; rotation < piece.size(); ++rotation) sums[rotation] += piece[rotation];
  }
  return sums;
}

double Statistics::area() const {
  return static_cast<double>(depth.count) * cell_area(pattern.value().method);
}

Census census_of(Statistics statistics) {
  Census census;
  if (statistics.pattern) {
    Statistics::Pattern& pattern = *statistics.pattern;
    census.tiles = pattern.tiles();
    census.area = statistics.area();
    census.visible = std::move(pattern.visible);
    census.periods = pattern.periods.value_or(std::vector<PeriodCount>());
  }
  census.covered = statistics.depth.count;
  census.uncovered = statistics.uncovered;
  census.maximum = statistics.depth.maximum;
  census.maximum_is_exact = statistics.depth.maximum_is_exact;
  census.mean = statistics.depth.mean;
  census.variance = statistics.depth.variance;
  census.histogram_basis = statistics.histogram.basis();
  census.samples = census.histogram_basis == Basis::computed ? -1 : statistics.histogram.samples;
  census.histogram = std::move(statistics.histogram.bars);
  census.histogram_errors = std::move(statistics.histogram.errors);
  census.run = std::move(statistics.run);
  census.findings = std::move(statistics.findings);
  return census;
}

}  // namespace whorl::rotation
