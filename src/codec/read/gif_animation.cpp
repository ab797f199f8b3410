// A GIF's frame is a small GIF of its own, which is laid over what the earlier ones have left.

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "codec/read/animation.hpp"
#include "image/region.hpp"

namespace whorl {
namespace {

enum class Disposal { keep = 1, clear, restore };

struct GifFrame {
  /// The extension that says how long it shows, and its image.
  ByteView control;
  ByteView image;

  [[nodiscard]] Disposal disposal() const {
    return static_cast<Disposal>(little_endian(control, 3, 1) >> 2 & 7);
  }
  [[nodiscard]] Region region() const {
    return {little_endian(image, 1, 2), little_endian(image, 3, 2), little_endian(image, 5, 2),
            little_endian(image, 7, 2)};
  }
};

std::size_t bytes_of_colours(unsigned flags) {
  return (flags & 0x80) != 0 ? 6 << (flags & 7) : 0;
}

void lay_gif_frame(RawPicture& canvas, RawPicture frame, const Region& region) {
  if (canvas.samples.empty()) {
    canvas.has_alpha = true;
    canvas.allocate(frame.width, frame.height, "");
    canvas.profile = frame.profile;
    canvas.hints = frame.hints;
  }
  const int channels = frame.channels();
  const bool is_grey = frame.model == ColourModel::grey;
  for (std::int64_t y = region.y; y < region.bottom(); ++y) {
    for (std::int64_t x = region.x; x < region.right(); ++x) {
      const std::uint8_t* from = frame.row(y) + x * channels;
      if (frame.has_alpha && from[channels - 1] == 0) continue;
      for (int channel = 0; channel < 3; ++channel)
        canvas.row(y)[4 * x + channel] = from[is_grey ? 0 : channel];
      canvas.row(y)[4 * x + 3] = 255;
    }
  }
}

Animation::Reel gif_reel(const SharedBytes& file, ByteView header, const std::vector<GifFrame>& frames,
                         const std::string& name) {
  return [=, owner = file, canvas = RawPicture(), next = std::size_t{0}](const Context& /*context*/) mutable {
    const GifFrame& frame = frames.at(next++);
    Bytes alone;
    for (const ByteView part : {header, frame.control, frame.image})
      alone.insert(alone.end(), part.begin(), part.end());
    alone.push_back(';');
    RawPicture decoded = decode_gif(alone, name, {});
    const Region region = intersection(frame.region(), whole({decoded.width, decoded.height}));
    RawPicture shown = canvas;
    lay_gif_frame(shown, std::move(decoded), region);
    if (frame.disposal() != Disposal::restore) canvas = shown;
    for (std::int64_t y = region.y;
         frame.disposal() == Disposal::clear && y < region.bottom() && region.width > 0; ++y)
      std::fill_n(canvas.row(y) + 4 * region.x, 4 * region.width, 0);
    return shown;
  };
}

}  // namespace

Animation gif_animation(const SharedBytes& file, const std::string& name) {
  const ByteView bytes = *file;
  const ByteView header =
      bytes.first(std::min(13 + bytes_of_colours(little_endian(bytes, 10, 1)), bytes.size()));
  Animation animation;
  std::vector<GifFrame> frames;
  ByteView control;
  for (std::size_t at = header.size(); at < bytes.size() && (bytes[at] == ',' || bytes[at] == '!');) {
    const std::size_t start = at;
    at += bytes[start] == ',' ? 11 + bytes_of_colours(little_endian(bytes, at + 9, 1)) : 2;
    while (at < bytes.size() && bytes[at] != 0) at += bytes[at] + 1;
    if (at++ >= bytes.size()) {
      animation.doubts.push_back(
          fmt::format("was not copied whole, and ends after {} frames", frames.size()));
    } else if (bytes[start] == ',') {
      // Browsers show a frame of under two hundredths for a tenth of a second.
      const std::uint32_t hundredths = little_endian(control, 4, 2);
      animation.seconds.push_back(hundredths < 2 ? 0.1 : hundredths / 100.0);
      frames.push_back({std::exchange(control, {}), bytes.subspan(start, at - start)});
    } else if (bytes[start + 1] == 0xf9) {
      control = bytes.subspan(start, at - start);
    }
  }
  animation.start = Animation::winding([=] { return gif_reel(file, header, frames, name); });
  return animation;
}

}  // namespace whorl
