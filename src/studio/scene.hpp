#pragma once

#include <nlohmann/json.hpp>

#include "patterns/planner.hpp"
#include "studio/uploads.hpp"

namespace whorl {

using Json = nlohmann::ordered_json;

/// A pattern as a page describes it: "settings", and "inputs", which has the ids of uploads by option.
struct Scene {
  Settings settings;
  GivenInputs given;

  /// Sets the size, and the options that point the image as the camera says.
  void aim(const Camera& camera, PixelSize size);
};

/// Refuses every option but those of `controls_of`, and a path for any.
Scene read_scene(const Json& request, const Uploads& uploads);

/// The options that a page may set.
Options controls_of(const Family& family);
Json describe_families();
Json describe_palettes();

/// What the page's controls show: the options that the user gave and those that are pinned, in the job's
/// spelling.
Settings control_settings(const OptionValues& given, const Job& job);

/// The uploads that a scene names, by id.
std::map<std::string, Upload> uploads_of(const Json& scene, const Uploads& uploads);

Camera read_camera(const Json& request);
Json describe_camera(const Camera& camera);

/// A request's "width" and "height", which are at most a large screen's.
PixelSize read_view_size(const Json& request);

}  // namespace whorl
