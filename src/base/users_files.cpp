#include "base/users_files.hpp"

#include <sys/stat.h>

#include <map>
#include <optional>

#include "base/draft.hpp"
#include "base/error.hpp"

namespace whorl {
namespace {

using FileId = std::pair<dev_t, ino_t>;

std::optional<FileId> id_of_file(const Path& path) {
  struct stat status {};
  return ::stat(path.c_str(), &status) == 0 ? std::optional(FileId(status.st_dev, status.st_ino))
                                            : std::nullopt;
}

/// As a link where the file system has those, for a user's file may be large.
void duplicate(const Path& from, const Path& to) {
  namespace fs = std::filesystem;
  const fs::file_status status = fs::symlink_status(from);
  if (fs::is_directory(status)) {
    fs::create_directory(to, from);
    for (const auto& entry : fs::directory_iterator(from)) duplicate(entry, to / entry.path().filename());
    return;
  }
  std::error_code no_link;
  fs::create_hard_link(from, to, no_link);
  if (no_link) fs::copy(from, to, fs::copy_options::copy_symlinks);
}

}  // namespace

void require_no_input_among(const std::vector<Path>& outputs, const std::vector<Path>& inputs) {
  std::map<FileId, Path> read;
  for (const Path& input : inputs) {
    if (const auto id = id_of_file(input)) read.emplace(*id, input);
  }
  for (const Path& output : outputs) {
    if (const auto id = id_of_file(output); id && read.contains(*id))
      fail(Fault::usage, "the output would replace '{}', which this job reads; choose another name",
           read.at(*id).string());
  }
}

std::vector<Path> foreign_files_in(const Path& folder, const IsOwnName& is_own) {
  std::vector<Path> foreign;
  for (std::filesystem::recursive_directory_iterator entry(folder), end; entry != end; ++entry) {
    const Path name = entry->path().lexically_relative(folder);
    const bool is_left_over = is_draft(name);
    if (!is_left_over && is_own(name.string() + (entry->is_directory() ? "/" : ""))) continue;
    entry.disable_recursion_pending();
    if (!is_left_over) foreign.push_back(name);
  }
  return foreign;
}

void keep_foreign_files(const Context& context, const Path& folder, const Path& replacement,
                        const IsOwnName& is_own) {
  if (!std::filesystem::is_directory(folder)) return;
  try {
    for (const Path& name : foreign_files_in(folder, is_own)) {
      Path kept = name;
      while (std::filesystem::exists(std::filesystem::symlink_status(replacement / kept))) kept += ".kept";
      std::filesystem::create_directories((replacement / kept).parent_path());
      duplicate(folder / name, replacement / kept);
      context.note(fmt::format("'{}' is not Whorl's, and stays{}", (folder / name).string(),
                               kept == name ? "" : fmt::format(" as '{}'", kept.filename().string())));
    }
  } catch (const std::filesystem::filesystem_error& error) {
    // A twin of this job may be replacing the folder too.
    if (error.code() != std::errc::no_such_file_or_directory)
      throw file_error("keep", error.path1(), error.code().value());
  }
}

}  // namespace whorl
