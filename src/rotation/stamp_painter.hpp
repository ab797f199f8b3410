#pragma once

#include "device/painter.hpp"
#include "rotation/pattern.hpp"

namespace whorl {

/// See kernels/rotation/stamp.cl. The pattern must outlive the painter.
std::unique_ptr<Painter> make_stamp_painter(const RotationPattern& pattern, const Device& device);

}  // namespace whorl
