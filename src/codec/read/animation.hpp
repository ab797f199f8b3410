#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "base/context.hpp"
#include "codec/read/raw_picture.hpp"

namespace whorl {

/// The frames of a file, each as a still's decoder would give it.
struct Animation {
  /// Gives each frame in turn.
  using Reel = std::function<RawPicture(const Context&)>;

  /// How long each frame shows.
  std::vector<double> seconds;
  /// A reel that starts at a frame.
  std::function<Reel(std::int64_t first)> start{};
  /// As `RawPicture::doubts`.
  std::vector<std::string> doubts{};

  /// For a format whose frames can only be reached one by one from the first.
  static std::function<Reel(std::int64_t first)> winding(const std::function<Reel()>& from_the_start);
};

using SharedBytes = std::shared_ptr<const Bytes>;

// Errors call the file `name`.
Animation webp_animation(const SharedBytes& file, const std::string& name);
Animation avif_animation(const SharedBytes& file, const std::string& name);
/// It needs ImageMagick only for the pixels, so this also tells whether a GIF moves.
Animation gif_animation(const SharedBytes& file, const std::string& name);

}  // namespace whorl
