#pragma once

#include <cstdint>

namespace whorl::fill {

/// The sum of (q + i)^-s over i = 0, 1, 2 and so on, for s > 1 and q > 0.
double hurwitz_zeta(double s, double q);

/// Motif i takes the share 1 / (zeta(c, N) * (N + i)^c) of a region, so all together would fill it.
class AreaRule {
 public:
  AreaRule(double c, double n) : c_(c), n_(n), zeta_(hurwitz_zeta(c, n)) {}

  [[nodiscard]] double c() const { return c_; }
  [[nodiscard]] double n() const { return n_; }
  [[nodiscard]] double share_of(double motif) const;
  /// From 0 for the first of `count` to 1 for the last, evenly in the logarithm of their size.
  [[nodiscard]] double smallness_of(std::int64_t motif, std::int64_t count) const;
  /// Of the first `count` together.
  [[nodiscard]] double filled_by(std::int64_t count) const;
  /// The fewest that fill a share, or `limit` + 1 if that takes more.
  [[nodiscard]] std::int64_t count_for(double share, std::int64_t limit) const;

 private:
  double c_;
  double n_;
  double zeta_;
};

}  // namespace whorl::fill
