#pragma once

#include "device/painter.hpp"
#include "patterns/rotation/artwork/artwork.hpp"

namespace whorl::rotation {

// See kernels/patterns/rotation/paint/stacks/stack_samples.cl. The pattern must outlive these painters.

/// For a cell view whose cells are smaller than pixels: each pixel is the mean of four jittered points.
std::unique_ptr<Painter> make_sample_painter(const RotationArtwork& artwork, const Device& device);

/// The overlap depth at each pixel's middle, or -1, as 64-bit integers.
std::unique_ptr<Painter> make_depth_painter(const RotationArtwork& artwork, const Device& device);

}  // namespace whorl::rotation
