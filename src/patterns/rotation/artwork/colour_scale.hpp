#pragma once

#include "image/colour.hpp"
#include "patterns/rotation/artwork/cell_view.hpp"

namespace whorl::rotation {

/// The colours of a property.
struct ColourScale {
  /// From its value up to the next step's. The first and the last take in all beyond them.
  struct Step {
    std::uint64_t value = 0;
    Colour colour{};
    std::string label;
  };

  std::string title;
  std::vector<Step> steps;
};

constexpr int max_colour_steps = 256;

/// For any view but Show::picture.
ColourScale colour_scale(const CellView& cells, const Viewport& view);

/// As SVG.
std::string legend_of(const ColourScale& scale);

}  // namespace whorl::rotation
