#include "patterns/fill/tracing.hpp"

namespace whorl::fill {
namespace {

/// Counts of pixels.
struct StencilCensus {
  double solid = 0;
  double dark = 0;
  double light = 0;
  /// Of the box around the solid ones.
  double box = 0;
};

StencilCensus census_of(const Picture& picture) {
  StencilCensus census;
  int left = picture.width;
  int right = 0;
  int top = picture.height;
  int bottom = 0;
  for (int y = 0; y < picture.height; ++y) {
    for (int x = 0; x < picture.width; ++x) {
      const std::uint8_t* pixel = picture.at(x, y);
      if (pixel[3] < 128) continue;
      const int grey = (pixel[0] + pixel[1] + pixel[2]) / 3;
      ++census.solid;
      census.dark += grey < 128 ? 1 : 0;
      census.light += grey > 200 ? 1 : 0;
      left = std::min(left, x);
      right = std::max(right, x + 1);
      top = std::min(top, y);
      bottom = y + 1;
    }
  }
  census.box = 1.0 * (right - left) * (bottom - top);
  return census;
}

/// Whether alpha only trims a sheet, on which the shape is drawn dark on light.
bool is_drawn_on_a_sheet(const StencilCensus& census) {
  return census.solid >= 0.9 * census.box && census.dark + census.light >= 0.9 * census.solid &&
         std::min(census.dark, census.light) > 0.002 * census.solid;
}

}  // namespace

Traced read_stencil_mark(OptionReader& options, const Picture& picture, std::vector<std::string>& notes) {
  if (const std::optional<Traced> said = options.get(stencil_by_option)) return *said;
  const StencilCensus census = census_of(picture);
  if (census.solid == 1.0 * picture.width * picture.height) {
    notes.emplace_back("the stencil has no clear parts, so its dark parts are filled");
    return Traced::darkness;
  }
  if (!is_drawn_on_a_sheet(census)) return Traced::alpha;
  notes.emplace_back(
      "the stencil is dark on light, so its dark parts are filled; --stencil-by alpha fills all that is not "
      "clear");

  return Traced::darkness;
}

}  // namespace whorl::fill
