#pragma once

#include <algorithm>

#include "base/draft.hpp"
#include "base/integer.hpp"
#include "codec/film/ffmpeg.hpp"
#include "deliver/delivery.hpp"

// A film is encoded in scenes, which ranks can share and a later run can keep, and these are joined without
// encoding.
namespace whorl {

enum class FilmCodec { usual, prores };

inline const Option fps_option{"fps",
                               text_value("RATE"),
                               "A film's frames a second",
                               {.usually = "the moving picture's, or 25", .role = Role::motion}};
inline const Option codec_option{
    "codec",
    choice_value<FilmCodec>({{"auto", FilmCodec::usual}, {"prores", FilmCodec::prores}}),
    "A .mov in ProRes 4444 is for editors, and keeps alpha",
    {.role = Role::motion}};

bool names_film(const Path& path);

struct Film {
  static constexpr std::int64_t frames_per_scene = 50;

  Output output;
  FilmCodec codec = FilmCodec::usual;
  std::string rate;
  std::int64_t frames = 0;
  /// As a JPEG's, from 1 to 100.
  int quality = 0;

  [[nodiscard]] std::int64_t scenes() const { return ceil_div(frames, frames_per_scene); }
  [[nodiscard]] std::int64_t frames_in(std::int64_t scene) const {
    return std::min(frames_per_scene, frames - scene * frames_per_scene);
  }
  /// Of a still that has the pixels which a frame needs.
  [[nodiscard]] Path still_name() const { return codec == FilmCodec::prores ? "frame.png" : "frame.jpg"; }
  [[nodiscard]] Path scene_path(const Path& folder, std::int64_t scene) const;
};

/// `usual_rate` may be empty.
Film read_film(const OptionValues& values, const Output& output, std::int64_t frames,
               const std::string& usual_rate);

/// Refuses one that its codec cannot hold.
void require_frame_size(const Film& film, PixelSize size);

/// Whether an earlier run has left it, with all its frames.
bool has_whole_scene(const Context& context, const Film& film, const Path& folder, std::int64_t scene);

/// Encodes one scene, which appears whole or not at all.
class SceneWriter {
 public:
  SceneWriter(Film film, const Path& path) : film_(std::move(film)), draft_(path) {}

  /// `still` is for the film's `still_name`.
  void add(const Context& context, const PixelSource& source, const Delivery& still);
  void finish(const Context& context);

 private:
  Film film_;
  Draft draft_;
  std::optional<Ffmpeg> ffmpeg_;
  PixelSize size_;
  Bytes pixels_;
  std::int64_t frames_ = 0;
};

/// Joins the scenes in the folder, and publishes the film.
void join_scenes(const Context& context, const Film& film, const Path& folder);

}  // namespace whorl
