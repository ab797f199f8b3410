#include "deliver/film.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "codec/colour_converter.hpp"
#include "store/verify.hpp"

namespace whorl {
namespace {

double frames_a_second(const std::string& rate) {
  const std::vector<std::string> parts = split(rate, '/');
  return parts.size() > 2 ? 0
                          : parse_number(parts.front()).value_or(0) /
                                (parts.size() == 2 ? parse_number(parts.back()).value_or(0) : 1);
}

std::string container_of(const Film& film) {
  return extension_of(film.output.path).substr(1);
}

std::string task_of(const Film& film) {
  return fmt::format("write the film '{}'", film.output.path.string());
}

std::vector<std::string> encoding_of(const Film& film, const ImageShape& shape) {
  const bool is_prores = film.codec == FilmCodec::prores;
  // The usual quality is x264's 18, at which few can see a loss. VP9's scale is a third longer.
  const double loss = 18 + (92 - film.quality) * (film.quality > 92 ? 1.5 : 0.32);
  const std::string codec =
      is_prores ? "prores_ks -profile:v 4444"
      : container_of(film) == "webm"
          ? fmt::format("libvpx-vp9 -crf {:.0f} -b:v 0 -cpu-used 4 -row-mt 1", loss * 4 / 3)
          : fmt::format("libx264 -crf {:.1f} -preset fast", loss);
  // ffmpeg would take BT.601 by itself, and tag nothing.
  return split(
      fmt::format(
          "-xerror -f rawvideo -pixel_format {} -video_size {}x{} -framerate {} -i pipe:0 -vf "
          "scale=out_color_matrix=bt709:out_range=tv:flags=bicubic+accurate_rnd,format={},setsar=1,setparams="
          "color_primaries=bt709:color_trc=bt709:colorspace=bt709 "
          "-color_primaries bt709 -color_trc bt709 -colorspace bt709 -color_range tv -c:v {} -f {} -y",
          std::array{"rgb24", "rgba", "rgb48le", "rgba64le"}[shape.channels - 3 + (shape.bits == 16 ? 2 : 0)],
          shape.size.width, shape.size.height, film.rate,
          !is_prores          ? "yuv420p"
          : shape.has_alpha() ? "yuva444p10le"
                              : "yuv444p10le",
          codec, container_of(film)),
      ' ');
}

/// On a full disk, ffmpeg may end well and leave a file that is cut short.
bool holds_frames(const Context& context, const Film& film, const Path& path, std::int64_t frames) {
  std::vector<std::string> words = ffmpeg_input(container_of(film) == "webm" ? "matroska" : "mov", path);
  words.insert(words.end(),
               {"-count_packets", "-show_entries", "stream=nb_read_packets", "-of", "default=nw=1:nk=1"});
  Ffmpeg probe("ffprobe", words, task_of(film));
  std::string count;
  return !problem_in([&] { count = probe.finish(context); }) && probe.complaint().empty() &&
         parse_integer(trimmed(count)) == frames;
}

void finish_file(const Context& context, const Film& film, Ffmpeg& ffmpeg, Draft& draft,
                 std::int64_t frames) {
  ffmpeg.finish(context);
  if (!holds_frames(context, film, draft.path(), frames))
    fail(Fault::data, "cannot {}: ffmpeg did not write all of it{}; check that the disk has room",
         task_of(film), ffmpeg.complaint().empty() ? "" : ", and says: " + ffmpeg.complaint());
  draft.publish_durably();
}

}  // namespace

bool names_film(const Path& path) {
  const std::string extension = extension_of(path);
  return extension == ".mp4" || extension == ".webm" || extension == ".mov";
}

Path Film::scene_path(const Path& folder, std::int64_t scene) const {
  return folder / fmt::format("{}.{}", scene, container_of(*this));
}

Film read_film(const OptionValues& values, const Output& output, std::int64_t frames,
               const std::string& usual_rate) {
  values.without_optional().refuse(
      without(delivery_options(), {crop_option, quality_option}) + vector_options(), "with a film");
  Film film{output, values.get(codec_option),
            replaced(values.given(fps_option).value_or(usual_rate.empty() ? "25" : usual_rate), " ", ""),
            frames, static_cast<int>(values.get(quality_option))};
  if (film.codec == FilmCodec::prores) values.refuse({quality_option}, "with ProRes, which has one");
  if (const double rate = frames_a_second(film.rate); !(rate >= 0.01 && rate <= 1000))
    fail(Fault::usage, "--fps is '{}'; use a number from 0.01 to 1000, or a fraction such as 30000/1001",
         film.rate);
  if (film.codec == FilmCodec::prores && container_of(film) != "mov")
    fail(Fault::usage, "ProRes goes into a QuickTime file; end the name in .mov");
  // It is refused before any work if ffmpeg is missing.
  Ffmpeg("ffmpeg", {"-version"}, task_of(film)).finish({});
  return film;
}

void require_frame_size(const Film& film, PixelSize size) {
  if (std::min(size.width, size.height) < 2 || std::max(size.width, size.height) > 16384)
    fail(Fault::usage, "a side of a film has 2 to 16384 pixels, and these frames are {}x{}; change --size",
         size.width, size.height);
  // Those of H.264's level 6.2, its largest.
  constexpr std::int64_t most_macroblocks = 139264;
  if (film.codec == FilmCodec::usual && container_of(film) != "webm" &&
      ceil_div(size.width & ~1, 16) * ceil_div(size.height & ~1, 16) > most_macroblocks)
    fail(Fault::usage,
         "H.264 holds frames of up to 8192x4352 or as many pixels, and these are {}x{}; write NAME.webm, or "
         "NAME.mov with --codec prores",
         size.width, size.height);
}

bool has_whole_scene(const Context& context, const Film& film, const Path& folder, std::int64_t scene) {
  const Path path = film.scene_path(folder, scene);
  return is_present(path) && holds_frames(context, film, path, film.frames_in(scene));
}

void SceneWriter::add(const Context& context, const PixelSource& source, const Delivery& still) {
  ImageShape shape = still.shape;
  if (film_.codec != FilmCodec::prores) shape.size = {shape.size.width & ~1, shape.size.height & ~1};
  if (!ffmpeg_) {
    std::vector<std::string> words = encoding_of(film_, shape);
    words.push_back("file:" + draft_.path().string());
    ffmpeg_.emplace("ffmpeg", words, task_of(film_));
    size_ = shape.size;
  }
  if (shape.size != size_) fail(Fault::usage, "a film's frames have one size, and these do not; add --size");
  const ColourConverter converter(source.shape(), still.shape, still.colours, context);
  const auto converted = converter.applied_to(source);
  copy_region(*converted->open_reader(), converted->shape(),
              {still.crop.x, still.crop.y, size_.width, size_.height}, pixels_);
  ffmpeg_.value().write(context, ByteView(pixels_).first(size_.area() * shape.pixel_bytes()));
  ++frames_;
}

void SceneWriter::finish(const Context& context) {
  finish_file(context, film_, ffmpeg_.value(), draft_, frames_);
}

void join_scenes(const Context& context, const Film& film, const Path& folder) {
  std::string list;
  for (std::int64_t scene = 0; scene < film.scenes(); ++scene)
    list += fmt::format("file {}\nduration {:.6f}\n", film.scene_path("", scene).string(),
                        Film::frames_per_scene / frames_a_second(film.rate));
  write_file_durably(folder / "scenes.txt", bytes_of(list));
  Draft draft(folder / "film");
  // ffmpeg takes the list's path for a URL, in which # and ? have meanings. So it runs in the folder.
  std::vector<std::string> words = ffmpeg_input("concat", "scenes.txt");
  if (container_of(film) != "webm") words.insert(words.end(), {"-movflags", "+faststart+write_colr"});
  words.insert(words.end(), {"-nostdin", "-xerror", "-c", "copy", "-f", container_of(film), "-y",
                             "file:" + draft.path().filename().string()});
  Ffmpeg ffmpeg("ffmpeg", words, task_of(film), folder);
  finish_file(context, film, ffmpeg, draft, film.frames);
  move_into_place(draft.target(), film.output.path, film.output.if_exists);
}

}  // namespace whorl
