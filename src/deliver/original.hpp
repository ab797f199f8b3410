#pragma once

#include <map>

#include "image/shared_panes.hpp"
#include "image/vector_art.hpp"

namespace whorl {

/// What files are made of: a pattern, or a store. Its parts are made when they are first asked for.
class Original {
 public:
  virtual ~Original() = default;

  ImageShape shape;
  bool has_depths = false;
  /// It names the pixels, as far as a file's record does not.
  std::string identity;
  /// If it is known which of its panes are equal.
  std::shared_ptr<const SharedPanes> panes;

  /// These are null for a plan that has no device.
  virtual const PixelSource* image() = 0;
  virtual const PixelSource* depths() = 0;
  /// A smaller level of an image that has `panes`. The first call may make them know more levels.
  virtual std::shared_ptr<const PixelSource> level(int number) = 0;

  /// Null, or the same as a crop with far fewer pixels, which are still enough for a copy of that size.
  virtual std::shared_ptr<const PixelSource> for_a_copy(const Region& /*crop*/, PixelSize /*size*/) {
    return nullptr;
  }

  virtual std::map<std::string, Bytes> job_files() = 0;
  virtual VectorArt vector_art() { return {}; }
};

}  // namespace whorl
