#include <webp/decode.h>
#include <webp/demux.h>

#include <cstring>
#include <memory>

#include "codec/read/animation.hpp"
#include "codec/read/metadata.hpp"

namespace whorl {
namespace {

ByteView webp_chunk(const WebPDemuxer* demuxer, const char* name) {
  WebPChunkIterator chunk{};
  if (WebPDemuxGetChunk(demuxer, name, 1, &chunk) == 0) return {};
  const ByteView contents(chunk.chunk.bytes, chunk.chunk.size);
  WebPDemuxReleaseChunkIterator(&chunk);
  return contents;
}

/// It reads stills too.
class WebpReader {
 public:
  WebpReader(ByteView file, std::string name) : name_(std::move(name)) {
    if (little_endian(file, 4) > file.size() - 8) cause_ = ends_too_early;
    int width = 0;
    int height = 0;
    require(WebPGetInfo(file.data(), file.size(), &width, &height) != 0);
    require_picture_size(width, height, name_);
    const WebPData data{file.data(), file.size()};
    decoder_ = {WebPAnimDecoderNew(&data, nullptr), WebPAnimDecoderDelete};
    require(decoder_ && WebPAnimDecoderGetInfo(decoder_.get(), &info_) != 0);
  }

  [[nodiscard]] const WebPDemuxer* demuxer() const { return WebPAnimDecoderGetDemuxer(decoder_.get()); }

  [[nodiscard]] RawPicture next() const {
    RawPicture raw;
    raw.has_alpha = true;
    raw.allocate(info_.canvas_width, info_.canvas_height, name_);
    std::uint8_t* frame = nullptr;
    int time = 0;
    require(WebPAnimDecoderGetNext(decoder_.get(), &frame, &time) != 0);
    std::memcpy(raw.samples.data(), frame, raw.samples.size());
    const ByteView profile = webp_chunk(demuxer(), "ICCP");
    raw.profile.assign(profile.begin(), profile.end());
    take_exif(raw, read_exif(webp_chunk(demuxer(), "EXIF")));
    take_xmp(raw, text_of(webp_chunk(demuxer(), "XMP ")));
    return raw;
  }

 private:
  void require(bool succeeded) const {
    if (!succeeded) fail_as_damaged(name_, "WebP", cause_);
  }

  std::string name_;
  const char* cause_ = "its data does not decode";
  std::shared_ptr<WebPAnimDecoder> decoder_;
  WebPAnimInfo info_{};
};

}  // namespace

RawPicture decode_webp(ByteView file, const std::string& name, const ReadingRules& /*rules*/) {
  return WebpReader(file, name).next();
}

Animation webp_animation(const SharedBytes& file, const std::string& name) {
  const WebpReader reader(*file, name);
  Animation animation;
  // Browsers show a frame of up to ten milliseconds for a tenth of a second.
  for (WebPIterator each{}; WebPDemuxGetFrame(reader.demuxer(), each.frame_num + 1, &each) != 0;)
    animation.seconds.push_back(each.duration <= 10 ? 0.1 : each.duration / 1000.0);
  animation.start = Animation::winding([=]() -> Animation::Reel {
    return [owner = file, own = WebpReader(*file, name)](const Context& /*context*/) { return own.next(); };
  });
  return animation;
}

}  // namespace whorl
