#include "patterns/common/motif/polygon_strips.hpp"

#include <algorithm>
#include <cmath>

namespace whorl {

PolygonStrips::PolygonStrips(const kernel::MotifImprint& imprint, std::span<const float> edges, Point centre,
                             std::int64_t left, std::int64_t right)
    : edges_(edges.subspan(std::size_t{4} * imprint.first, std::size_t{4} * imprint.width)),
      margin_(0.01 + 1e-6 * imprint.reach),
      left_(left),
      covers_(right - left) {
  const auto in_image = [&](double x, double y) {
    return centre + Point{imprint.xx * x + imprint.xy * y, imprint.yx * x + imprint.yy * y};
  };
  placed_.reserve(imprint.width);
  for (std::size_t at = 0; at < edges_.size(); at += 4)
    placed_.push_back({in_image(edges_[at], edges_[at + 1]), in_image(edges_[at + 2], edges_[at + 3])});
}

void PolygonStrips::cut(std::int64_t row, kernel::MotifImprint& imprint, std::vector<float>& near_edges) {
  constexpr double side = kernel::MOTIF_BIN_SIDE;
  const double middle = (static_cast<double>(row) + 0.5) * side;
  const double reach = side / 2 + margin_;
  const auto bin_at = [&](double x) {
    return static_cast<std::size_t>(
        std::clamp(x / side - static_cast<double>(left_), 0.0, static_cast<double>(covers_.size())));
  };
  std::ranges::fill(covers_, Cover::none);
  crossings_.assign(covers_.size() + 1, 0);
  imprint.first = static_cast<int>(near_edges.size() / 4);
  edge_counts_.assign(covers_.size() + 1, 0);
  imprint.height = 1;
  for (std::size_t edge = 0; edge < placed_.size(); ++edge) {
    const auto [from, to] = placed_[edge];
    if (std::max(from.y, to.y) < middle - reach || std::min(from.y, to.y) > middle + reach) continue;
    near_edges.insert(near_edges.end(), &edges_[4 * edge], &edges_[4 * edge] + 4);
    const auto x_in_row = [&](Point end, Point other) {
      const double beyond = end.y - std::clamp(end.y, middle - reach, middle + reach);
      return beyond == 0 ? end.x : end.x + (other.x - end.x) * beyond / (end.y - other.y);
    };
    const auto [least, most] = std::minmax({x_in_row(from, to), x_in_row(to, from)});
    const std::size_t end = bin_at(most + margin_ + side);
    edge_counts_[bin_at(least - margin_)] = static_cast<int>(near_edges.size() / 4) - imprint.first;
    std::fill(covers_.data() + bin_at(least - margin_), covers_.data() + end, Cover::part);
    if ((from.y > middle) != (to.y > middle)) crossings_[end] += from.y > to.y ? 1 : -1;
  }
  int winding = 0;
  for (std::size_t bin = 0; bin < covers_.size(); ++bin) {
    if ((winding += crossings_[bin]) > 0 && covers_[bin] == Cover::none) covers_[bin] = Cover::whole;
    edge_counts_[bin + 1] = std::max(edge_counts_[bin + 1], edge_counts_[bin]);
  }
}

}  // namespace whorl
