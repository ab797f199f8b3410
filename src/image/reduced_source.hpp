#pragma once

#include "image/pixel_filter.hpp"
#include "image/pixel_source.hpp"

namespace whorl {

/// `fine` has `factor` x `factor` pixels for each pixel of `shape`, and for a margin of one all round.
std::unique_ptr<PixelSource> make_reduced_source(std::shared_ptr<const PixelSource> fine,
                                                 const ImageShape& shape, int factor, PixelFilter filter);

}  // namespace whorl
