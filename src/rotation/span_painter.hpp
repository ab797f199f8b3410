#pragma once

#include "device/painter.hpp"
#include "rotation/pattern.hpp"
#include "rotation/tile_source.hpp"

namespace whorl {

/// Tiles at least this many pixels wide are painted span by span, and smaller ones by stamps.
constexpr double smallest_span_tile = 8;

/// See kernels/rotation/paint.cl. The pattern must outlive the painter.
std::unique_ptr<Painter> make_span_painter(const RotationPattern& pattern, const Device& device,
                                           std::size_t sprite_budget = default_sprite_budget);

}  // namespace whorl
