#include "store/verify.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <algorithm>
#include "base/bytes.hpp"
#include "base/error.hpp"
#include "base/pipeline.hpp"
#include "base/text.hpp"
#include "store/index.hpp"
#include "store/shard.hpp"

namespace whorl {
namespace {

Bytes checked_file(const Path& path, const std::string& digest) {
  if (!is_present(path)) fail(Fault::data, "'{}' is missing", path.string());
  Bytes content = read_file(path, std::size_t{3} << 30);
  if (digest_of(content) != digest) fail(Fault::data, "'{}' is altered", path.string());
  return content;
}

/// Empty if the store has no such file.
Bytes checked_job_file(Store store, const std::string& name) {
  std::erase_if(store.manifest.files, [&](const auto& file) { return file.first != name; });
  return checked_job_files(store)[name];
}

}  // namespace

std::optional<std::string> problem_in(const std::function<void()>& check) {
  try {
    check();
  } catch (const Error& error) {
    if (error.fault() != Fault::data) throw;
    return error.what();
  }
  return std::nullopt;
}

std::vector<std::string> shard_problems(const Context& context, const Store& store, std::int64_t shard) {
  std::vector<std::string> problems;
  Bytes encoded;
  for (const Content content : store.manifest.contents()) {
    std::optional<ShardReader> reader;
    if (const auto problem = problem_in([&] { reader.emplace(store, shard, content); })) return {*problem};
    for (std::int64_t chunk = 0; chunk < reader->chunks().count(); ++chunk) {
      context.throw_if_stopped();
      const auto problem = problem_in([&] { reader->read_encoded(chunk, encoded); });
      // A damaged chunk table gives the same words for every chunk.
      if (problem && (problems.empty() || problems.back() != *problem)) problems.push_back(*problem);
    }
  }
  return problems;
}

std::vector<std::string> store_problems(Ranks& ranks, const Store& store, Progress& progress) {
  const Context& context = progress.context();
  const Pieces shards = store.manifest.shards();
  // Lines start with their shard's number, for sorting. None holds a zero byte.
  std::string own;
  agree(ranks, [&] {
    const auto shard_of = [&](std::int64_t step) { return step * ranks.size() + ranks.rank(); };
    run_pipeline(
        context, ceil_div(shards.count() - ranks.rank(), ranks.size()),
        [&](int /*thread*/, std::int64_t step, Packet& packet) {
          packet.blocks.clear();
          for (const std::string& line : shard_problems(context, store, shard_of(step)))
            packet.blocks.emplace_back(line.begin(), line.end());
        },
        [&](std::int64_t step, const Packet& packet) {
          for (const Bytes& line : packet.blocks)
            own += fmt::format("{:08}{}{}", shard_of(step), text_of(line), '\0');
          progress.advance(static_cast<double>(shards[shard_of(step)].area()) * ranks.size());
        });
  });
  const std::string all = join(ranks.all_gather(own), "");
  if (!ranks.leads()) return {};
  std::vector<std::string> problems;
  for (std::size_t at = 0; at < all.size(); at += problems.back().size() + 1) problems.emplace_back(&all[at]);
  std::stable_sort(problems.begin(), problems.end(),
                   [](const std::string& a, const std::string& b) { return a.compare(0, 8, b, 0, 8) < 0; });
  for (std::string& line : problems) line.erase(0, 8);
  if (const auto problem = problem_in([&] { check_index(store); })) problems.push_back(*problem);
  for (const auto& file : store.manifest.files) {
    const auto problem =
        problem_in([&] { checked_file(store.folder / Path(file.first).filename(), file.second); });
    if (problem) problems.push_back(*problem);
  }
  return problems;
}

void require_finished(const Store& store) {
  std::vector<std::string> problems;
  const std::vector<bool> present = store.presence_of_shards();
  for (std::int64_t shard = 0; shard < std::ssize(present); ++shard) {
    if (!present[shard]) {
      problems.push_back(fmt::format("'{}' is missing", store.shard_path(shard).string()));
    } else if (!store.manifest.has_numbered_folders()) {
      if (const auto problem = problem_in([&] { ShardReader(store, shard, Content::image); }))
        problems.push_back(*problem);
    }
  }
  if (problems.size() > 1) {
    fail_with_damage(store, fmt::format("{}, and {} more of {} shards are missing or damaged", problems[0],
                                        problems.size() - 1, store.manifest.shards().count()));
  }
  const auto problem = problems.empty() ? problem_in([&] { check_index(store); }) : problems[0];
  if (problem) fail_with_damage(store, *problem);
}

void require_shards_in(const Store& store, const Region& region) {
  const std::vector<bool> present = store.presence_of_shards();
  const Pieces parts(region, store.manifest.shard);
  for (std::int64_t part = 0; part < parts.count(); ++part) {
    const std::int64_t shard = store.manifest.shards().index_at(parts[part].x, parts[part].y);
    if (!present[shard])
      fail_with_damage(store, fmt::format("'{}' is missing", store.shard_path(shard).string()));
  }
}

ShardCensus take_census(const Store& store) {
  // In HDF5's superblock of version 3.
  constexpr std::uint64_t place_of_length = 28;
  ShardCensus census;
  const std::vector<bool> present = store.presence_of_shards();
  for (std::int64_t shard = 0; shard < std::ssize(present); ++shard) {
    if (!present[shard]) continue;
    ++census.present;
    struct stat status {};
    std::uint64_t length = 0;
    const auto problem = problem_in([&] {
      const File file(store.shard_path(shard), O_RDONLY);
      ::fstat(file.descriptor(), &status);
      file.read_at(place_of_length, {reinterpret_cast<std::uint8_t*>(&length), sizeof length});
    });
    census.truncated += problem || static_cast<std::uint64_t>(status.st_size) < length ? 1 : 0;
    census.last_write = std::max(census.last_write, status.st_mtime);
  }
  return census;
}

std::map<std::string, Bytes> checked_job_files(const Store& store) {
  std::map<std::string, Bytes> files;
  for (const auto& file : store.manifest.files) {
    const Path name = Path(file.first).filename();
    const auto problem =
        problem_in([&] { files[name.string()] = checked_file(store.folder / name, file.second); });
    if (problem) fail_with_damage(store, *problem);
  }
  return files;
}

Bytes checked_profile(const Store& store) {
  return checked_job_file(store, profile_file_name);
}

SharedPanes checked_panes(const Store& store) {
  return parse_pane_table(text_of(checked_job_file(store, pane_table_name)));
}

void fail_with_damage(const Store& store, const std::string& problem) {
  fail(Fault::data, "{}; to finish or mend the store, run: whorl render {} -o {}", problem,
       shell_quoted((store.folder / "job.toml").string()), shell_quoted(store.folder.string()));
}

}  // namespace whorl
