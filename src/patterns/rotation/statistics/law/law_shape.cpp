#include "patterns/rotation/statistics/law/law_shape.hpp"

#include <cmath>
#include <map>
#include <utility>

#include "base/big_integer.hpp"

namespace whorl::rotation {
namespace {

constexpr int highest_power = 6;
/// From the power 0 on.
using PowerSums = std::array<BigInteger, highest_power + 1>;

/// The second to the fourth central moment, each times the count to that power.
template <typename Number>
std::array<Number, 3> central_sums(const Number& n, const Number& one, const Number& two, const Number& three,
                                   const Number& four) {
  return {n * two - one * one, n * n * three - 3 * n * one * two + 2 * one * one * one,
          n * n * n * four - 4 * n * n * one * three + 6 * n * one * one * two - 3 * one * one * one * one};
}

template <typename Sums>
void set_shape(const Sums& sums, Findings& findings) {
  const auto central = central_sums(sums[0], sums[1], sums[2], sums[3], sums[4]);
  const auto spread = static_cast<long double>(central[0]);
  findings.skewness = static_cast<double>(static_cast<long double>(central[1]) / std::pow(spread, 1.5L));
  findings.kurtosis = static_cast<double>(static_cast<long double>(central[2]) / (spread * spread));
}

void set_power_sums(const PowerSums& sums, Findings& findings) {
  findings.layer_power_sums.clear();
  for (int power = 1; power <= highest_power; ++power) findings.layer_power_sums.push_back(sums[power].str());
  set_shape(sums, findings);
}

PowerSums power_sums_of(const std::vector<Bar>& bars) {
  PowerSums sums;
  for (const Bar& bar : bars) {
    BigInteger term =
        BigInteger(static_cast<std::uint64_t>(bar.count >> 64)) << 64 | static_cast<std::uint64_t>(bar.count);
    for (BigInteger& sum : sums) {
      sum += term;
      term *= bar.first + 1;
    }
  }
  return sums;
}

LogLayers log_layers_of(const LayerSums& sums, const Histogram& histogram) {
  const auto [count, one, two, three] = sums.logs;
  const bool is_even = histogram.bars.front().first == histogram.bars.back().last;
  const auto central = central_sums(count, one, two, three, 0.0L);
  const double variance = is_even ? 0 : static_cast<double>(central[0] / (count * count));
  // The largest of the three standard errors, as a normal law would have them.
  const double error = histogram.samples == 0
                           ? 0
                           : std::sqrt(std::max(6.0, 2 * variance * variance) / static_cast<double>(count));
  return {static_cast<double>(one / count), variance,
          is_even ? NAN : static_cast<double>(central[1] / std::pow(central[0], 1.5L)), histogram.basis(),
          error};
}

/// The bar of the cell with that number, from 1 on, and how far into the bar it lies.
std::pair<Bar, double> place_of_cell(const Histogram& histogram, Uint128 number) {
  auto bar = histogram.bars.begin();
  for (; number > bar->count && bar + 1 != histogram.bars.end(); ++bar) number -= bar->count;
  return {*bar, static_cast<double>(number) / static_cast<double>(bar->count)};
}

/// Inside a grouped bar, it takes the cells to be spread evenly. The error reaches over the bar, or over
/// those within a standard error of a sampled share.
std::vector<Quantile> quantiles_of(const Histogram& histogram) {
  const Uint128 total = histogram.total();
  std::vector<Quantile> quantiles;
  for (const double share : quantile_shares) {
    const Uint128 percent = std::lround(share * 100);
    const Uint128 wanted = total / 100 * percent + (total % 100 * percent + 99) / 100;
    const auto [bar, part] = place_of_cell(histogram, wanted);
    const std::uint64_t depth =
        bar.first + static_cast<std::uint64_t>(part * static_cast<double>(bar.last - bar.first));
    const double spread =
        histogram.samples == 0 ? 0 : std::sqrt(share * (1 - share) / static_cast<double>(histogram.samples));
    const auto doubt = static_cast<Uint128>(std::min(spread, share / 2) * static_cast<double>(total));
    const std::uint64_t least = place_of_cell(histogram, wanted - doubt).first.first;
    const std::uint64_t most = place_of_cell(histogram, wanted + doubt).first.last;
    quantiles.push_back({share, depth, static_cast<double>(std::max(depth - least, most - depth))});
  }
  return quantiles;
}

/// By the powers of a, b and c.
using Polynomial = std::map<std::array<int, 3>, BigInteger>;

/// Each factor is a sum of those of a, b and c whose bits are set in it.
Polynomial product_of(const std::array<unsigned, 3>& factors, const std::array<int, 3>& powers) {
  Polynomial product = {{{0, 0, 0}, 1}};
  for (int factor = 0; factor < 3; ++factor) {
    for (int times = 0; times < powers[factor]; ++times) {
      for (const auto& [term, count] : std::exchange(product, {})) {
        for (int letter = 0; letter < 3; ++letter) {
          std::array higher = term;
          ++higher[letter];
          if ((factors[factor] >> letter & 1) != 0) product[higher] += count;
        }
      }
    }
  }
  return product;
}

}  // namespace

void describe_law(const Histogram& histogram, Findings& findings) {
  LayerSums sums = histogram.sums.value_or(LayerSums());
  if (!histogram.sums)
    for (const Bar& bar : histogram.bars) sums.add(bar.first, bar.count);
  if (histogram.samples == 0 && !histogram.is_grouped()) {
    set_power_sums(power_sums_of(histogram.bars), findings);
  } else {
    set_shape(sums.depths, findings);
  }
  findings.shape_basis = histogram.basis();
  findings.log_layers = log_layers_of(sums, histogram);
  findings.quantiles = quantiles_of(histogram);
  findings.quantile_basis =
      histogram.samples == 0 && histogram.is_grouped() ? Basis::computed : histogram.basis();
}

// Summed over a cell's four children, a polynomial in their triples is one of the same degree in its own.
void sum_five_way_powers(int iterations, Findings& findings) {
  constexpr std::array<std::array<unsigned, 3>, 4> children = {{{0, 3, 5}, {0, 3, 6}, {0, 5, 6}, {3, 5, 6}}};
  PowerSums sums;
  for (int power = 0; power <= highest_power; ++power) {
    Polynomial sum = product_of({7, 0, 0}, {power, 0, 0});
    std::map<std::array<int, 3>, Polynomial> over_children;
    for (const auto& entry : sum) {
      for (const auto& child : children)
        for (const auto& [term, count] : product_of(child, entry.first))
          over_children[entry.first][term] += count;
    }
    for (int iteration = 0; iteration < iterations; ++iteration) {
      for (const auto& [term, count] : std::exchange(sum, {}))
        for (const auto& [earlier, factor] : over_children[term]) sum[earlier] += count * factor;
    }
    sums[power] = 6 * sum[{0, 0, power}];
  }
  set_power_sums(sums, findings);
  findings.shape_basis = Basis::counted;
}

}  // namespace whorl::rotation
