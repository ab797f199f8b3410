#pragma once

#include "device/painter.hpp"
#include "rotation/pattern.hpp"
#include "rotation/tile_source.hpp"

namespace whorl {

/// Spans need tiles of this many pixels.
constexpr double smallest_span_tile = 8;

/// See kernels/rotation/paint.cl. The pattern must outlive the painter.
std::unique_ptr<Painter> make_span_painter(const RotationPattern& pattern, const Device& device,
                                           std::size_t sprite_budget = default_sprite_budget);

}  // namespace whorl
