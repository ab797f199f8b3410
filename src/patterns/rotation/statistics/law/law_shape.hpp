#pragma once

#include "patterns/rotation/statistics/law/histogram.hpp"

// The power sums, the skewness, the kurtosis, the figures of ln L and the quantiles.
namespace whorl::rotation {

/// Of a counted or a sampled histogram that is not empty.
void describe_law(const Histogram& histogram, Findings& findings);

/// The power sums of a whole 5-way pattern, and the skewness and the kurtosis from them.
void sum_five_way_powers(int iterations, Findings& findings);

}  // namespace whorl::rotation
