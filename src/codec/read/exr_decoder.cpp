#if WHORL_HAS_EXR
#include <ImfCRgbaFile.h>
#include <OpenEXRConfig.h>
#endif

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <bit>
#include <boost/preprocessor/stringize.hpp>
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

/// The only layer that has colours, or the one in which Blender combines its passes. It is empty if there is
/// none.
std::string main_exr_layer(ByteView file) {
  std::vector<std::string> layers;
  const std::string_view list = text_of(exr_attribute(file, "channels", "chlist"));
  // Sixteen bytes of facts follow each name.
  for (std::size_t at = 0, end = 0; (end = list.find('\0', at)) > at && end < list.size(); at = end + 17) {
    if (const std::string_view channel = list.substr(at, end - at); channel.ends_with(".R"))
      layers.emplace_back(channel.substr(0, channel.size() - 2));
  }
  if (layers.size() > 1)
    std::erase_if(layers, [](const std::string& layer) { return !layer.ends_with("Combined"); });
  return layers.size() == 1 ? layers.front() : "";
}

/// The interface for C lacks this, but its file is an Imf::RgbaInputFile.
void choose_exr_layer(const OptionalLibrary& exr, ImfInputFile* input, const std::string& layer) {
  constexpr std::string_view space = BOOST_PP_STRINGIZE(OPENEXR_IMF_INTERNAL_NAMESPACE);
  const std::string set_layer_name = fmt::format(
      "_ZN{}{}13RgbaInputFile12setLayerNameERKNSt7__cxx1112basic_stringIcSt11char_traitsIcESaIcEEE",
      space.size(), space);
  exr.find<void(ImfInputFile*, const std::string&)>(set_layer_name.c_str())(input, layer);
}

RawPicture read_exr(const OptionalLibrary& exr, ByteView file, const std::string& name, const Region& display,
                    const Region& data) {
  const auto input = open_exr(exr, file, name);
  const auto channels_in_layer = [&] { return WHORL_FROM(exr, ImfInputChannels)(input.get()); };
  if ((channels_in_layer() & ~IMF_WRITE_A) == 0) choose_exr_layer(exr, input.get(), main_exr_layer(file));
  const int channels = channels_in_layer();
  if ((channels & ~IMF_WRITE_A) == 0)
    fail(Fault::data,
         "'{}' is an OpenEXR whose colours lie in several layers; export one layer as plain RGBA", name);
  const Region shown = intersection(display, data);
  RawPicture raw;
  raw.bits = 16;
  raw.has_alpha = (channels & IMF_WRITE_A) != 0 || shown != display;
  raw.allocate(display.width, display.height, name);
  std::vector<ImfRgba> row(data.width);
  WHORL_FROM(exr, ImfInputSetFrameBuffer)(input.get(), row.data() - data.x, 1, 0);
  const auto to_float = WHORL_FROM(exr, ImfHalfToFloat);
  bool is_bright = false;
  const auto read_rows = [&, to_float](bool rolls_off) {
    for (auto y = static_cast<int>(shown.y); y < shown.bottom() && shown.width > 0; ++y) {
      if (WHORL_FROM(exr, ImfInputReadPixels)(input.get(), y, y) == 0)
        fail_as_damaged(name, "OpenEXR", "its data does not decode");
      auto* samples =
          reinterpret_cast<std::uint16_t*>(raw.row(y - display.y)) + (shown.x - display.x) * raw.channels();
      for (const ImfRgba& pixel : std::span(row).subspan(shown.x - data.x, shown.width)) {
        const auto value = [&](ImfHalf half) {
          return to_float(half) > 0 ? std::min(to_float(half), 1e6F) : 0;
        };
        const float alpha = std::min(value(pixel.a), 1.0F);
        const auto light = [&](ImfHalf half) {
          is_bright |= value(half) > 1.01F;
          return rolls_off && alpha > 0 ? static_cast<float>(rolled_off(value(half) / alpha)) * alpha
                                        : value(half);
        };
        store_pixel({light(pixel.r), light(pixel.g), light(pixel.b), alpha}, samples, raw.channels());
        samples += raw.channels();
      }
    }
  };
  read_rows(false);
  if (is_bright) read_rows(true);
  raw.hints.profile = gamma_profile(raw.model, exr_chromaticities(file), 1);
  raw.hint_resolution(
      1, std::bit_cast<float>(little_endian(exr_attribute(file, "pixelAspectRatio", "float"), 0)));
  if (is_bright) raw.doubts.emplace_back(rolled_off_light);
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
