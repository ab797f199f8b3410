#include "image/area_filter.hpp"

namespace whorl {
namespace {

/// The first pixel that some taps read, and how many they read.
std::pair<std::int64_t, std::int64_t> pixels_under(std::span<const Taps> all) {
  std::int64_t first = INT64_MAX;
  std::int64_t end = 0;
  for (const Taps& taps : all) {
    if (!taps.weights.empty()) first = std::min(first, taps.first);
    if (!taps.weights.empty()) end = std::max(end, taps.first + std::ssize(taps.weights));
  }
  return {std::min(first, end), end - std::min(first, end)};
}

}  // namespace

Region window_under(std::span<const Taps> columns, std::span<const Taps> rows) {
  const auto [x, width] = pixels_under(columns);
  const auto [y, height] = pixels_under(rows);
  return {x, y, width, height};
}

std::vector<Rgba> filtered_window(std::span<const Rgba> pixels, const Region& window,
                                  std::span<const Taps> columns, std::span<const Taps> rows) {
  std::vector<Rgba> result;
  result.reserve(columns.size() * rows.size());
  std::vector<Rgba> line(window.width);
  for (const Taps& row : rows) {
    std::ranges::fill(line, Rgba());
    const Rgba* source = pixels.data() + (row.weights.empty() ? 0 : row.first - window.y) * window.width;
    for (const float weight : row.weights) {
      for (Rgba& sum : line) sum += *source++ * weight;
    }
    for (const Taps& column : columns) {
      Rgba sum;
      std::int64_t at = column.first - window.x;
      for (const float weight : column.weights) sum += line[at++] * weight;
      result.push_back(sum);
    }
  }
  return result;
}

}  // namespace whorl
