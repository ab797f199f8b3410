#include "codec/film/film_reader.hpp"

#include <fcntl.h>

#include <algorithm>
#include <array>
#include <map>
#include <nlohmann/json.hpp>
#include <sstream>

#include "base/error.hpp"
#include "base/text.hpp"
#include "codec/film/ffmpeg.hpp"

namespace whorl {
namespace {

using Facts = nlohmann::json;

std::optional<double> number_among(const Facts& facts, std::initializer_list<const char*> keys) {
  for (const char* key : keys) {
    if (facts.contains(key)) return parse_number(facts[key].get<std::string>());
  }
  return std::nullopt;
}

/// Not a cover, a thumbnail or the still that stands for a sequence.
Facts main_stream(const Facts& streams) {
  const auto rank = [](const Facts& stream) {
    return std::pair(stream.value("/disposition/attached_pic"_json_pointer, 0) == 0,
                     stream.value("nb_frames", "") != "1");
  };
  return *std::max_element(streams.begin(), streams.end(),
                           [&](const Facts& a, const Facts& b) { return rank(a) < rank(b); });
}

/// A film that is not of high range is made for screens that show its samples as sRGB.
CodePoints colours_of_film(const Facts& stream) {
  const std::map<std::string, int> primaries = {{"bt470m", 4},    {"film", 8},      {"bt2020", 9},
                                                {"smpte431", 11}, {"smpte432", 12}, {"ebu3213", 22}};
  const std::map<std::string, int> transfers = {
      {"linear", 8}, {"smpte2084", 16}, {"smpte428", 17}, {"arib-std-b67", 18}};
  const auto code = [&](const std::map<std::string, int>& codes, const char* key, int usual) {
    const auto found = codes.find(stream.value(key, ""));
    return found == codes.end() ? usual : found->second;
  };
  return {code(primaries, "color_primaries", CodePoints().primaries),
          code(transfers, "color_transfer", CodePoints().transfer)};
}

/// As in EXIF, from the signs of the display matrix.
int orientation_of_film(const Facts& stream) {
  for (const Facts& side : stream.value("side_data_list", Facts::array())) {
    std::istringstream rows(side.value("displaymatrix", ""));
    std::string label;
    std::array<double, 5> matrix{};
    if (!(rows >> label >> matrix[0] >> matrix[1] >> matrix[2] >> label >> matrix[3] >> matrix[4])) continue;
    if (std::abs(matrix[0]) >= std::abs(matrix[1]))
      return matrix[0] > 0 ? (matrix[4] > 0 ? 1 : 4) : (matrix[4] > 0 ? 2 : 3);
    return matrix[1] > 0 ? (matrix[3] > 0 ? 5 : 6) : (matrix[3] > 0 ? 8 : 7);
  }
  return 0;
}

/// The filter that cuts to a QuickTime file's clean aperture, unless ffmpeg has done so, as it does from 7.1
/// on.
std::string cut_to_aperture(const Path& path) {
  const File file(path, O_RDONLY);
  const std::uint64_t end = std::filesystem::file_size(path);
  Bytes box(16);
  for (std::uint64_t at = 0, size = 8; size >= 8 && at + box.size() <= end && at + size > at; at += size) {
    file.read_at(at, box);
    size = big_endian(box, 0) == 1 ? std::uint64_t{big_endian(box, 8)} << 32 | big_endian(box, 12)
                                   : big_endian(box, 0);
    if (text_of(box).substr(4, 4) != "moov") continue;
    box.resize(std::min({size, end - at, std::uint64_t{1} << 26}));
    file.read_at(at, box);
    const std::size_t found =
        text_of(box).find(std::string_view("\0\0\0\x28"
                                           "clap",
                                           8));
    if (found == std::string::npos) break;
    const auto ratio = [&](std::size_t index) {
      const std::size_t place = found + 8 + 8 * index;
      return static_cast<std::int32_t>(big_endian(box, place)) /
             std::max(1.0 * big_endian(box, place + 4), 1.0);
    };
    if (ratio(0) < 1 || ratio(1) < 1) break;
    // The filter keeps its window inside the picture.
    return fmt::format("crop=min(iw\\,{:.0f}):min(ih\\,{:.0f}):(iw-ow)/2+{:.0f}:(ih-oh)/2+{:.0f},", ratio(0),
                       ratio(1), ratio(2), ratio(3));
  }
  return "";
}

/// What follows the choice of frames.
std::string filters_to_rgb(const Facts& stream, const Path& path, const std::string& format) {
  const std::string layout = stream.value("pix_fmt", "");
  const bool is_deep = layout.ends_with("le") || layout.ends_with("be");
  // Players take an untagged film of high definition for BT.709, and ffmpeg would not.
  const bool is_untagged_hd = stream.value("color_space", "unknown") == "unknown" &&
                              (stream.value("width", 0) >= 1280 || stream.value("height", 0) > 576);
  return fmt::format(
      "{}scale=iw*sar:ih:in_color_matrix={}:flags=bicubic+accurate_rnd+full_chroma_int,setsar=1,format={}",
      format == "mov" ? cut_to_aperture(path) : "", is_untagged_hd ? "bt709" : "auto",
      is_deep ? "rgba64be" : "rgba");
}

std::vector<double> seconds_of_frames(const Facts& frames, const Facts& stream) {
  const std::vector<std::string> rate = split(stream.value("avg_frame_rate", "0/0"), '/');
  const double stated = parse_number(rate.back()).value_or(0) / parse_number(rate.front()).value_or(0);
  std::vector<double> seconds;
  for (std::size_t at = 0; at < frames.size(); ++at) {
    const auto start_of = [&](std::size_t frame) {
      return frame < frames.size() ? number_among(frames[frame], {"best_effort_timestamp_time"}).value_or(NAN)
                                   : NAN;
    };
    double length = start_of(at + 1) - start_of(at);
    if (!(length > 0)) length = number_among(frames[at], {"duration_time", "pkt_duration_time"}).value_or(0);
    if (!(length > 0)) length = at > 0 ? seconds.back() : std::isnormal(stated) ? stated : 0.04;
    seconds.push_back(length);
  }
  return seconds;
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

/// All of a picture but its samples.
RawPicture meaning_of_samples(const Facts& stream, const Path& path, const std::string& format) {
  if (format == "apng") return decode_png(read_file(path, std::size_t{3} << 30), path, {});
  RawPicture meaning;
  meaning.orientation = orientation_of_film(stream);
  const CodePoints codes = colours_of_film(stream);
  if (codes.primaries != CodePoints().primaries || codes.transfer != CodePoints().transfer)
    meaning.hint_colours(codes);
  return meaning;
}

Animation::Reel film_reel(const std::vector<std::string>& words, const std::string& task,
                          const RawPicture& meaning) {
  return [=, ffmpeg = std::make_shared<Ffmpeg>("ffmpeg", words, task)](const Context& context) {
    RawPicture frame = decode_png(next_png(context, *ffmpeg), "a frame", {});
    // A profile that the film embeds comes with the frame.
    if (!meaning.profile.empty() || !meaning.hints.profile.empty()) frame.profile = meaning.profile;
    frame.orientation = meaning.orientation;
    frame.hints = {meaning.hints.profile, meaning.hints.orientation};
    return frame;
  };
}

}  // namespace

FilmFrames film_animation(const Context& context, const Path& path, const std::string& format,
                          std::int64_t most_frames) {
  const std::string task = fmt::format("read the film '{}'", path.string());
  std::string complaint;
  const auto probe = [&](const std::string& options, const char* list) {
    std::vector<std::string> words = ffmpeg_input(format, path);
    for (const std::string& word : split("-of json -threads 0 " + options, ' ')) words.push_back(word);
    Ffmpeg ffprobe("ffprobe", words, task);
    Facts found = Facts::parse(ffprobe.finish(context), nullptr, false);
    complaint = ffprobe.complaint();
    if (!found.contains(list) || found[list].empty())
      fail(Fault::data, "cannot {}: it has no pictures{}", task,
           complaint.empty() ? "" : "; ffmpeg says: " + complaint);
    return found[list];
  };
  const Facts stream = main_stream(probe("-select_streams v -show_streams", "streams"));
  require_picture_size(stream.value("width", 0), stream.value("height", 0), path);
  const int index = stream.value("index", 0);
  // A decoder holds some frames back, and a file may have some that are not shown.
  const Facts frames = probe(fmt::format("-select_streams {} -read_intervals %+#{} -show_entries "
                                         "frame=best_effort_timestamp_time,duration_time,pkt_duration_time",
                                         index, most_frames + 300),
                             "frames");
  RawPicture meaning = meaning_of_samples(stream, path, format);
  meaning.samples = {};
  FilmFrames film{{seconds_of_frames(frames, stream), nullptr, meaning.doubts},
                  stream.value("avg_frame_rate", "")};
  if (!complaint.empty())
    film.doubts.push_back(
        fmt::format("is damaged or was not copied whole, and {} frames are read; ffmpeg says: {}",
                    frames.size(), complaint.substr(complaint.find("] ") + 1)));
  // A change of size would otherwise build the filters anew, and start their count of frames again.
  std::vector<std::string> words = {"-nostdin", "-noautorotate", "-reinit_filter", "0"};
  // Only these decoders give WebM's alpha.
  if (const std::string codec = stream.value("codec_name", ""); codec == "vp8" || codec == "vp9")
    words.insert(words.end(), {"-c:v", codec == "vp8" ? "libvpx" : "libvpx-vp9"});
  std::ranges::copy(ffmpeg_input(format, path), std::back_inserter(words));
  const std::string order = stream.value("field_order", "");
  const std::string weaving = order.size() == 2 ? "bwdif=mode=send_frame:deint=interlaced," : "";
  film.start = [=, to_rgb = filters_to_rgb(stream, path, format)](std::int64_t first) {
    std::vector<std::string> all = words;
    std::ranges::copy(
        split(fmt::format("-map 0:{} -fps_mode passthrough -vf {}select=gte(n\\,{}),{} -c:v png -pred none "
                          "-compression_level 0 -threads 1 -f image2pipe pipe:1",
                          index, weaving, first, to_rgb),
              ' '),
        std::back_inserter(all));
    return film_reel(all, task, meaning);
  };
  return film;
}

}  // namespace whorl
