#pragma once

#include "base/context.hpp"
#include "patterns/common/texels.hpp"

namespace whorl {

/// A tent filter over a grid, at a place that is counted in its cells.
Rgba smoothed_at(const Texels& grid, double u, double v, double reach);

/// Without the changes of light and colour that are wider than `side`, which tiles would show as blotches.
Picture evenly_lit(const Context& context, const Picture& photo, int side);

}  // namespace whorl
