#include "codec/film/footage.hpp"

#include <fcntl.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "base/error.hpp"
#include "base/text.hpp"
#include "codec/film/film_reader.hpp"
#include "codec/read/decode_picture.hpp"
#include "codec/read/picture_formats.hpp"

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
  if (holds_at(head, 8, "AVI ")) return "avi";
  // A camcorder puts four bytes of time before each packet of a transport stream.
  for (const std::size_t lead : {0, 4}) {
    const auto starts_packet = [&](std::size_t packet) {
      return holds_at(head, lead + packet * (188 + lead), "G");
    };
    if (std::ranges::all_of(std::array<std::size_t, 5>{0, 1, 2, 3, 4}, starts_packet)) return "mpegts";
  }
  using namespace std::string_view_literals;
  for (const auto& [signature, format] : {std::pair{"\x1a\x45\xdf\xa3"sv, "matroska"},
                                          {"OggS"sv, "ogg"},
                                          {"\0\0\1\xba"sv, "mpeg"},
                                          {"\x06\x0e\x2b\x34\x02\x05"sv, "mxf"},
                                          {"\x1f\x07\0"sv, "dv"},
                                          {"\x30\x26\xb2\x75"sv, "asf"}}) {
    if (holds_at(head, 0, signature)) return format;
  }
  return "";
}

SharedBytes whole_file(const Path& path) {
  return std::make_shared<const Bytes>(read_file(path, max_picture_file_bytes));
}

std::string animation_format(const Path& path, const Bytes& head) {
  if (is_image_sequence(head) && !is_only_a_sequence(head))
    return find_picture_format(head).value_or(PictureFormat{}).decode == decode_avif ? "avif" : "mov";
  if (holds_at(head, 0, "GIF8")) return gif_animation(whole_file(path), path).seconds.size() > 1 ? "gif" : "";
  if (holds_at(head, 8, "WEBPVP8X") && head.size() > 20 && (head[20] & 2) != 0) return "webp";
  return holds_at(head, 0, "\x89PNG") && text_of(head).find("acTL") < text_of(head).find("IDAT") ? "apng"
                                                                                                 : "";
}

std::string stamp_of(const Path& path) {
  return fmt::format("{} {}\n", std::filesystem::file_size(path),
                     std::filesystem::last_write_time(path).time_since_epoch().count());
}

/// The length of a frame at an even rate, on which these start as nearly as may be.
double even_step(std::vector<double> seconds) {
  std::int64_t milliseconds = 0;
  for (const double each : seconds) {
    const bool is_whole = std::abs(each * 1000 - std::round(each * 1000)) < 0.01;
    milliseconds = std::gcd(milliseconds, is_whole ? std::llround(each * 1000) : 1);
  }
  // An animation counts in hundredths, while a film's clock only rounds to thousandths.
  if (milliseconds >= 10) return static_cast<double>(milliseconds) / 1000;
  std::ranges::sort(seconds);
  const double shortest = seconds[seconds.size() / 10];
  const auto longer = std::ranges::upper_bound(seconds, 1.5 * shortest);
  return std::max(
      std::accumulate(seconds.begin(), longer, 0.0) / static_cast<double>(longer - seconds.begin()),
      1.0 / 240);
}

}  // namespace

bool is_animated(const Path& path) {
  return !animation_format(path, head_of_file(path)).empty();
}

std::shared_ptr<Footage> Footage::open(const Context& context, const std::string& name,
                                       std::int64_t most_frames, Pace pace) {
  const Bytes head = head_of_file(name);
  const std::string format = film_format(head) + animation_format(name, head);
  auto footage = std::make_shared<Footage>();
  if (std::error_code unknown; !std::filesystem::exists(name, unknown)) {
    if (const std::optional<NumberedName> numbered = numbered_name(name))
      footage->take_images(*numbered, most_frames);
  }
  if (format.empty()) return footage->count() > 0 ? footage : nullptr;
  footage->stamp_ = stamp_of(name);
  const std::map<std::string, decltype(&gif_animation)> own_readers = {
      {"gif", gif_animation}, {"webp", webp_animation}, {"avif", avif_animation}};
  const FilmFrames frames = own_readers.contains(format)
                                ? FilmFrames{own_readers.at(format)(whole_file(name), name), ""}
                                : film_animation(context, name, format, most_frames);
  footage->animation_ = static_cast<const Animation&>(frames);
  for (const std::string& doubt : frames.doubts)
    footage->warnings_.push_back(fmt::format("'{}' {}", name, doubt));
  footage->order_.resize(std::min(std::ssize(frames.seconds), most_frames));
  std::iota(footage->order_.begin(), footage->order_.end(), 0);
  if (pace == Pace::timed) footage->keep_timing(frames.stated_rate, most_frames);
  return footage;
}

void Footage::keep_timing(const std::string& stated_rate, std::int64_t most_frames) {
  const std::vector<double>& seconds = animation_.seconds;
  double step = even_step(seconds);
  // No player shows a film of fewer frames.
  step /= std::ceil(step);
  const std::vector<std::string> parts = split(stated_rate, '/');
  const double stated = parse_number(parts.back()).value_or(0) / parse_number(parts.front()).value_or(0);
  const double whole_rate = std::round(1 / step);
  if (std::abs(stated / step - 1) < 0.02) {
    rate_ = stated_rate;
    step = stated;
  } else if (std::abs(whole_rate * step - 1) < 0.005) {
    rate_ = fmt::format("{}", whole_rate);
    step = 1 / whole_rate;
  } else {
    rate_ = fmt::format("1000000/{}", std::llround(step * 1e6));
  }
  order_.clear();
  double end = 0;
  for (std::int64_t frame = 0; frame < std::ssize(seconds); ++frame) {
    end += seconds[frame];
    order_.resize(
        std::clamp<std::int64_t>(std::llround(end / step), std::max<std::int64_t>(count(), 1), most_frames),
        frame);
  }
}

void Footage::take_images(const NumberedName& name, std::int64_t most_frames) {
  std::int64_t last = -1;
  std::vector<std::int64_t> gaps;
  for (const auto& [number, path] : name.present()) {
    if (path != name.path_of(number) || count() == most_frames) continue;
    if (last >= 0 && number > last + 1) gaps.push_back(last + 1);
    last = number;
    order_.push_back(count());
    images_.push_back(path);
    stamp_ += stamp_of(path);
  }
  if (!gaps.empty())
    warnings_.push_back(fmt::format(
        "'{}' is missing{}, and the next image takes its place", name.path_of(gaps.front()).string(),
        gaps.size() > 1 ? fmt::format(" (the first of {} gaps)", gaps.size()) : ""));
}

Bytes Footage::frame(const Context& context, std::int64_t number) {
  constexpr std::size_t most_idle_reels = 4;
  const std::int64_t wanted = order_[number % count()];
  if (!images_.empty()) return read_file(images_[wanted], max_picture_file_bytes);
  std::unique_lock lock(mutex_);
  // Winding on costs more for each frame than starting anew does.
  const auto near = std::ranges::find_if(idle_reels_, [&](const WoundReel& each) {
    return each.next <= wanted + 1 && (wanted - each.next) * 4 <= wanted + 32;
  });
  WoundReel own = near == idle_reels_.end() ? WoundReel{wanted, animation_.start(wanted)} : std::move(*near);
  if (near != idle_reels_.end()) idle_reels_.erase(near);
  lock.unlock();
  for (; own.next <= wanted; ++own.next) {
    const RawPicture picture = own.reel(context);
    if (own.next == wanted) own.last = portable_copy(picture);
  }
  Bytes picture = own.last;
  lock.lock();
  idle_reels_.insert(idle_reels_.begin(), std::move(own));
  if (idle_reels_.size() > most_idle_reels) idle_reels_.pop_back();
  return picture;
}

}  // namespace whorl
