#include "tools/cli/reports.hpp"

#include <fcntl.h>

#include "base/error.hpp"

#include "base/text.hpp"
#include "codec/read/decode_picture.hpp"
#include "codec/read/picture_formats.hpp"
#include "deliver/read_record.hpp"
#include "deliver/work_folder.hpp"
#include "image/recolour.hpp"
#include "store/heartbeat.hpp"
#include "store/verify.hpp"
#include "tools/cli/print_json.hpp"

namespace whorl {
namespace {

std::string info_line(std::string_view name, const std::string& value) {
  return fmt::format("{:<13} {}\n", name, replaced(fmt::format("{}", value), "\n", "; "));
}

std::string describe_image(const ImageShape& shape) {
  return fmt::format("{}x{} {}{}", shape.size.width, shape.size.height,
                     shape.is_cmyk       ? "CMYK"
                     : shape.has_alpha() ? "RGBA"
                                         : "RGB",
                     shape.bits == 16 ? ", 16 bits" : "");
}

Json json_of(const Pulse& pulse) {
  return {{"host", pulse.host},
          {"slurm_job", pulse.slurm_job.empty() ? Json() : Json(pulse.slurm_job)},
          {"ranks", pulse.ranks},
          {"last_heard", pulse.heard},
          {"pixels_per_second", pulse.pixels_per_second},
          {"seconds_left", pulse.is_running && pulse.pixels_per_second > 0
                               ? Json(pulse.pixels_left / pulse.pixels_per_second)
                               : Json()}};
}

std::string describe_run(const std::optional<Pulse>& pulse) {
  if (!pulse) return "not running";
  const std::string who =
      fmt::format("{} {} from {}{}", pulse->ranks, pulse->ranks == 1 ? "rank" : "ranks", pulse->host,
                  pulse->slurm_job.empty() ? "" : ", Slurm job " + pulse->slurm_job);
  if (!pulse->is_running)
    return fmt::format("dead, last heard of at {} ({})", format_time(pulse->heard), who);
  if (pulse->pixels_per_second <= 0) return fmt::format("running, with no shard drawn yet ({})", who);
  return fmt::format("running, {}px/s, {} left ({})", format_amount(pulse->pixels_per_second),
                     format_duration(pulse->pixels_left / pulse->pixels_per_second), who);
}

/// For a picture that Whorl did not write.
void print_colours(const Path& path, bool as_json) {
  const Picture picture = decode_picture({}, read_file(path, max_picture_file_bytes), path.string()).picture;
  Json colours = Json::array();
  std::string text = info_line("picture", fmt::format("{}x{} pixels", picture.width, picture.height));
  for (const auto& [colour, share] : main_colours(picture)) {
    colours.push_back({{"color", format_background(colour)}, {"share", share}});
    text += info_line(format_background(colour), fmt::format("{:.1f}%", 100 * share));
  }
  as_json ? print_json({{"width", picture.width}, {"height", picture.height}, {"colors", colours}})
          : print_result(text);
}

void print_record(const Path& path, bool as_json) {
  Bytes head(telling_bytes);
  head.resize(File(path, O_RDONLY).read(head));
  if (find_picture_format(head) && problem_in([&] { read_record(path); }))
    return print_colours(path, as_json);
  const Json record = Json::parse(read_record(path));
  if (as_json) return print_json(record);
  std::string text =
      info_line("file", "made by Whorl " + record.at("version").get<std::string>() +
                            (record.contains("commit") ? "+" : "") + record.value("commit", ""));
  if (record.contains("command")) {
    text += info_line("command", record.at("command"));
  } else {
    const ImageShape shape{{record.at("width"), record.at("height")},
                           record.at("channels"),
                           {},
                           record.at("bits"),
                           record.at("cmyk")};
    text += info_line("image",
                      fmt::format("{}, {:g} dpi", describe_image(shape), record.at("dpi").get<double>()));
  }
  for (const char* part : {"job", "output"}) {
    for (const auto& [name, value] : record.value(part, Settings{})) text += info_line(name, value);
  }
  print_result(text);
}

/// Says nothing, and returns false, if no work on the output waits, or if an older file outlives dead work.
bool print_work_on(const Path& output, bool as_json) {
  const Path folder = WorkFolder::path_for(output);
  const std::optional<Pulse> pulse = last_pulse(folder);
  const bool is_running = pulse && pulse->is_running;
  if (!is_present(folder) || (is_present(output) && !is_running)) return false;
  const std::uint64_t bytes = folder_bytes(folder);
  as_json
      ? print_json({{"complete", false},
                    {"bytes", bytes},
                    {"running", is_running},
                    {"run", pulse ? json_of(*pulse) : Json()}})
      : print_result(info_line("state", "unfinished") + info_line("run", describe_run(pulse)) +
                     info_line("on disk", fmt::format("{} in '{}'", format_bytes(bytes), folder.string())));
  return true;
}

}  // namespace

void print_info(const Path& folder, bool as_json) {
  if (print_work_on(folder, as_json)) return;
  if (std::filesystem::is_regular_file(folder)) return print_record(folder, as_json);
  if (std::filesystem::is_regular_file(folder / "zarr.json"))
    return print_record(folder / "zarr.json", as_json);
  const Store store = open_store(folder);
  const Manifest& manifest = store.manifest;
  const ImageShape& shape = manifest.shape;
  const std::int64_t shards = manifest.shards().count();
  const auto [present, truncated, last_write] = take_census(store);
  const bool complete = present == shards && truncated == 0 && is_present(store.index_path());
  const std::uint64_t bytes = folder_bytes(folder);
  const std::optional<Pulse> pulse = complete ? std::nullopt : last_pulse(folder);
  if (as_json) {
    const std::vector<std::string> build = split(manifest.version, '+');
    return print_json({{"format", manifest.format()},
                       {"version", build.front()},
                       {"commit", build.size() > 1 ? build.back() : ""},
                       {"complete", complete},
                       {"width", shape.size.width},
                       {"height", shape.size.height},
                       {"channels", shape.channels},
                       {"bits", shape.bits},
                       {"shards", shards},
                       {"shards_present", present},
                       {"compression", name_of(manifest.compression)},
                       {"bytes", bytes},
                       {"shards_truncated", truncated},
                       {"last_write", last_write > 0 ? Json(last_write) : Json()},
                       {"running", pulse && pulse->is_running},
                       {"run", pulse ? json_of(*pulse) : Json()},
                       {"job", manifest.job}});
  }
  std::string text;
  const auto line = [&](std::string_view name, const std::string& value) { text += info_line(name, value); };
  line("store", fmt::format("format {}, made by Whorl {}", manifest.format(), manifest.version));
  line("state",
       fmt::format("{}, {} of {} shards{}",
                   complete        ? "complete"
                   : truncated > 0 ? "damaged"
                                   : "unfinished",
                   present, shards, truncated > 0 ? fmt::format(", {} of them truncated", truncated) : ""));
  if (!complete) line("run", describe_run(pulse));
  if (last_write > 0)
    line("last write", fmt::format("{}, {} ago", format_time(last_write),
                                   format_duration(std::difftime(std::time(nullptr), last_write))));
  line("image", describe_image(shape));
  line("on disk", fmt::format("{}, compression {}", format_bytes(bytes), name_of(manifest.compression)));
  for (const auto& [name, value] : manifest.job) line(name, value);
  print_result(text);
}

void print_verdict(const Context& context, Ranks& ranks, const Path& folder, bool as_json) {
  Store store;
  agree(ranks, [&] { store = open_store(folder); });
  const std::int64_t shards = store.manifest.shards().count();
  std::vector<std::string> problems;
  {
    Progress progress(context, "verify", static_cast<double>(store.manifest.stored_shape().size.area()),
                      "px");
    problems = store_problems(ranks, store, progress);
  }
  if (!ranks.leads()) return;
  if (as_json) {
    print_json({{"sound", problems.empty()}, {"shards", shards}, {"problems", problems}});
  } else if (problems.empty()) {
    const Pieces chunks(whole(store.manifest.stored_shape().size), store.manifest.stored_shape().chunk);
    print_result(
        fmt::format("'{}' is sound: {} chunks in {} shards\n", folder.string(), chunks.count(), shards));
  } else {
    print_result(join(problems, "\n") + "\n");
  }
  if (problems.empty()) return;
  fail_with_damage(
      store, fmt::format("found {} {}", problems.size(), problems.size() == 1 ? "problem" : "problems"));
}

}  // namespace whorl
