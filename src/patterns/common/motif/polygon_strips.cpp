#include "patterns/common/motif/polygon_strips.hpp"

#include <algorithm>
#include <cmath>

namespace whorl {

PolygonStrips::PolygonStrips(const kernel::MotifImprint& imprint, std::span<const float> edges, Point centre,
                             const Region& bins)
    : margin_(0.01 + 1e-6 * imprint.reach), left_(bins.x), covers_(bins.width) {
  constexpr double side = kernel::MOTIF_BIN_SIDE;
  const double middle = (static_cast<double>(bins.y) + static_cast<double>(bins.height) / 2) * side;
  const double reach = static_cast<double>(bins.height) / 2 * side + 2 * margin_;
  const Point across{imprint.xx, imprint.xy};
  const Point down{imprint.yx, imprint.yy};
  placed_.reserve(imprint.width);
  const std::span own = edges.subspan(std::size_t{4} * imprint.first, std::size_t{4} * imprint.width);
  for (const float* edge = own.data(); edge != own.data() + own.size(); edge += 4) {
    const Point from{edge[0], edge[1]};
    const Point to{edge[2], edge[3]};
    const double from_y = centre.y + dot(down, from);
    const double to_y = centre.y + dot(down, to);
    if (std::abs(from_y + to_y - 2 * middle) <= 2 * reach + std::abs(from_y - to_y))
      placed_.push_back({edge, {centre.x + dot(across, from), from_y}, {centre.x + dot(across, to), to_y}});
  }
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
  for (const auto& [edge, from, to] : placed_) {
    if (std::max(from.y, to.y) < middle - reach || std::min(from.y, to.y) > middle + reach) continue;
    near_edges.insert(near_edges.end(), edge, edge + 4);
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
