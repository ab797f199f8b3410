#include "deliver/numbered_files.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "deliver/deliver.hpp"
#include "store/verify.hpp"

namespace whorl {
namespace {

std::vector<Path> surplus_files(const NumberedFiles& files) {
  const std::string before = files.before.filename();
  std::vector<Path> surplus;
  std::error_code unreadable;
  for (const auto& entry : std::filesystem::directory_iterator(folder_of(files.before), unreadable)) {
    const std::string name = entry.path().filename();
    if (!name.starts_with(before) || !name.substr(before.size()).ends_with(files.after)) continue;
    const std::string digits = name.substr(before.size(), name.size() - before.size() - files.after.size());
    const std::int64_t number = parse_integer(digits).value_or(-1);
    const bool is_own = number >= files.first && number < files.first + files.count &&
                        files.path_of(number).filename() == name;
    if (number < 0 || is_own || entry.is_symlink() || !entry.is_regular_file()) continue;
    std::string record;
    problem_in([&] { record = read_record(entry.path()); });
    if (record.find('"' + files.option + "\":") != std::string::npos)
      surplus.push_back(files.before.parent_path() / name);
  }
  return surplus;
}

}  // namespace

void check_numbered_files(const NumberedFiles& files, IfExists if_exists,
                          const std::function<bool(std::int64_t)>& is_kept) {
  require_writable_target(files.path_of(files.first), IfExists::replace);
  for (std::int64_t number = files.first; number < files.first + files.count; ++number) {
    if (is_kept && std::filesystem::exists(files.path_of(number)) && is_kept(number)) break;
    require_free_name(files.path_of(number), if_exists);
  }
  for (const Path& path : surplus_files(files)) require_free_name(path, if_exists);
}

void remove_surplus_files(const NumberedFiles& files) {
  for (const Path& path : surplus_files(files)) std::filesystem::remove(path);
}

}  // namespace whorl
