#include "patterns/rotation/statistics/cell_region.hpp"

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"
#include "patterns/rotation/lattice/fixed_point.hpp"

namespace whorl::rotation {
namespace {

constexpr double longest_counted_rim = 1 << 17;
constexpr std::size_t most_polygon_corners = 1000;

/// Nothing if one is no number.
std::vector<Decimal> decimals_in(const std::string& text) {
  std::vector<Decimal> numbers;
  for (const std::string& part : split(replaced(replaced(text, ";", ","), " ", ","), ',')) {
    const auto number = Decimal::parse(part);
    if (!part.empty() && !number) return {};
    if (number) numbers.push_back(*number);
  }
  return numbers;
}

long double approximate_of_fixed(const BigInteger& value) {
  return std::ldexp(static_cast<long double>(floor_of_fixed(value * (BigInteger(1) << 64))), -64);
}

}  // namespace

CellRegion CellRegion::disc(Method method, LatticePoint origin, const std::string& text) {
  const std::vector<Decimal> numbers = decimals_in(text);
  if (numbers.size() != 3 || !(numbers[2].approximate() > 0))
    fail(Fault::usage, "--disc is '{}'; use X,Y,R, with a radius above 0", text);
  return {method, origin, {{numbers[0], numbers[1]}}, numbers[2]};
}

CellRegion CellRegion::polygon(Method method, LatticePoint origin, const std::string& text) {
  const std::vector<Decimal> numbers = decimals_in(text);
  if (numbers.size() % 2 != 0 || numbers.size() < 6 || numbers.size() > 2 * most_polygon_corners)
    fail(Fault::usage, "--polygon is '{:.60}'; use X,Y,X,Y,... for 3 to {} corners", text,
         most_polygon_corners);
  std::vector<PatternPoint> corners;
  for (std::size_t at = 0; at < numbers.size(); at += 2) corners.push_back({numbers[at], numbers[at + 1]});
  return {method, origin, corners, {}};
}

CellRegion::CellRegion(Method method, LatticePoint origin, const std::vector<PatternPoint>& corners,
                       const Decimal& radius)
    : squared_row_height_(is_triangular(method) ? 3 : 1),
      bounds_{{INT64_MAX, INT64_MAX}, {INT64_MIN, INT64_MIN}} {
  const BigInteger across = fixed(radius) * columns_per_unit(method);
  const BigInteger down = fixed(across) / fixed_row_height(method);
  std::vector<FixedPosition> middles;
  for (const PatternPoint& corner : corners) {
    const FixedPosition at = fixed_position(method, origin, corner);
    const auto& [column, row] = middles.emplace_back(
        FixedPosition{at.column - (is_triangular(method) ? 0 : fixed(1) / 2), at.row - fixed(1) / 2});
    bounds_ = {{std::min(bounds_.first.column, -block_of_fixed(across - column)),
                std::min(bounds_.first.row, -block_of_fixed(down - row))},
               {std::max(bounds_.last.column, block_of_fixed(column + across)),
                std::max(bounds_.last.row, block_of_fixed(row + down))}};
  }
  for (const auto& [column, row] : middles)
    corners_.push_back({approximate_of_fixed(column - fixed(bounds_.first.column)),
                        approximate_of_fixed(row - fixed(bounds_.first.row))});
  radius_ = approximate_of_fixed(across);
  rim_ = static_cast<double>(4 * (radius_ + approximate_of_fixed(down)));
  for (std::size_t at = 0; at < corners_.size(); ++at) {
    const Point& next = corners_[(at + 1) % corners_.size()];
    rim_ += static_cast<double>(std::abs(next[0] - corners_[at][0]) + std::abs(next[1] - corners_[at][1]));
  }
  if (!(rim_ < 0x1p66))
    fail(Fault::usage, "the disc or the polygon is far larger than any pattern; leave it out");
  while (rim_ / static_cast<double>(grain_) > longest_counted_rim) grain_ *= side_of(method);
}

CellRegion::Cover CellRegion::cover_of(const BlockRange& cells) const {
  const auto from_first = [&](LatticePoint cell) {
    return Point{static_cast<long double>(cell.column) - static_cast<long double>(bounds_.first.column),
                 static_cast<long double>(cell.row) - static_cast<long double>(bounds_.first.row)};
  };
  const Point low = from_first(cells.first);
  const Point high = from_first(cells.last);
  if (radius_ > 0) {
    const auto [x, y] = corners_[0];
    const auto is_inside = [&](long double across, long double down) {
      return across * across + down * down * squared_row_height_ <= radius_ * radius_;
    };
    return is_inside(std::max(x - low[0], high[0] - x), std::max(y - low[1], high[1] - y))     ? Cover::all
           : is_inside(x - std::clamp(x, low[0], high[0]), y - std::clamp(y, low[1], high[1])) ? Cover::part
                                                                                               : Cover::none;
  }
  bool is_inside = false;
  for (std::size_t at = 0; at < corners_.size(); ++at) {
    const auto [x0, y0] = corners_[at];
    const auto [x1, y1] = corners_[at + 1 == corners_.size() ? 0 : at + 1];
    if (std::max(y0, y1) < low[1] || std::min(y0, y1) > high[1]) continue;
    const auto side_of_edge = [from = corners_[at], run = x1 - x0, rise = y1 - y0](long double x,
                                                                                   long double y) {
      return run * (y - from[1]) - rise * (x - from[0]);
    };
    if (low != high && std::max(x0, x1) >= low[0] && std::min(x0, x1) <= high[0]) {
      const auto [least, most] = std::minmax({side_of_edge(low[0], low[1]), side_of_edge(high[0], low[1]),
                                              side_of_edge(low[0], high[1]), side_of_edge(high[0], high[1])});
      if (least <= 0 && most >= 0) return Cover::part;
    }
    const long double side = side_of_edge(low[0], low[1]);
    if ((y0 <= low[1]) != (y1 <= low[1]) && (y1 > y0 ? side > 0 : side < 0)) is_inside = !is_inside;
  }
  return is_inside ? Cover::all : Cover::none;
}

}  // namespace whorl::rotation
