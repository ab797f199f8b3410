#include "patterns/stipple/blue_noise.hpp"

#include <algorithm>
#include <array>

namespace whorl::stipple {
namespace {

constexpr double denominator = 65535;

/// Lagae's table 4.1. Doubling a point gives another, so they are the orbit of the first.
constexpr std::array<Point, self_similar_points> numerators = {
    Point{14217, 2895}, {39876, 34215}, {4719, 40470},  {37752, 61620}, {56868, 11580}, {57933, 54210},
    {19938, 49875},     {18876, 30810}, {61734, 27105}, {35127, 20235}, {50331, 42885}, {28434, 5790},
    {48201, 23160},     {9438, 15405},  {9969, 57705},  {30867, 46320}};

/// Squared, and with the tile's edges joined.
double room_for(Point point, const std::vector<Point>& others) {
  double nearest = HUGE_VAL;
  for (const Point other : others) {
    const Point step{std::abs(point.x - other.x), std::abs(point.y - other.y)};
    nearest = std::min(nearest, squared(Point{std::min(step.x, denominator - step.x),
                                              std::min(step.y, denominator - step.y)}));
  }
  return nearest;
}

/// The new points are ranked as Lagae ranked the tile's: next is the one that has most room. So the tile's
/// own points, which have none, are never taken twice.
std::vector<Point> rank_points() {
  std::vector<Point> candidates;
  for (const Point point : numerators) {
    for (const Point shift : {Point{0, 0}, Point{1, 0}, Point{0, 1}, Point{1, 1}})
      candidates.push_back((point + shift * denominator) * 0.5);
  }
  std::vector<Point> ranked(numerators.begin(), numerators.end());
  while (ranked.size() < candidates.size()) {
    ranked.push_back(*std::max_element(candidates.begin(), candidates.end(), [&](Point a, Point b) {
      return room_for(a, ranked) < room_for(b, ranked);
    }));
  }
  for (Point& point : ranked) point = point * (1 / denominator);
  return ranked;
}

}  // namespace

const std::vector<Point>& ranked_points() {
  static const std::vector<Point> points = rank_points();
  return points;
}

}  // namespace whorl::stipple
