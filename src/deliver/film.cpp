#include "deliver/film.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "codec/colour_converter.hpp"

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
  const std::string codec = is_prores                      ? "prores_ks -profile:v 4444"
                            : container_of(film) == "webm" ? "libvpx-vp9 -crf 24 -b:v 0 -cpu-used 4 -row-mt 1"
                                                           : "libx264 -crf 18 -preset fast";
  // ffmpeg would take BT.601 by itself, and tag nothing.
  return split(
      fmt::format(
          "-f rawvideo -pixel_format {} -video_size {}x{} -framerate {} -i pipe:0 -vf "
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
  values.refuse(without(delivery_options(), {crop_option}) + vector_options(), "with a film");
  Film film{output, values.get(codec_option),
            replaced(values.given(fps_option).value_or(usual_rate.empty() ? "25" : usual_rate), " ", ""),
            frames};
  if (const double rate = frames_a_second(film.rate); !(rate >= 0.01 && rate <= 1000))
    fail(Fault::usage, "--fps is '{}'; use a number from 0.01 to 1000, or a fraction such as 30000/1001",
         film.rate);
  if (film.codec == FilmCodec::prores && container_of(film) != "mov")
    fail(Fault::usage, "ProRes goes into a QuickTime file; end the name in .mov");
  // It is refused before any work if ffmpeg is missing.
  Ffmpeg("ffmpeg", {"-version"}, task_of(film)).finish({});
  return film;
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
}

void SceneWriter::finish(const Context& context) {
  ffmpeg_.value().finish(context);
  draft_.publish_durably();
}

void join_scenes(const Context& context, const Film& film, const Path& folder) {
  std::string list;
  for (std::int64_t scene = 0; scene < film.scenes(); ++scene)
    list += fmt::format("file {}\nduration {:.6f}\n", film.scene_path("", scene).string(),
                        Film::frames_per_scene / frames_a_second(film.rate));
  write_file_durably(folder / "scenes.txt", bytes_of(list));
  Draft draft(folder / "film");
  std::vector<std::string> words = ffmpeg_input("concat", folder / "scenes.txt");
  if (container_of(film) != "webm") words.insert(words.end(), {"-movflags", "+faststart+write_colr"});
  words.insert(words.end(),
               {"-nostdin", "-c", "copy", "-f", container_of(film), "-y", "file:" + draft.path().string()});
  Ffmpeg("ffmpeg", words, task_of(film)).finish(context);
  draft.publish_durably();
  move_into_place(draft.target(), film.output.path, film.output.if_exists);
}

}  // namespace whorl
