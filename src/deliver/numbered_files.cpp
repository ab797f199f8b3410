#include "deliver/numbered_files.hpp"

#include <fmt/format.h>

#include "deliver/read_record.hpp"
#include "job/record.hpp"
#include "store/verify.hpp"

namespace whorl {
namespace {

Settings place_in_series(const NumberedFiles& files, const Path& file) {
  return {{"file", file.filename()}, {"series", files.series().filename()}};
}

/// The files that are named like those of a series.
struct Namesakes {
  std::vector<Path> own;
  std::vector<Path> surplus;
  std::vector<Path> foreign;

  explicit Namesakes(const NumberedFiles& files) {
    for (const auto& [number, path] : files.present()) {
      const bool is_own =
          number >= files.first && number < files.first + files.count && files.path_of(number) == path;
      (is_own ? own : is_of_series(files, path) ? surplus : foreign).push_back(path);
    }
  }

  static bool is_of_series(const NumberedFiles& files, const Path& path) {
    std::string record;
    if (!std::filesystem::is_symlink(path)) problem_in([&] { record = read_record(path); });
    return !record.empty() && with_fields(record, place_in_series(files, path)) == with_fields(record, {});
  }
};

std::string first_and_count(const std::vector<Path>& paths) {
  return fmt::format("'{}'{}", paths.front().string(),
                     paths.size() > 1 ? fmt::format(" and {} more", paths.size() - 1) : "");
}

}  // namespace

std::string NumberedFiles::record_for(std::int64_t number, const std::string& record) const {
  return with_fields(record, place_in_series(*this, path_of(number)));
}

std::vector<Path> NumberedFiles::replaced() const {
  Namesakes namesakes(*this);
  namesakes.own.insert(namesakes.own.end(), namesakes.surplus.begin(), namesakes.surplus.end());
  return namesakes.own;
}

void check_numbered_files(const NumberedFiles& files, IfExists if_exists,
                          const std::function<bool(std::int64_t)>& is_kept) {
  require_writable_target(files.path_of(files.first), IfExists::replace);
  for (std::int64_t number = files.first; number < files.first + files.count; ++number) {
    if (is_kept && std::filesystem::exists(files.path_of(number)) && is_kept(number)) break;
    require_free_name(files.path_of(number), if_exists);
  }
  for (const Path& path : Namesakes(files).surplus) require_free_name(path, if_exists);
}

void remove_surplus_files(const Context& context, const NumberedFiles& files) {
  const Namesakes namesakes(files);
  for (const Path& path : namesakes.surplus) std::filesystem::remove(path);
  if (!namesakes.surplus.empty())
    context.note(fmt::format("removed {}, which an earlier run wrote in this series",
                             first_and_count(namesakes.surplus)));
  if (!namesakes.foreign.empty())
    context.note(
        fmt::format("left {}, which Whorl did not write in this series", first_and_count(namesakes.foreign)));
}

}  // namespace whorl
