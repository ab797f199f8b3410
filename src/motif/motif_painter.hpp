#pragma once

#include "motif/motif_pattern.hpp"

namespace whorl {

std::unique_ptr<PixelSource> make_motif_painter(MotifPattern pattern, const Device& device);

}  // namespace whorl
