#include "mesh/export_mesh.hpp"

#include <algorithm>
#include <deque>

#include "base/checksum.hpp"
#include "base/error.hpp"
#include "job/canvas.hpp"
#include "job/output.hpp"
#include "job/record.hpp"
#include "mesh/formats.hpp"
#include "scene/framing.hpp"
#include "scene/input_picture.hpp"
#include "scene/pattern_settings.hpp"

namespace whorl {
namespace {

/// The name of a file beside `path`, which every format can spell without escapes.
std::string companion_name(const Path& path, std::string_view ending) {
  const std::string own = path.filename().string();
  std::string name = own;
  std::replace_if(
      name.begin(), name.end(), [](unsigned char c) { return std::isalnum(c) == 0 && c != '.' && c != '-'; },
      '_');
  if (name.starts_with('-')) name[0] = '_';
  // Two names must not become one.
  if (name != own) name += "." + digest_of(bytes_of(own)).substr(0, 6);
  return name.append(ending);
}

double spacing_of(const Settings& settings) {
  const std::string text = setting(settings, "spacing").value_or("0.1");
  const auto spacing = Decimal::parse(text);
  if (!spacing || spacing->approximate() <= 0 || spacing->approximate() > 1000) {
    fail(Fault::usage, "--spacing is '{}'; use a number above 0 and up to 1000, such as 0.1", text);
  }
  return spacing->approximate();
}

/// The options as they were given, with the prototile's digest in place of its name.
std::string mesh_record(const Settings& settings, JobInput prototile) {
  Job job;
  job.settings = settings;
  for (const Option& option : output_options("")) job.settings.erase(option.name);
  job.inputs["prototile"].push_back(std::move(prototile));
  Settings record = job.identity();
  // That numbers the ways of drawing pixels, and a mesh has none.
  record.erase("renderer");
  return format_export_record("mesh", record);
}

}  // namespace

const Options& mesh_options() {
  static const Options options = [] {
    Options all =
        scene_options() + canvas_options() +
        Options{{"layers", "N", "How many layers to keep, from the top (default: 8)"},
                {"spacing", "H", "The height between layers, where a tile is 2 wide (default: 0.1)"}} +
        output_options("NAME.gltf, .glb, .obj, .x3d or .svg");
    std::erase_if(all, [](const Option& option) {
      return option.name == "mask" || option.name == "bits" || option.name == "compression" ||
             option.name == "profile";
    });
    return all;
  }();
  return options;
}

void export_mesh(const Settings& settings) {
  const Output output = read_output(settings, "pattern.gltf");
  const std::string format = extension_of(output.path);
  const std::string texture = companion_name(output.path, ".png");
  const std::string material = companion_name(output.path, ".mtl");
  std::optional<MeshWindow> window;
  Triangles mesh;
  std::string record;
  const Colour background = canvas_of(settings).background;

  std::vector<std::pair<Path, std::function<void(TextSink&)>>> files;
  if (format == ".obj" || format == ".x3d") {
    files.emplace_back(output.path.parent_path() / texture,
                       [&](TextSink& out) { out.print("{}", text_of(mesh.png)); });
  }
  if (format == ".obj") {
    files.emplace_back(output.path.parent_path() / material,
                       [&](TextSink& out) { write_mtl(out, mesh, texture); });
  }
  const std::map<std::string, std::function<void(TextSink&)>> writers = {
      {".gltf", [&](TextSink& out) { write_gltf(out, mesh, record); }},
      {".glb", [&](TextSink& out) { write_glb(out, mesh, record); }},
      {".obj", [&](TextSink& out) { write_obj(out, mesh, material, record); }},
      {".x3d", [&](TextSink& out) { write_x3d(out, mesh, texture, record); }},
      {".svg", [&](TextSink& out) { write_svg(out, *window, background, record); }}};
  if (!writers.contains(format)) {
    fail(Fault::usage, "cannot tell the format of '{}'; end the name in .gltf, .glb, .obj, .x3d or .svg",
         output.path.string());
  }
  files.emplace_back(output.path, writers.at(format));
  for (auto file = files.rbegin(); file != files.rend(); ++file)
    require_writable_target(file->first, output.if_exists);

  const double spacing = spacing_of(settings);
  const auto layers = static_cast<int>(integer_setting(settings, "layers", 1, 100000).value_or(8));
  InputPicture input = load_prototile(settings);
  record = mesh_record(settings, std::move(input.file));
  Prototile prototile =
      place_in_box(placed(std::move(input.picture), settings), method_of(settings), fit_of(settings));
  const BlockRules rules(method_of(settings), Mask::shape, Layers::visible);
  const Viewport view = choose_viewport(settings, lattice_outline(rules), prototile.picture.width);
  window = mesh_window(view, std::move(prototile), layers);
  if (format != ".svg") mesh = triangles_of(*window, spacing);

  std::deque<Draft> drafts;
  for (const auto& [path, write] : files) fill_draft(drafts.emplace_back(path), write);
  for (Draft& draft : drafts) draft.publish(output.if_exists);
  tell(output, fmt::format("'{}' has {} tiles, in {} pieces", output.path.string(), window->tiles.size(),
                           window->faces.size()));
}

}  // namespace whorl
