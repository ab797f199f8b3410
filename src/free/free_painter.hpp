#pragma once

#include "device/device.hpp"
#include "free/free_pattern.hpp"

namespace whorl {

/// See kernels/free/paint.cl. The pattern must outlive the painter.
std::unique_ptr<PixelSource> make_free_painter(const FreePattern& pattern, const Device& device);

}  // namespace whorl
