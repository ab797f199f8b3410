#include "whorl/whorl.hpp"

#include "api/call.hpp"
#include "base/version.hpp"
#include "deliver/stitch.hpp"
#include "patterns/rotation/mesh/formats.hpp"
#include "patterns/rotation/table/tile_table.hpp"
#include "run/render.hpp"
#include "run/request.hpp"

namespace whorl {
namespace {

OptionValues with_output(OptionValues values, const Path& output) {
  values.set(output_option.name, output.string());
  return values;
}

void write_with(const Context& context, const FamilyCommand& writer, const OptionValues& values) {
  TextSink nothing([](const std::string& /*piece*/) {});
  call_alone(writer.command.options, values, [&](Team& team) { writer.run(context, team, values, nothing); });
}

}  // namespace

void stitch(const Context& context, const Path& store, const Path& output, const OptionValues& values) {
  call_alone(stitch_options(), values, [&](Team& team) {
    stitch_store(context, team, without_final_slash(store), with_output(values, output));
  });
}

void mesh(const Context& context, const Path& output, const OptionValues& values) {
  write_with(context, rotation::mesh_command(), with_output(values, output));
}

void render(const Path& output, const Settings& settings) {
  call_alone(render_options(), settings,
             [&](Team& team) { render_job(context_of(settings), team, {with_output(settings, output)}); });
}

void stitch(const Path& store, const Path& output, const Settings& settings) {
  stitch(context_of(settings), store, output, settings);
}

void tiles(const Path& output, const Settings& settings) {
  write_with(context_of(settings), rotation::tiles_command(), with_output(settings, output));
}

void mesh(const Path& output, const Settings& settings) {
  mesh(context_of(settings), output, settings);
}

std::string version() {
  return program_version();
}

}  // namespace whorl
