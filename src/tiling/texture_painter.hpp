#pragma once

#include "tiling/atlas.hpp"
#include "tiling/tile_view.hpp"

namespace whorl {

/// The view must outlive the painter.
std::unique_ptr<PixelSource> make_texture_painter(const TileView& view, const Picture& atlas,
                                                  const AtlasLayout& layout, const Device& device);

}  // namespace whorl
