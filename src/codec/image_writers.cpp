#include "codec/image_writers.hpp"

#include "codec/colour_converter.hpp"
#include "image/memory_source.hpp"

namespace whorl {

Bytes encoded(const Context& context, ImageWriter write, const PixelSource& source,
              const ImageRequest& request) {
  Bytes file;
  Progress silent(context);
  write(
      source, request,
      [&](const Parcel& parcel) { file.insert(file.end(), parcel.data, parcel.data + parcel.size); }, silent);
  return file;
}

Bytes encoded_in_srgb(const Context& context, ImageWriter write, const PixelSource& image,
                      const Bytes& profile, const ImageRequest& request) {
  const ImageShape format{{}, image.shape().has_alpha() ? 4 : 3, {}, image.shape().bits};
  return encoded(context, write,
                 *ColourConverter(image.shape(), format, {profile}, context).applied_to(image), request);
}

Bytes encode_png(const Picture& picture, Compression compression) {
  const MemorySource source(picture);
  return encoded({}, write_png, source, {whole(source.shape().size), compression});
}

}  // namespace whorl
