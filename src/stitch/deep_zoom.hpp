#pragma once

#include "stitch/delivery.hpp"
#include "stitch/pyramid.hpp"

// NAME.dzi, its tiles in NAME_files/, and the viewer NAME.html.

namespace whorl {

/// With its overlap, a tile is 512 pixels wide.
constexpr TileGrid deep_zoom_grid{510, 1};

/// Refuses companions that must not be replaced.
void check_deep_zoom_targets(const Output& output);

void write_deep_zoom(const Proof& proof, const Delivery& delivery, Progress& progress);

}  // namespace whorl
