#pragma once

#include "base/files.hpp"
#include "base/progress.hpp"
#include "image/pixel_source.hpp"
#include "stitch/image_request.hpp"

namespace whorl {

/// Bands of rows are filtered and deflated in parallel, and joined into one stream.
void write_png(const PixelSource& source, const ImageRequest& request, File& file, Progress& progress);

}  // namespace whorl
