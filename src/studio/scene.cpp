#include "studio/scene.hpp"

#include "base/decimal.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "image/palette.hpp"
#include "job/canvas.hpp"

namespace whorl {
namespace {

constexpr std::int64_t max_view_side = 8192;
constexpr std::size_t max_inputs_of_an_option = 10000;

const char* kind_of(const AnyOption& option) {
  if (option.look != Look::plain) return option.look == Look::colour ? "colour" : "palette";
  return std::array{"flag", "integer", "number", "choice", "text", "path"}.at(
      static_cast<int>(option.type.kind));
}

/// Wider ranges, such as a seed's, only guard the arithmetic.
std::array<double, 2> slider_span(const AnyOption& option) {
  if (option.span[0] < option.span[1] || option.type.most > (option.type.least > 0 ? 1e9 : 1e3))
    return option.span;
  return {static_cast<double>(option.type.least), static_cast<double>(option.type.most)};
}

}  // namespace

void Scene::aim(const Camera& camera, PixelSize size) {
  settings.merge(family_of(settings).aim(camera, size));
  settings.emplace(size_option.name, fmt::format("{}x{}", size.width, size.height));
}

Options controls_of(const Family& family) {
  Options controls = family.options;
  std::erase_if(controls, [](const AnyOption& option) {
    return option.role == Role::view || option.control == Control::hidden;
  });
  controls.push_back(background_option);
  return controls;
}

Scene read_scene(const Json& request, const Uploads& uploads) {
  Scene scene{request.at("settings").get<Settings>(), {}};
  const Options controls = controls_of(family_of(scene.settings));
  for (const auto& entry : scene.settings) {
    if (entry.first != pattern_option().name && find_option(controls, entry.first).is_path())
      fail(Fault::usage, "a page may not name a file for '{}'; upload it", entry.first);
  }
  for (const auto& [name, ids] :
       request.at("inputs").get<std::map<std::string, std::vector<std::string>>>()) {
    const AnyOption& option = find_option(controls, name);
    if (!option.is_path() || ids.empty() || ids.size() > (option.is_list ? max_inputs_of_an_option : 1))
      fail(Fault::usage, "'{}' does not take {} files", name, ids.size());
    for (const std::string& id : ids) scene.given[id] = *uploads.find(id);
    scene.settings[name] = join(ids, "\n");
  }
  return scene;
}

Json describe_families() {
  Json all = Json::array();
  for (const Family& family : families()) {
    Json controls = Json::array();
    for (const AnyOption& option : controls_of(family)) {
      controls.push_back(
          {{"name", option.name},
           {"form", option.type.form},
           {"help", option.description()},
           {"kind", kind_of(option)},
           {"span", slider_span(option)},
           {"choices", option.suggestions.empty() ? option.type.choices : option.suggestions},
           {"usual", option.default_text()},
           {"range", {static_cast<double>(option.type.least), static_cast<double>(option.type.most)}},
           {"isFile", option.is_path()},
           {"startsAnew", option.control == Control::starts_anew},
           {"isList", option.is_list}});
    }
    all.push_back({{"name", family.name},
                   {"controls", controls},
                   {"picture", family.edits_picture ? family.picture_option : ""},
                   {"takes", family.picture_option},
                   {"script", family.page_script},
                   {"moves", !family.motion.empty()},
                   {"hasStacks", family.probe != nullptr}});
  }
  return all;
}

Json describe_palettes() {
  Json all;
  for (const std::string& name : palette_names()) {
    const Palette palette(name, "palette");
    for (int step = 0; step <= 8; ++step) all[name].push_back(format_background(palette.at(step / 8.0)));
  }
  return all;
}

Settings control_settings(const OptionValues& given, const Job& job) {
  const Family& family = family_of(job.settings);
  Settings chosen = {{pattern_option().name, family.name}};
  for (const AnyOption& option : controls_of(family)) {
    const bool is_wanted = given.has(option) || option.control == Control::pinned;
    if (is_wanted && job.settings.contains(option.name)) {
      chosen[option.name] = job.settings.at(option.name);
    } else if (given.is_set(option) && !option.is_path()) {
      chosen[option.name] = given.given(option).value();
    }
  }

  return chosen;
}

std::map<std::string, Upload> uploads_of(const Json& scene, const Uploads& uploads) {
  std::map<std::string, Upload> all;
  for (const Json& ids : scene.at("inputs")) {
    for (const std::string& id : ids.get<std::vector<std::string>>()) all[id] = uploads.find(id);
  }
  return all;
}

Camera read_camera(const Json& request) {
  const Json& given = request.at("camera");
  Camera camera{given.at("x"), given.at("y"), given.at("scale")};
  const auto is_sound = [](const std::string& text) {
    const auto number = Decimal::parse(text);
    return text.size() < 200 && number && std::abs(number->approximate()) < 1e100;
  };
  if (!is_sound(camera.x) || !is_sound(camera.y) || !(camera.scale > 1e-30 && camera.scale < 1e30))
    fail(Fault::usage, "the view is too far out; press 0 to see the whole pattern");
  return camera;
}

Json describe_camera(const Camera& camera) {
  return {{"x", camera.x}, {"y", camera.y}, {"scale", camera.scale}};
}

PixelSize read_view_size(const Json& request) {
  const auto side = [&](const char* name) {
    const double pixels = request.at(name);
    if (!(pixels >= 1 && pixels <= max_view_side))
      fail(Fault::usage, "a view's {} may be 1 to {} pixels; export a larger one", name, max_view_side);
    return static_cast<std::int64_t>(pixels);
  };
  return {side("width"), side("height")};
}

}  // namespace whorl
