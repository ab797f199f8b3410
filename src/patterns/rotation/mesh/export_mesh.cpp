#include "patterns/rotation/mesh/formats.hpp"

#include <algorithm>
#include <deque>

#include "base/bytes.hpp"
#include "base/error.hpp"
#include "base/users_files.hpp"
#include "job/canvas.hpp"
#include "job/output.hpp"
#include "job/record.hpp"
#include "patterns/rotation/prototile/framing.hpp"
#include "patterns/rotation/prototile/options.hpp"
#include "patterns/rotation/prototile/prototile_picture.hpp"

namespace whorl::rotation {
namespace {

const Option layers_option{
    "layers", integer_value("N", 1, 100000), "How many layers to keep, from the top", {.usual = "8"}};
const Option spacing_option{
    "spacing", text_value("H"), "The height between layers, where a tile is 2 wide", {.usual = "0.1"}};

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

double spacing_of(const OptionValues& values) {
  const std::string text = values.get(spacing_option);
  const auto spacing = Decimal::parse(text);
  if (!spacing || spacing->approximate() <= 0 || spacing->approximate() > 1000) {
    fail(Fault::usage, "--spacing is '{}'; use a number above 0 and up to 1000, such as 0.1", text);
  }
  return spacing->approximate();
}

/// The options as they were given, with the prototile's digest in place of its name.
std::string mesh_record(OptionValues values, const JobInputs& inputs) {
  for (const AnyOption& option : output_options("")) values.erase(option.name);
  return format_export_record("mesh", with_digests(values.as_text(), inputs));
}

void export_mesh(const Context& context, Team& team, const OptionValues& values, TextSink& /*out*/) {
  if (!team.leads()) return;
  const Output output = read_output(values, "pattern.gltf");
  const std::string format = extension_of(output.path);
  const std::string texture = companion_name(output.path, ".png");
  const std::string material = companion_name(output.path, ".mtl");
  std::optional<MeshWindow> window;
  Triangles mesh;
  std::string record;
  const Colour background = canvas_of(values).background;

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
      {".gltf", [&](TextSink& out) { write_gltf(out, mesh, record, false); }},
      {".glb", [&](TextSink& out) { write_gltf(out, mesh, record, true); }},
      {".obj", [&](TextSink& out) { write_obj(out, mesh, material, record); }},
      {".x3d", [&](TextSink& out) { write_x3d(out, mesh, texture, record); }},
      {".svg", [&](TextSink& out) { write_svg(out, *window, background, record); }}};
  if (!writers.contains(format)) {
    fail(Fault::usage, "cannot tell the format of '{}'; end the name in .gltf, .glb, .obj, .x3d or .svg",
         output.path.string());
  }
  files.emplace_back(output.path, writers.at(format));
  for (auto file = files.rbegin(); file != files.rend(); ++file) {
    require_no_input_among({file->first}, input_paths(values, {prototile_option}));
    require_writable_target(file->first, output.if_exists);
  }

  const double spacing = spacing_of(values);
  const auto layers = static_cast<int>(values.get(layers_option));
  OptionReader options(values, context);
  const Method method = options.get(method_option);
  Prototile prototile = read_prototile(options, adjusted(load_prototile(options).picture, options));
  record = mesh_record(values, options.inputs());
  const BlockRules rules(method, Mask::shape, Layers::visible);
  const Viewport view = choose_viewport(options, lattice_outline(rules), prototile.picture.width);
  window = mesh_window(context, view, std::move(prototile), layers);
  if (format != ".svg") mesh = triangles_of(*window, spacing);

  std::deque<Draft> drafts;
  for (const auto& [path, write] : files) write_draft(context, drafts.emplace_back(path), write);
  for (Draft& draft : drafts) draft.publish(output.if_exists);
  context.note(fmt::format("'{}' has {} tiles, in {} pieces", output.path.string(), window->tiles.size(),
                           window->faces.size()));
}

}  // namespace

FamilyCommand mesh_command() {
  const Options options = framing_options() + prototile_options() + canvas_options() +
                          in_group("The output", {layers_option, spacing_option}) +
                          output_options("NAME.gltf, .glb, .obj, .x3d or .svg");
  return {{.name = "mesh",
           .summary = "Writes a window as a 3D model or as SVG",
           .options = without(options, {mask_option, bits_option, compression_option, profile_option}),
           .examples = {"whorl mesh --method 5 --iterations 3 -o pattern.gltf",
                        "whorl mesh --size 1600x900 --tile-px 200 -o pattern.svg"}},
          export_mesh};
}

}  // namespace whorl::rotation
