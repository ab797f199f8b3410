#include "codec/read/raw_picture.hpp"

#include <utility>
#include "base/error.hpp"
#include "codec/tiff_in_memory.hpp"
#include "image/region.hpp"

namespace whorl {
namespace {

constexpr int rows_in_a_strip = 64;

bool describe(TiffInMemory& tiff, const RawPicture& raw) {
  constexpr std::array photometrics = {PHOTOMETRIC_MINISBLACK, PHOTOMETRIC_RGB, PHOTOMETRIC_SEPARATED,
                                       PHOTOMETRIC_ICCLAB};
  const Bytes& profile = raw.profile.empty() ? raw.hints.profile : raw.profile;
  const std::uint16_t alpha = EXTRASAMPLE_UNASSALPHA;
  return tiff.set(TIFFTAG_IMAGEWIDTH, raw.width) && tiff.set(TIFFTAG_IMAGELENGTH, raw.height) &&
         tiff.set(TIFFTAG_BITSPERSAMPLE, raw.bits) && tiff.set(TIFFTAG_SAMPLESPERPIXEL, raw.channels()) &&
         tiff.set(TIFFTAG_PHOTOMETRIC, photometrics.at(static_cast<int>(raw.model))) &&
         tiff.set(TIFFTAG_ROWSPERSTRIP, rows_in_a_strip) &&
         // Each channel by itself has the runs that PackBits needs.
         tiff.set(TIFFTAG_PLANARCONFIG, PLANARCONFIG_SEPARATE) &&
         tiff.set(TIFFTAG_COMPRESSION, COMPRESSION_PACKBITS) &&
         tiff.set(TIFFTAG_ORIENTATION,
                  std::max(raw.orientation > 0 ? raw.orientation : raw.hints.orientation, 1)) &&
         TIFFSetField(*tiff, TIFFTAG_XRESOLUTION, 72.0) == 1 &&
         TIFFSetField(*tiff, TIFFTAG_YRESOLUTION, 72 * raw.hints.pixel_aspect) == 1 &&
         (!raw.has_alpha || TIFFSetField(*tiff, TIFFTAG_EXTRASAMPLES, 1, &alpha) == 1) &&
         (profile.empty() || TIFFSetField(*tiff, TIFFTAG_ICCPROFILE,
                                          static_cast<std::uint32_t>(profile.size()), profile.data()) == 1);
}

template <typename Sample>
bool write_planes(TiffInMemory& tiff, const RawPicture& raw) {
  const Pieces strips(whole({raw.width, raw.height}), {raw.width, rows_in_a_strip});
  const int channels = raw.channels();
  std::vector<Sample> plane;
  for (std::int64_t index = 0; index < channels * strips.count(); ++index) {
    const Region strip = strips[index % strips.count()];
    const std::int64_t channel = index / strips.count();
    const auto* from = reinterpret_cast<const Sample*>(&raw.samples[strip.y * raw.stride()]) + channel;
    plane.resize(strip.area());
    for (Sample& sample : plane) sample = *std::exchange(from, from + channels);
    // ICC's Lab of 16 bits ends at 65280.
    if (raw.model == ColourModel::lab && sizeof(Sample) == 2 && channel < 3) {
      for (Sample& sample : plane) sample -= sample / 257;
    }
    if (TIFFWriteEncodedStrip(*tiff, index, plane.data(), plane.size() * sizeof(Sample)) < 0) return false;
  }
  return true;
}

}  // namespace

Bytes portable_copy(const RawPicture& raw) {
  // PackBits may add a byte to every few, and to every row.
  Bytes file(raw.samples.size() * 9 / 8 + raw.profile.size() + raw.hints.profile.size() + (1 << 19));
  TiffInMemory tiff(file);
  if (!describe(tiff, raw) ||
      !(raw.bits == 16 ? write_planes<std::uint16_t> : write_planes<std::uint8_t>)(tiff, raw))
    fail_as_bug(fmt::format("a picture cannot be copied: {}", tiff.message()));
  tiff.close();
  file.shrink_to_fit();
  return file;
}

}  // namespace whorl
