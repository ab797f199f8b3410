#if WHORL_HAS_EXR
#include <ImfCRgbaFile.h>
#endif

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <bit>
#include <memory>

#include "base/error.hpp"
#include "base/files.hpp"
#include "codec/read/optional_library.hpp"
#include "codec/read/raw_picture.hpp"
#include "image/colour.hpp"
#include "image/region.hpp"

namespace whorl {
namespace {

/// From the value of a header's attribute on, or nothing.
ByteView exr_attribute(ByteView file, const std::string& name, const std::string& type) {
  const std::string label = name + '\0' + type + '\0';
  const std::size_t at = text_of(file).substr(0, 1 << 20).find(label);
  return at == std::string::npos ? ByteView() : file.subspan(std::min(at + label.size() + 4, file.size()));
}

Region exr_window(ByteView file, const std::string& kind, const std::string& name) {
  const ByteView box = exr_attribute(file, kind, "box2i");
  if (box.size() < 16) fail_as_damaged(name, "OpenEXR", ends_too_early);
  const auto at = [&](std::size_t index) {
    return std::int64_t{static_cast<std::int32_t>(little_endian(box, 4 * index))};
  };
  const Region window{at(0), at(1), at(2) + 1 - at(0), at(3) + 1 - at(1)};
  require_picture_size(window.width, window.height, name);
  return window;
}

#if WHORL_HAS_EXR

Chromaticities exr_chromaticities(ByteView file) {
  const ByteView floats = exr_attribute(file, "chromaticities", "chromaticities");
  Chromaticities all = srgb_chromaticities;
  // The file has white last.
  for (std::size_t at = 0; at < 8 && !floats.empty(); ++at)
    all[(at + 2) % 8] = std::bit_cast<float>(little_endian(floats, 4 * at));
  return all;
}

/// The library's interface for C opens only files that have a name.
std::shared_ptr<ImfInputFile> open_exr(const OptionalLibrary& exr, ByteView file, const std::string& name) {
  const int memory = ::memfd_create("picture", MFD_CLOEXEC);
  const std::shared_ptr<const int> closer(&memory, [](const int* descriptor) { ::close(*descriptor); });
  const Path path = fmt::format("/proc/self/fd/{}", memory);
  File(path, O_WRONLY, name).write(file);
  ImfInputFile* opened = WHORL_FROM(exr, ImfOpenInputFile)(path.c_str());
  if (opened == nullptr) fail_as_damaged(name, "OpenEXR", "its header does not decode");
  return {opened, WHORL_FROM(exr, ImfCloseInputFile)};
}

RawPicture read_exr(const OptionalLibrary& exr, ByteView file, const std::string& name, const Region& display,
                    const Region& data) {
  const auto input = open_exr(exr, file, name);
  const int channels = WHORL_FROM(exr, ImfInputChannels)(input.get());
  if ((channels & ~IMF_WRITE_A) == 0)
    fail(Fault::data, "'{}' is an OpenEXR whose colours lie in named layers; export one layer as plain RGBA",
         name);
  const Region shown = intersection(display, data);
  RawPicture raw;
  raw.bits = 16;
  raw.has_alpha = (channels & IMF_WRITE_A) != 0 || shown != display;
  raw.allocate(display.width, display.height, name);
  std::vector<ImfRgba> row(data.width);
  WHORL_FROM(exr, ImfInputSetFrameBuffer)(input.get(), row.data() - data.x, 1, 0);
  const auto to_float = WHORL_FROM(exr, ImfHalfToFloat);
  bool is_clipped = false;
  for (auto y = static_cast<int>(shown.y); y < shown.bottom() && shown.width > 0; ++y) {
    if (WHORL_FROM(exr, ImfInputReadPixels)(input.get(), y, y) == 0)
      fail_as_damaged(name, "OpenEXR", "its data does not decode");
    auto* samples =
        reinterpret_cast<std::uint16_t*>(raw.row(y - display.y)) + (shown.x - display.x) * raw.channels();
    for (const ImfRgba& pixel : std::span(row).subspan(shown.x - data.x, shown.width)) {
      const auto light = [&](ImfHalf half) {
        return to_float(half) > 0 ? std::min(to_float(half), 1e6F) : 0;
      };
      const Rgba colour{light(pixel.r), light(pixel.g), light(pixel.b), std::min(light(pixel.a), 1.0F)};
      is_clipped |= std::max({colour.red, colour.green, colour.blue}) > 1.01F;
      store_pixel(colour, samples, raw.channels());
      samples += raw.channels();
    }
  }
  raw.hints.profile = gamma_profile(raw.model, exr_chromaticities(file), 1);
  raw.hint_resolution(
      1, std::bit_cast<float>(little_endian(exr_attribute(file, "pixelAspectRatio", "float"), 0)));
  if (is_clipped) raw.doubts.emplace_back(clipped_light);
  return raw;
}

#endif

}  // namespace

RawPicture decode_exr(ByteView file, const std::string& name, const ReadingRules& /*rules*/) {
  [[maybe_unused]] const Region display = exr_window(file, "displayWindow", name);
  [[maybe_unused]] const Region data = exr_window(file, "dataWindow", name);
  constexpr std::uint32_t deep_flag = 0x800;
  constexpr std::uint32_t last_common_compression = 9;
  if ((little_endian(file, 4) & deep_flag) != 0 ||
      little_endian(exr_attribute(file, "compression", "compression"), 0, 1) > last_common_compression)
    fail(Fault::data,
         "'{}' is an OpenEXR with deep data or HTJ2K, which Whorl does not read; export it flat, with ZIP "
         "compression",
         name);
  const OptionalLibrary exr({WHORL_EXR_LIBRARY, "OpenEXR", "libopenexr-3-1-30", "libopenexr-dev", "openexr"},
                            name, "an OpenEXR");
#if WHORL_HAS_EXR
  return read_exr(exr, file, name, display, data);
#else
  return {};
#endif
}

}  // namespace whorl
