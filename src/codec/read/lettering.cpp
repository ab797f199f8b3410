#include "codec/read/lettering.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "codec/read/font.hpp"

namespace whorl {

std::vector<Polygon> lettering(const std::string& text, double height) {
  // A bar before it tells the line's height and its start, whatever letters it has.
  std::vector<Polygon> outline =
      Font(embedded_file("font.ttf"), "Whorl's font").outline_of("|" + replaced(text, "\n", " "));
  const auto leftmost = std::ranges::min_element(outline, {}, [](const Polygon& loop) { return loop[0][0]; });
  const Polygon bar = *leftmost;
  outline.erase(leftmost);
  const auto [top, bottom] = std::ranges::minmax(bar, {}, [](const auto& corner) { return corner[1]; });
  const double scale = height / (bottom[1] - top[1]);
  for (Polygon& loop : outline) {
    for (auto& [x, y] : loop)
      std::tie(x, y) = std::pair((x - bar[0][0]) * scale - height / 4, (y - top[1]) * scale);
  }
  return outline;
}

Bytes coverage_of_lettering(const std::vector<Polygon>& outline, int width, int height) {
  constexpr int fineness = 4;
  Bytes coverage(static_cast<std::size_t>(width) * height);
  for (int line = 0; line < fineness * height; ++line) {
    const double y = (line + 0.5) / fineness;
    std::vector<int> windings(fineness * width + 1);
    for (const Polygon& loop : outline) {
      for (std::size_t at = 0; at < loop.size(); ++at) {
        const auto [x0, y0] = loop[at];
        const auto [x1, y1] = loop[(at + 1) % loop.size()];
        if ((y0 < y) != (y1 < y))
          windings[std::clamp<long>(std::lround(fineness * std::lerp(x0, x1, (y - y0) / (y1 - y0))), 0,
                                    fineness * width)] += y0 < y ? 1 : -1;
      }
    }
    for (int x = 0, winding = 0; x < fineness * width; ++x) {
      std::uint8_t& pixel = coverage[line / fineness * width + x / fineness];
      if ((winding += windings[x]) != 0) pixel = std::min(pixel + 16, 255);
    }
  }
  return coverage;
}

}  // namespace whorl
