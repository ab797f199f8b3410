#include "codec/read/heif_boxes.hpp"
#include "codec/read/picture_formats.hpp"
#include "codec/read/psd_file.hpp"
#include "tools/fuzz/fuzzing.hpp"

namespace whorl {

void fuzz(const std::string& text) {
  const ByteView file = bytes_of(text);
  find_picture_format(file);
  require(plain_heif(file).file.size() >= file.size());
  is_accepted([&] {
    // Those are ImageMagick's.
    if (PsdFile(file, "a.psd").has_only_layers()) return;
    const RawPicture raw = decode_psd(file, "a.psd", {});
    require(raw.samples.size() == raw.stride() * raw.height);
  });
}

}  // namespace whorl
