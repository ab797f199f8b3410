#pragma once

#include "patterns/rotation/statistics/law/histogram.hpp"
#include "patterns/rotation/statistics/law/log_law.hpp"

namespace whorl::rotation {

/// From here on, a whole 5-way pattern's figures may be computed in place of counted.
constexpr int first_computed_iterations = 19;

/// The grouped histogram of a whole 5-way pattern. Its tails are counted, and the rest follows the smooth
/// law.
Histogram computed_histogram(const Context& context, const SmoothLaw& law, int iterations);

std::vector<Quantile> computed_quantiles(const SmoothLaw& law, int iterations);

}  // namespace whorl::rotation
