// Times single stages, for tools/benchmark/table.py. Each command prints one rate.

#include <deque>

#include "base/bytes.hpp"
#include "base/error.hpp"
#include "base/host.hpp"
#include "base/pipeline.hpp"
#include "cluster/coordinator.hpp"
#include "cluster/launcher.hpp"
#include "device/painter.hpp"
#include "device/rank_devices.hpp"
#include "device/selection.hpp"
#include "patterns/planner.hpp"
#include "patterns/rotation/prototile/options.hpp"
#include "patterns/rotation/table/tile_table.hpp"
#include "tools/cli/command_line.hpp"

namespace whorl::rotation {
namespace {

int thread_count() {
  return static_cast<int>(allowed_cores().size());
}

Device chosen_device(const OptionValues& settings) {
  return Device(select_devices(list_devices(), settings.get(device_option)).front()).in({thread_count()});
}

/// The best of three runs on all cores. Kernels are compiled and memory is touched in the first.
double seconds_for(std::int64_t steps, const Producer& produce) {
  double best = 1e300;
  for (int run = 0; run < 3; ++run) {
    const double started = seconds_now();
    run_pipeline({thread_count()}, steps, produce, [](std::int64_t, const Packet&) {});
    best = std::min(best, seconds_now() - started);
  }
  return best;
}

double pixels_per_second(const PixelSource& source) {
  const PixelSize chunk_size = source.shape().chunk;
  const Pieces chunks(whole(source.shape().size),
                      {chunk_size.width * source.chunks_per_read(), chunk_size.height});
  std::vector<std::unique_ptr<PixelReader>> readers(thread_count());
  for (auto& reader : readers) reader = source.open_reader();
  return static_cast<double>(source.shape().size.area()) /
         seconds_for(chunks.count(),
                     [&](int thread, std::int64_t chunk, Packet&) { readers[thread]->read(chunks[chunk]); });
}

/// From indices to finished HDF5 chunks, with no compression and no disk.
double tiles_per_second(const Device& device, Method method) {
  const TileRange range = parse_tile_range(method, max_iterations, "1000000000000:1000268435456");
  const TilePlacer placer(device, method, range.iterations);
  std::deque<Queue> queues;
  std::vector<std::unique_ptr<TileEncoder>> encoders;
  for (int thread = 0; thread < thread_count(); ++thread) {
    queues.emplace_back(device);
    encoders.push_back(make_hdf5_encoder(range, Compression::none));
  }
  return static_cast<double>(range.count) /
         seconds_for(range.count / tiles_per_batch, [&](int thread, std::int64_t batch, Packet& packet) {
           encoders[thread]->encode(
               placer.place(queues[thread], range.part(batch * tiles_per_batch, tiles_per_batch)), packet);
         });
}

/// Units that take no time, asked for by 16 workers on each rank.
double units_per_second(Team& team) {
  const Units units{200000, 60, [](std::int64_t, std::int64_t) {}};
  const double started = seconds_now();
  run_units({}, team, units,
            std::vector<Worker>(16, [](const Context&, std::int64_t) { return UnitResult(); }));
  return static_cast<double>(units.count) / (seconds_now() - started);
}

double measure(Team& team, const std::string& stage, const OptionValues& settings) {
  if (stage == "units") return units_per_second(team);
  const Device device = chosen_device(settings);
  if (stage == "tiles") return tiles_per_second(device, settings.get(method_option));
  const Plan plan = plan_pattern(settings);
  return pixels_per_second(*plan.pattern->painter(device));
}

std::vector<Command> commands() {
  std::vector<Command> all;
  for (const auto& [name, summary] : Settings{{"raster", "Pixels a second, from the kernels to host memory"},
                                              {"tiles", "Tiles a second, before compression"},
                                              {"units", "Units a second that the coordinator serves"}}) {
    all.push_back({name,
                   summary,
                   std::nullopt,
                   false,
                   pattern_options() + Options{device_option},
                   {"whorl-rates " + name + " --method 5"}});
  }
  return all;
}

}  // namespace
}  // namespace whorl::rotation

int main(int argc, char** argv) {
  using namespace whorl;
  using namespace whorl::rotation;
  const std::unique_ptr<Team> team = join_team(launch_of_this_process());
  try {
    const Invocation call =
        parse_command_line({"whorl-rates", "Times single stages", commands()}, {argv + 1, argv + argc});
    const std::string text =
        call.text.empty() ? fmt::format("{:.0f}\n", measure(*team, call.command, call.values)) : call.text;
    if (team->leads()) print_result(text);
    return team->conclude({}, 0);
  } catch (...) {
    return team->conclude({}, report_current_error("whorl-rates"));
  }
}
