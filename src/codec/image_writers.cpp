#include "codec/image_writers.hpp"

#include "image/memory_source.hpp"

namespace whorl {

Bytes encoded(ImageWriter write, const PixelSource& source, const ImageRequest& request) {
  Bytes file;
  Progress silent;
  write(
      source, request, [&](ByteView bytes) { file.insert(file.end(), bytes.begin(), bytes.end()); }, silent);
  return file;
}

Bytes encode_png(const Picture& picture, Compression compression) {
  const PixelSize size{picture.width, picture.height};
  const MemorySource source({picture.rgba.data(), picture.index_of(0, 1)}, {{}, 4, {}}, size);
  return encoded(write_png, source, {whole(size), compression});
}

}  // namespace whorl
