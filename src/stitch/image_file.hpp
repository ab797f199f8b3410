#pragma once

#include "base/draft.hpp"
#include "base/progress.hpp"
#include "image/pixel_source.hpp"
#include "stitch/image_request.hpp"

namespace whorl {

/// Whether the extension names a format that the stitcher writes.
bool is_image_name(const Path& path);

/// Streams the crop of a source into the format that the name asks for. The file appears whole or not at all.
void write_image(const PixelSource& source, const ImageRequest& request, const Path& path, IfExists if_exists,
                 Progress& progress);

}  // namespace whorl
