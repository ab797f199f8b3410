// Figure 2(a) of Gdawiec (2017) as a plain loop on all cores. Prints the seconds with doubles, the seconds
// with floats, and the mean count of steps.

#include <fmt/format.h>

#include <atomic>
#include <cmath>

#include "base/host.hpp"
#include "base/pipeline.hpp"

namespace {

/// 800 pixels of 4 samples.
constexpr int side = 3200;

template <typename Real>
int steps_from(Real x, Real y) {
  using std::abs, std::cos, std::sin;
  int steps = 0;
  for (; steps < 50; ++steps) {
    const Real f = (sin(2 * x) * abs(cos(y)) + sin(x) * abs(cos(2 * y))) / 2;
    const Real g = (abs(cos(x)) * sin(2 * y) + abs(cos(x / 2)) * sin(y)) / 2;
    if (f * f + g * g < static_cast<Real>(0.01)) break;
    x -= f;
    y -= g;
  }
  return steps;
}

template <typename Real>
double seconds_with(std::atomic<std::int64_t>& steps) {
  const auto place = [](std::int64_t index) {
    return static_cast<Real>((static_cast<double>(index) + 0.5) / side * 20 - 10);
  };
  const double started = whorl::seconds_now();
  whorl::run_in_parallel({static_cast<int>(whorl::allowed_cores().size())}, side, [&](int, std::int64_t row) {
    std::int64_t sum = 0;
    for (int column = 0; column < side; ++column) sum += steps_from(place(column), place(row));
    steps += sum;
  });
  return whorl::seconds_now() - started;
}

}  // namespace

int main() {
  try {
    std::atomic<std::int64_t> steps = 0;
    const double with_doubles = seconds_with<double>(steps);
    const double with_floats = seconds_with<float>(steps);
    fmt::print("{} {} {}\n", with_doubles, with_floats, static_cast<double>(steps) / 2 / side / side);
    return 0;
  } catch (...) {
    return 1;
  }
}
