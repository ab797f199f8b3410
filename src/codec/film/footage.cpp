#include "codec/film/footage.hpp"

#include <fcntl.h>
#include <webp/demux.h>

#include <cstring>
#include <map>
#include <utility>

#include "base/error.hpp"
#include "base/text.hpp"
#include "codec/film/ffmpeg.hpp"
#include "codec/image_writers.hpp"
#include "codec/read/decode_picture.hpp"
#include "codec/read/picture_formats.hpp"
#include "codec/read/raw_picture.hpp"

namespace whorl {
namespace {

Bytes head_of_file(const Path& path) {
  std::error_code unknown;
  if (!std::filesystem::is_regular_file(path, unknown)) return {};
  Bytes head(1 << 16);
  head.resize(File(path, O_RDONLY).read(head));
  return head;
}

bool holds_at(const Bytes& head, std::size_t at, std::string_view bytes) {
  return head.size() > at && text_of(head).substr(at).starts_with(bytes);
}

/// Of HEIC or AVIF.
bool is_image_sequence(const Bytes& head) {
  const std::string_view brands = text_of(head).substr(0, big_endian(head, 0));
  return holds_at(head, 4, "ftyp") && std::min(brands.find("msf1"), brands.find("avis")) != std::string::npos;
}

/// Such a HEIC has no picture that libheif could read.
bool is_only_a_sequence(const Bytes& head) {
  return is_image_sequence(head) && !holds_at(head, 8, "avis") &&
         text_of(head).find("pitm") == std::string::npos;
}

/// As ffmpeg calls it, or empty. None of these can name another file.
std::string film_format(const Bytes& head) {
  if (is_only_a_sequence(head)) return "mov";
  if (find_picture_format(head) || holds_at(head, 4, "ftypcrx")) return "";
  if (holds_at(head, 4, "ftyp") || holds_at(head, 4, "moov") || holds_at(head, 4, "mdat") ||
      holds_at(head, 4, "wide"))
    return "mov";
  if (holds_at(head, 0, "\x1a\x45\xdf\xa3")) return "matroska";
  if (holds_at(head, 8, "AVI ")) return "avi";
  return holds_at(head, 0, "OggS") ? "ogg" : "";
}

/// Whether a second image follows the first.
bool is_animated_gif(const Bytes& file) {
  const auto colours = [](unsigned flags) { return (flags & 0x80) != 0 ? 6 << (flags & 7) : 0; };
  int images = 0;
  for (std::size_t at = file.size() > 13 ? 13 + colours(file[10]) : 13;
       at + 10 < file.size() && file[at] != ';'; ++at) {
    if (file[at] == ',' && ++images == 2) return true;
    at += file[at] == ',' ? 11 + colours(file[at + 9]) : 2;
    while (at < file.size() && file[at] != 0) at += file[at] + 1;
  }
  return false;
}

std::string animation_format(const Path& path, const Bytes& head) {
  if (is_image_sequence(head) && !is_only_a_sequence(head)) return "mov";
  if (holds_at(head, 0, "GIF8")) return is_animated_gif(read_file(path, max_picture_file_bytes)) ? "gif" : "";
  if (holds_at(head, 8, "WEBPVP8X") && head.size() > 20 && (head[20] & 2) != 0) return "webp";
  return holds_at(head, 0, "\x89PNG") && text_of(head).find("acTL") < text_of(head).find("IDAT") ? "apng"
                                                                                                 : "";
}

std::string stamp_of(const Path& path) {
  return fmt::format("{} {}\n", std::filesystem::file_size(path),
                     std::filesystem::last_write_time(path).time_since_epoch().count());
}

Bytes next_png(const Context& context, Ffmpeg& ffmpeg) {
  Bytes png;
  ffmpeg.read(context, 8, png);
  for (bool has_ended = false; !has_ended;) {
    ffmpeg.read(context, 8, png);
    has_ended = text_of(png).ends_with("IEND");
    ffmpeg.read(context, std::size_t{4} + big_endian(png, png.size() - 8), png);
  }
  return png;
}

}  // namespace

bool is_animated(const Path& path) {
  return !animation_format(path, head_of_file(path)).empty();
}

std::shared_ptr<Footage> Footage::open(const Context& context, const std::string& name,
                                       std::int64_t most_frames) {
  const Bytes head = head_of_file(name);
  const std::string format = film_format(head) + animation_format(name, head);
  auto footage = std::make_shared<Footage>();
  if (std::error_code unknown; !std::filesystem::exists(name, unknown))
    footage->take_images(name, most_frames);
  if (format.empty()) return footage->count_ > 0 ? footage : nullptr;
  footage->stamp_ = stamp_of(name);
  format == "webp" ? footage->take_webp(name) : footage->take_film(context, name, format, most_frames);
  return footage;
}

void Footage::take_film(const Context& context, const Path& path, const std::string& format,
                        std::int64_t most_frames) {
  const std::string task = fmt::format("read the film '{}'", path.string());
  std::vector<std::string> probe = ffmpeg_input(format, path);
  // A decoder holds some frames back, and a file may have some that are not shown.
  probe.insert(probe.end(), {"-threads", "0", "-select_streams", "v:0", "-count_frames", "-read_intervals",
                             fmt::format("%+#{}", most_frames + 300), "-show_entries",
                             "stream=codec_name,width,height,avg_frame_rate,nb_read_frames", "-of",
                             "default=noprint_wrappers=1"});
  std::map<std::string, std::string> facts;
  for (const std::string& line : split(Ffmpeg("ffprobe", probe, task).finish(context), '\n'))
    facts[line.substr(0, line.find('='))] = line.substr(line.find('=') + 1);
  count_ = std::min(parse_integer(facts["nb_read_frames"]).value_or(0), most_frames);
  if (count_ == 0) fail(Fault::data, "cannot {}: it has no pictures", task);
  if (std::max(parse_integer(facts["width"]), parse_integer(facts["height"])) > max_picture_side)
    fail(Fault::usage, "cannot {}: a side may have at most {} pixels", task, max_picture_side);
  rate_ = facts["avg_frame_rate"].starts_with("0/") ? "" : facts["avg_frame_rate"];
  start_ = [=, codec = facts["codec_name"]](std::int64_t first) -> Reel {
    std::vector<std::string> words = ffmpeg_input(format, path);
    // Only these decoders give WebM's alpha.
    if (codec == "vp8" || codec == "vp9")
      words.insert(words.begin(), {"-c:v", codec == "vp8" ? "libvpx" : "libvpx-vp9"});
    words.insert(
        words.end(),
        {"-nostdin", "-map", "0:v:0", "-fps_mode", "passthrough", "-vf",
         fmt::format("select=gte(n\\,{}),scale=iw*sar:ih:flags=bicubic+accurate_rnd+full_chroma_int,setsar=1,"
                     "format=rgb24|rgba,setparams=color_primaries=unknown:color_trc=unknown",
                     first),
         "-c:v", "png", "-pred", "none", "-compression_level", "0", "-threads", "1", "-f", "image2pipe",
         "pipe:1"});
    return [ffmpeg = std::make_shared<Ffmpeg>("ffmpeg", words, task)](const Context& own) {
      return next_png(own, *ffmpeg);
    };
  };
}

// ffmpeg does not read these.
void Footage::take_webp(const Path& path) {
  const auto file = std::make_shared<const Bytes>(read_file(path, max_picture_file_bytes));
  // This refuses one that is damaged or too large.
  decode_picture({}, *file, path);
  const auto open_decoder = [file] {
    const WebPData data{file->data(), file->size()};
    return std::shared_ptr<WebPAnimDecoder>(WebPAnimDecoderNew(&data, nullptr), WebPAnimDecoderDelete);
  };
  const auto first_decoder = open_decoder();
  WebPAnimInfo info{};
  WebPAnimDecoderGetInfo(first_decoder.get(), &info);
  count_ = info.frame_count;
  std::int64_t milliseconds = 0;
  for (WebPIterator each{};
       WebPDemuxGetFrame(WebPAnimDecoderGetDemuxer(first_decoder.get()), each.frame_num + 1, &each) != 0;)
    milliseconds += each.duration;
  if (milliseconds > 0) rate_ = fmt::format("{}/{}", 1000 * count_, milliseconds);
  start_ = [=](std::int64_t first) -> Reel {
    return [=, decoder = open_decoder()](const Context& context) mutable {
      std::uint8_t* pixels = nullptr;
      int time = 0;
      for (std::int64_t left = std::exchange(first, 0); left >= 0; --left) {
        context.throw_if_stopped();
        if (WebPAnimDecoderGetNext(decoder.get(), &pixels, &time) == 0)
          fail_as_damaged(path, "WebP", "a frame does not decode");
      }
      Picture picture =
          Picture::blank(static_cast<int>(info.canvas_width), static_cast<int>(info.canvas_height), false);
      std::memcpy(picture.rgba.data(), pixels, picture.rgba.size());
      return encode_png(picture, Compression::none);
    };
  };
}

void Footage::take_images(const std::string& name, std::int64_t most_frames) {
  const std::optional<NumberedName> numbered = numbered_name(name);
  if (!numbered) return;
  const auto exists = [&](std::int64_t number) {
    return std::filesystem::is_regular_file(numbered->path_of(number));
  };
  std::int64_t start = 0;
  while (start < 10000 && !exists(start)) ++start;
  for (; count_ < most_frames && exists(start + count_); ++count_)
    stamp_ += stamp_of(numbered->path_of(start + count_));
  start_ = [=, each = *numbered](std::int64_t first) -> Reel {
    return [=](const Context& /*context*/) mutable {
      return read_file(each.path_of(start + first++), max_picture_file_bytes);
    };
  };
}

Bytes Footage::frame(const Context& context, std::int64_t number) {
  constexpr std::size_t most_idle_reels = 4;
  number %= count_;
  std::unique_lock lock(mutex_);
  // Winding on costs more for each frame than starting anew does.
  const auto near = std::ranges::find_if(reels_, [&](const auto& each) {
    return each.first <= number && (number - each.first) * 4 <= number + 32;
  });
  auto [next, reel] = near == reels_.end() ? std::pair(number, start_(number)) : *near;
  if (near != reels_.end()) reels_.erase(near);
  lock.unlock();
  for (; next < number; ++next) reel(context);
  Bytes picture = reel(context);
  lock.lock();
  if (number + 1 < count_) reels_.emplace(reels_.begin(), number + 1, std::move(reel));
  if (reels_.size() > most_idle_reels) reels_.pop_back();
  return picture;
}

}  // namespace whorl
