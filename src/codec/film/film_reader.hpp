#pragma once

#include "base/files.hpp"
#include "codec/read/animation.hpp"

namespace whorl {

struct FilmFrames : Animation {
  /// What the file states as its frames a second, such as "30000/1001".
  std::string stated_rate;
};

/// Reads a file of one of ffmpeg's formats, at least as far as `most_frames`. ffmpeg only decodes and gives
/// RGB. What the samples mean, and which way is up, is left to the handling of stills, as its versions differ
/// in that.
FilmFrames film_animation(const Context& context, const Path& path, const std::string& format,
                          std::int64_t most_frames);

}  // namespace whorl
