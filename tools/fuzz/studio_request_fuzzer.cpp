#include "studio/scene.hpp"
#include "studio/views.hpp"
#include "tools/fuzz/fuzzing.hpp"

namespace whorl {
namespace {

void try_view(const Json& request) {
  Uploads uploads;
  const std::string id = uploads.add({1, 2, 3});
  Scene scene = read_scene(request, uploads);
  // A request reaches files only as uploads.
  for (const AnyOption& option : pattern_options()) {
    if (!option.is_path()) continue;
    for (const std::string& name : OptionValues(scene.settings).items(option))
      require(name == id && scene.given.contains(name));
  }
  scene.aim(read_camera(request), read_view_size(request));
  canvas_of(scene.settings);
}

}  // namespace

void fuzz(const std::string& text) {
  try {
    is_accepted([&] { try_view(Json::parse(text)); });
  } catch (const Json::exception&) {
    // The server answers these with status 400.
    return;
  }
}

}  // namespace whorl
