#include "patterns/common/motif/polygon_strips.hpp"

#include <algorithm>
#include <cmath>

namespace whorl {
namespace {

constexpr double strip_height = kernel::MOTIF_BIN_SIDE;
/// More than the kernel widens an edge by.
constexpr double edge_margin = 0.01;

/// Heights are multiples of 2^-16, so that floats sum them exactly, and in any order.
Point end_in_strip(Point end, Point other, double top) {
  const double y = std::clamp(end.y, top, top + strip_height);
  return {y == end.y ? end.x : end.x + (other.x - end.x) * (y - end.y) / (other.y - end.y),
          static_cast<int>((y - top) * 65536) / 65536.0};
}

}  // namespace

PolygonStrips::PolygonStrips(const kernel::MotifImprint& imprint, std::span<const float> edges, Point centre,
                             const Region& bins)
    : left_(bins.x), bins_(bins.width + 1) {
  const double top = static_cast<double>(bins.y) * strip_height;
  const double bottom = static_cast<double>(bins.bottom()) * strip_height;
  const Point across{imprint.xx, imprint.xy};
  const Point down{imprint.yx, imprint.yy};
  placed_.reserve(imprint.width);
  const std::span own = edges.subspan(std::size_t{4} * imprint.first, std::size_t{4} * imprint.width);
  for (const float* edge = own.data(); edge != own.data() + own.size(); edge += 4) {
    const Point from{edge[0], edge[1]};
    const Point to{edge[2], edge[3]};
    const double from_y = centre.y + dot(down, from);
    const double to_y = centre.y + dot(down, to);
    if (std::min(std::max(from_y, to_y) - top, bottom - std::min(from_y, to_y)) > 0)
      placed_.push_back({{centre.x + dot(across, from), from_y}, {centre.x + dot(across, to), to_y}});
  }
}

void PolygonStrips::cut(std::int64_t row) {
  const double top = static_cast<double>(row) * strip_height;
  const auto bin_at = [&](double x) {
    return static_cast<std::size_t>(std::clamp(x / strip_height - static_cast<double>(left_), 0.0,
                                               static_cast<double>(bins_.size() - 1)));
  };
  std::ranges::fill(bins_, Bin{});
  cut_.clear();
  for (const auto& [from, to] : placed_) {
    if (std::min(std::max(from.y, to.y) - top, top + strip_height - std::min(from.y, to.y)) <= 0) continue;
    const Segment part{end_in_strip(from, to, top), end_in_strip(to, from, top)};
    const CutEdge edge{part, bin_at(std::min(part.from.x, part.to.x) - edge_margin),
                       bin_at(std::max(part.from.x, part.to.x) + edge_margin + strip_height)};
    if (edge.first < edge.end) cut_.push_back(edge);
    for (std::size_t bin = edge.first; bin < edge.end; ++bin) bins_[bin].has_edges = true;
    const auto from_y = static_cast<float>(part.from.y);
    const auto to_y = static_cast<float>(part.to.y);
    float* sums = bins_[edge.end].from_the_left.data();
    for (int line = 0; line < kernel::MOTIF_BIN_SIDE; ++line) {
      const auto upper = static_cast<float>(line);
      sums[line] += std::min(std::max(from_y, upper), upper + 1) - std::min(std::max(to_y, upper), upper + 1);
    }
  }
  for (std::size_t bin = 1; bin < bins_.size(); ++bin) {
    for (int line = 0; line < kernel::MOTIF_BIN_SIDE; ++line)
      bins_[bin].from_the_left[line] += bins_[bin - 1].from_the_left[line];
  }
}

bool PolygonStrips::fit(std::int64_t column, kernel::MotifImprint& imprint,
                        std::vector<float>& near_edges) const {
  const std::size_t at = column - left_;
  const Bin& bin = bins_[at];
  imprint.x = imprint.y = 0;
  imprint.kind = bin.has_edges ? kernel::IMPRINT_CUT_POLYGON : kernel::IMPRINT_SOLID;
  if (!bin.has_edges) return bin.from_the_left[0] > 0.5;
  imprint.first = static_cast<int>(near_edges.size());
  imprint.width = 0;
  near_edges.insert(near_edges.end(), bin.from_the_left.begin(), bin.from_the_left.end());
  const double left = static_cast<double>(column) * strip_height;
  for (const auto& [part, first, end] : cut_) {
    if (at - first >= end - first) continue;
    for (const double value : {part.from.x - left, part.from.y, part.to.x - left, part.to.y})
      near_edges.push_back(static_cast<float>(value));
    ++imprint.width;
  }
  return true;
}

}  // namespace whorl
