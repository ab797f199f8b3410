#include "patterns/rotation/table/tile_table.hpp"

#include <fcntl.h>

#include <deque>

#include "base/context.hpp"
#include "base/error.hpp"
#include "base/shared_file.hpp"
#include "cluster/coordinator.hpp"
#include "cluster/preflight.hpp"
#include "device/rank_devices.hpp"
#include "job/output.hpp"
#include "patterns/rotation/prototile/options.hpp"

namespace whorl::rotation {
namespace {

const Option range_option{
    "range", text_value("A:B"), "The tiles with A <= index < B, of any size", {.usually = "all"}};

struct TableJob {
  TileRange range;
  Output output;

  [[nodiscard]] bool is_csv() const { return extension_of(output.path) == ".csv"; }
  [[nodiscard]] std::int64_t batches() const { return ceil_div(range.count, tiles_per_batch); }
  [[nodiscard]] TileRange batch(std::int64_t index) const {
    return range.part(index * tiles_per_batch, tiles_per_batch);
  }
  [[nodiscard]] std::int64_t batches_per_unit() const {
    return std::max<std::int64_t>(16, ceil_div(batches(), 4096));
  }
  [[nodiscard]] std::int64_t unit_end(std::int64_t unit) const {
    return std::min((unit + 1) * batches_per_unit(), batches());
  }

  [[nodiscard]] std::unique_ptr<TileTableWriter> open_writer(const Draft& draft) const {
    return is_csv() ? make_csv_writer(draft.path(), output.path)
                    : make_hdf5_writer(draft.path(), output.path, range, output.compression);
  }
};

TileRange read_range(const OptionValues& values) {
  OptionReader options(values);
  return parse_tile_range(options.get(method_option), required_iterations(options),
                          values.given(range_option));
}

TableJob read_job(const OptionValues& values) {
  TableJob job{read_range(values), read_output(values, "tiles.csv")};
  const std::string extension = extension_of(job.output.path);
  if (extension != ".csv" && extension != ".h5" && extension != ".hdf5") {
    fail(Fault::usage, "cannot tell the format of '{}'; end the name in .csv or .h5",
         job.output.path.string());
  }
  return job;
}

/// Turns batches into packets on one device.
class BatchMaker {
 public:
  BatchMaker(const TableJob& job, const Device& device)
      : context_(device.context()), job_(job), placer_(device, job.range.method, job.range.iterations) {
    for (int thread = 0; thread < context_.threads; ++thread) {
      queues_.emplace_back(device);
      encoders_.push_back(job.is_csv() ? make_csv_encoder()
                                       : make_hdf5_encoder(job.range, job.output.compression));
    }
  }

  /// The consumer's steps count from `first`.
  void make(std::int64_t first, std::int64_t end, const Consumer& consume) {
    run_pipeline(
        context_, end - first,
        [&](int thread, std::int64_t step, Packet& packet) {
          encoders_[thread]->encode(placer_.place(queues_[thread], job_.batch(first + step)), packet);
        },
        consume);
  }

  /// The table's size, judged from its first batch, whose numbers are the shortest.
  std::uint64_t estimate_bytes() {
    std::uint64_t bytes = 0;
    make(0, 1, [&](std::int64_t /*step*/, const Packet& packet) {
      for (const Bytes& block : packet.blocks) bytes += block.size();
    });
    return bytes * job_.batches();
  }

 private:
  Context context_;
  TableJob job_;
  TilePlacer placer_;
  std::deque<Queue> queues_;
  std::vector<std::unique_ptr<TileEncoder>> encoders_;
};

void write_alone(const Context& context, const RankDevices& devices, const TableJob& job) {
  BatchMaker maker(job, devices.open_first(context));
  require_free_space(folder_of(job.output.path), maker.estimate_bytes());
  Draft draft(job.output.path);
  const auto writer = job.open_writer(draft);
  Progress progress(context, "tiles", static_cast<double>(job.range.count), "tiles");
  maker.make(0, job.batches(), [&](std::int64_t batch, const Packet& packet) {
    writer->append(packet);
    progress.advance(static_cast<double>(job.batch(batch).count));
  });
  writer->close();
  draft.publish(job.output.if_exists);
  progress.finish();
}

Worker part_writer(const RankDevices& devices, const DeviceInfo& device, const TableJob& job,
                   const Path& parts) {
  return [=, maker = std::shared_ptr<BatchMaker>()](const Context& context, std::int64_t unit) mutable {
    if (!maker) maker = std::make_shared<BatchMaker>(job, devices.open(context, device));
    if (unit == 0) require_free_space(parts, maker->estimate_bytes());
    Draft draft(parts / std::to_string(unit));
    File file(draft.path(), O_WRONLY | O_CREAT | O_TRUNC, job.output.path);
    maker->make(unit * job.batches_per_unit(), job.unit_end(unit),
                [&](std::int64_t /*step*/, const Packet& packet) { write_packet(file, packet); });
    file.close();
    draft.publish(IfExists::replace);
    return UnitResult();
  };
}

void join_parts(const Context& context, const TableJob& job, const Path& parts, std::int64_t units) {
  Draft draft(job.output.path);
  const auto writer = job.open_writer(draft);
  Packet packet;
  for (std::int64_t unit = 0; unit < units; ++unit) {
    File file(parts / std::to_string(unit), O_RDONLY);
    for (std::int64_t batch = unit * job.batches_per_unit(); batch < job.unit_end(unit); ++batch) {
      context.throw_if_stopped();
      read_packet(file, packet);
      writer->append(packet);
    }
    std::filesystem::remove(file.name());
  }
  writer->close();
  draft.publish(job.output.if_exists);
}

/// A unit is a range of indices. Workers leave its packets in a file, and rank 0 joins the files.
void write_together(const Context& context, Team& team, const RankDevices& devices, const TableJob& job) {
  const Draft own_parts(job.output.path);
  const Path parts = folder_of(job.output.path) / broadcast(team, [&] {
                       std::filesystem::create_directory(own_parts.path());
                       return own_parts.path().filename().string();
                     });
  std::vector<Worker> workers;
  workers.reserve(devices.all.size());
  for (const DeviceInfo& device : devices.all) workers.push_back(part_writer(devices, device, job, parts));

  Progress progress(context, "tiles", static_cast<double>(job.range.count), "tiles");
  const std::int64_t unit_tiles = job.batches_per_unit() * tiles_per_batch;
  const Units units{
      ceil_div(job.range.count, unit_tiles), devices.choice.patience,
      [&](std::int64_t unit, std::int64_t /*kept*/) {
        progress.advance(static_cast<double>(job.range.part(unit * unit_tiles, unit_tiles).count));
      }};
  run_units(context, team, units, std::move(workers));
  if (!team.leads()) return;
  join_parts(context, job, parts, units.count);
  progress.finish();
}

void list_tiles(const Context& context, Team& team, const OptionValues& values, TextSink& /*out*/) {
  TableJob job;
  DeviceChoice choice;
  agree(team, [&] {
    job = read_job(values);
    choice = read_device_choice(values);
    if (team.leads()) require_writable_target(job.output.path, job.output.if_exists);
  });
  Settings shared = job.range.settings();
  shared.insert({{"output", job.output.path.filename().string()},
                 {"compression", std::string(name_of(job.output.compression))}});
  require_same_settings(team, shared);
  require_shared_folder(team, folder_of(job.output.path));
  const RankDevices devices = assign_devices(context, team, choice);
  devices.is_alone(team) ? write_alone(context, devices, job) : write_together(context, team, devices, job);
}

}  // namespace

TileTable table_of_tiles(const Context& context, const OptionValues& values) {
  constexpr std::int64_t most_tiles = std::int64_t{1} << 28;
  const TileRange range = read_range(values);
  if (range.count > most_tiles) {
    fail(Fault::usage,
         "that is {} tiles, and a table in memory holds {}; take them in parts, or write a file", range.count,
         most_tiles);
  }
  const Device device = lone_device(context, read_device_choice(values));
  const TilePlacer placer(device, range.method, range.iterations);
  Queue queue(device);
  const Offset pitch = lattice_pitch(range.method);
  TileTable table{range.first.text(), pitch.x, pitch.y, {}, {}, {}};
  for (std::int64_t done = 0; done < range.count; done += tiles_per_batch) {
    context.throw_if_stopped();
    const TileBatch batch = placer.place(queue, range.part(done, tiles_per_batch));
    table.columns.insert(table.columns.end(), batch.columns, batch.columns + batch.range.count);
    table.rows.insert(table.rows.end(), batch.rows, batch.rows + batch.range.count);
    table.rotations.insert(table.rotations.end(), batch.rotations, batch.rotations + batch.range.count);
  }
  return table;
}

FamilyCommand tiles_command() {
  return {{.name = "tiles",
           .summary = "Lists tile transforms",
           .options = Options{method_option, iterations_option, range_option} +
                      output_options("NAME.csv or NAME.h5") + device_options(),
           .examples = {"whorl tiles --method 3 --iterations 8 -o tiles.csv",
                        "whorl tiles --method 5 --iterations 60 --range 1000000:9000000 -o tiles.h5"}},
          list_tiles};
}

}  // namespace whorl::rotation
