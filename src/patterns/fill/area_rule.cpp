#include "patterns/fill/area_rule.hpp"

#include <cmath>

namespace whorl::fill {

double hurwitz_zeta(double s, double q) {
  // Some terms, and the rest by the Euler-Maclaurin formula.
  constexpr int terms = 40;
  double sum = 0;
  for (int term = 0; term < terms; ++term) sum += std::pow(q + term, -s);
  const double x = q + terms;
  const double third = s * (s + 1) * (s + 2) / (x * x * x);
  return sum + std::pow(x, -s) * (x / (s - 1) + 0.5 + s / x / 12 - third / 720 +
                                  third * (s + 3) * (s + 4) / (x * x) / 30240);
}

double AreaRule::share_of(double motif) const {
  return std::pow(n_ + motif, -c_) / zeta_;
}

double AreaRule::smallness_of(std::int64_t motif, std::int64_t count) const {
  return std::log1p(static_cast<double>(motif) / n_) / std::log1p(static_cast<double>(count) / n_);
}

double AreaRule::filled_by(std::int64_t count) const {
  return 1 - hurwitz_zeta(c_, n_ + static_cast<double>(count)) / zeta_;
}

std::int64_t AreaRule::count_for(double share, std::int64_t limit) const {
  std::int64_t too_few = 0;
  std::int64_t enough = limit + 1;
  while (enough - too_few > 1) {
    const std::int64_t middle = (too_few + enough) / 2;
    (filled_by(middle) >= share ? enough : too_few) = middle;
  }
  return enough;
}

}  // namespace whorl::fill
