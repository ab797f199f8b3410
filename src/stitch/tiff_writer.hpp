#pragma once

#include "base/files.hpp"
#include "base/progress.hpp"
#include "image/pixel_source.hpp"
#include "stitch/image_request.hpp"

namespace whorl {

/// Tiled, and BigTIFF if it could pass 4 GiB. A store's chunks are copied as they are where they fit.
void write_tiff(const PixelSource& source, const ImageRequest& request, File& file, Progress& progress);

}  // namespace whorl
