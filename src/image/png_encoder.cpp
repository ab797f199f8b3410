#include <png.h>

#include "base/error.hpp"
#include "image/picture.hpp"

namespace whorl {

Bytes encode_png(const Picture& picture) {
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  image.width = picture.width;
  image.height = picture.height;
  image.format = PNG_FORMAT_RGBA;
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
  Bytes file(size);
  if (png_image_write_to_memory(&image, file.data(), &size, 0, picture.rgba.data(), 0, nullptr) == 0) {
    fail(Fault::data, "cannot encode the prototile as PNG: {}; scale it down", image.message);
  }
  file.resize(size);
  return file;
}

}  // namespace whorl
