#include "patterns/rotation/free/free_rule.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace whorl::rotation {
namespace {

/// For each turn. A multiple of four, so that the axes are among them.
constexpr int directions_per_turn = 48;

/// Exact on the axes.
Offset unit_vector(int numerator, int denominator) {
  const double angle = std::numbers::pi / 2 * (4 * numerator % denominator) / denominator;
  return turned(Method::three_way, Offset{std::cos(angle), std::sin(angle)}, 4 * numerator / denominator);
}

double dot(Offset a, Offset b) {
  return a.x * b.x + a.y * b.y;
}

}  // namespace

FreeRule::FreeRule(int order, const std::vector<Offset>& pivots, Method shape, Mask mask) : order_(order) {
  // How far the pattern reaches in each direction. The directions are closed under the turns.
  const int count = order * directions_per_turn;
  std::vector<double> support(count);
  for (int index = 0; index < count; ++index) {
    for (const Offset point : outermost_points(shape, mask)) {
      support[index] = std::max(support[index], dot(point, unit_vector(index, count)));
    }
  }
  const auto add_radius = [&] {
    radii_.push_back(*std::max_element(support.begin(), support.end()) / std::cos(std::numbers::pi / count));
  };
  add_radius();
  for (const Offset pivot : pivots) {
    const Offset step{pivot.x - last_pivot_.x, pivot.y - last_pivot_.y};
    last_pivot_ = pivot;
    for (int rotation = 0; rotation < order; ++rotation) {
      const Offset unit = direction(rotation);
      steps_.push_back({step.x * unit.x - step.y * unit.y, step.x * unit.y + step.y * unit.x});
    }
    std::vector<double> farthest(directions_per_turn);
    for (int index = 0; index < count; ++index) {
      double& of_all_turns = farthest[index % directions_per_turn];
      of_all_turns = std::max(of_all_turns, support[index] - dot(step, unit_vector(index, count)));
    }
    for (int index = 0; index < count; ++index) support[index] = farthest[index % directions_per_turn];
    add_radius();
  }
  reach_ = {std::max(support[0], support[count / 2]), std::max(support[count / 4], support[count / 4 * 3])};
}

Offset FreeRule::direction(int rotation) const {
  return unit_vector(rotation, order_);
}

}  // namespace whorl::rotation
