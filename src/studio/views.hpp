#pragma once

#include "store/store.hpp"
#include "studio/scene.hpp"

namespace whorl {

/// A picture for the page.
struct View {
  Bytes file;
  std::string media_type;
  /// Left, top, width and height, in the pixels of the view that was asked for.
  std::array<double, 4> place{};
};

/// A rough view may lose detail to be small. The profile is the image's, or empty for sRGB.
View encode_view(const Context& context, const PixelSource& image, const Bytes& profile, const Region& crop,
                 bool is_rough);

/// What the page looks at: patterns, or a store.
class Subject {
 public:
  virtual ~Subject() = default;
  /// The "camera" that a scene has by default, and its "settings" with the pinned ones filled in.
  [[nodiscard]] virtual Json frame(const Json& request) const = 0;
  [[nodiscard]] virtual View view(const Context& context, const Json& request) const = 0;
  /// The share that is done of what views may have to wait for.
  [[nodiscard]] virtual double readiness() const { return 1; }
};

std::unique_ptr<Subject> make_pattern_subject(const Uploads& uploads, const Device& device);

/// The stack at the camera's middle, as `whorl probe --json` gives it.
std::string probe_scene(const Json& request, const Uploads& uploads);

/// A finished store, whose pixels are the camera's units. Smaller copies of it are made in the background, in
/// temporary files.
std::unique_ptr<Subject> make_store_subject(const Context& context, const Store& store);

}  // namespace whorl
