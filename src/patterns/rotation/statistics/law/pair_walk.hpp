#pragma once

#include <cstdint>
#include <vector>

#include "base/context.hpp"

namespace whorl::rotation {

/// For each of some rising limits, the sum over all iterations n of weight^n times the share of the 5-way
/// pattern's cells that have at most so many layers. The weight is under 2. The time grows with the last
/// limit to the power 1.5.
///
/// It meets in the middle as exact_histogram.hpp does, but with only the triples (0, b, c), and at no fixed
/// iteration: it follows a pair (b, c) until both are large. The rest of the iterations give it x*b + y*c
/// layers, and only small forms (x, y) stay under the limit. A table of their running sums counts a whole row
/// of them at once.
std::vector<double> shares_over_all_iterations(const Context& context, double weight,
                                               const std::vector<std::int64_t>& limits);

}  // namespace whorl::rotation
