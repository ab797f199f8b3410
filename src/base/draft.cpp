#include "base/draft.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <cstdlib>

#include "base/bytes.hpp"
#include "base/error.hpp"
#include "base/host.hpp"

namespace whorl {
namespace {

constexpr std::string_view draft_prefix = ".whorl-draft.";

/// Process ids mean something only on one host and in one PID namespace.
std::string local_prefix() {
  std::error_code none;
  const std::string link = std::filesystem::read_symlink("/proc/self/ns/pid", none).string();
  const std::size_t digits = link.find('[');
  const long space = digits == std::string::npos ? 0 : std::strtol(&link[digits + 1], nullptr, 10);
  return fmt::format("{}{}.{}.", draft_prefix, host_name(), space);
}

constexpr std::string_view large_mark = ".for-";
constexpr const char* guard_name = "guard";

std::string large_suffix(const Path& target) {
  return std::string(large_mark) + digest_of(bytes_of(target.filename().string()));
}

/// Some mounts keep locks to one node, so a free lock alone proves nothing.
bool is_abandoned_elsewhere(const Path& draft, const Path& target) {
  const std::string name = draft.filename().string();
  if (name.find(large_mark) == std::string::npos) return false;
  try {
    const auto idle = std::filesystem::file_time_type::clock::now() - std::filesystem::last_write_time(draft);
    return (name.ends_with(large_suffix(target)) || idle > std::chrono::hours(24)) &&
           guard(File(std::filesystem::is_directory(draft) ? draft / guard_name : draft, O_WRONLY));
  } catch (const std::exception&) {
    // It is gone already, or another user's.
    return false;
  }
}

[[noreturn]] void refuse_existing(const Path& target) {
  fail(Fault::usage, "'{}' already exists; add --overwrite to replace it, or choose another name",
       target.string());
}

}  // namespace

Draft::Draft(Path target) : target_(std::move(target)) {
  static std::atomic<int> serial;
  path_ = folder_of(target_) / fmt::format("{}{}.{}", local_prefix(), ::getpid(), serial++);
}

Draft::Draft(Path target, Large kind) : Draft(std::move(target)) {
  path_ += large_suffix(target_);
  if (kind == Large::folder) make_folder(path_, target_);
  guard_ = std::make_unique<File>(kind == Large::folder ? path_ / guard_name : path_,
                                  O_WRONLY | O_CREAT | O_TRUNC, target_);
  guard(*guard_);
}

Draft::~Draft() {
  // NFS cannot remove an open file.
  guard_.reset();
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

void move_into_place(const Path& from, const Path& target, IfExists if_exists) {
  if (if_exists == IfExists::refuse) {
    if (::renameat2(AT_FDCWD, from.c_str(), AT_FDCWD, target.c_str(), RENAME_NOREPLACE) == 0) return;
    // NFS and Lustre lack RENAME_NOREPLACE, so look before the plain rename.
    if (std::filesystem::exists(target)) refuse_existing(target);
  }
  if (::rename(from.c_str(), target.c_str()) != 0) throw file_error("write", target, errno);
}

void Draft::publish(IfExists if_exists) {
  move_into_place(path_, target_, if_exists);
}

void Draft::publish_durably() {
  File(path_, O_RDONLY, target_).sync();
  publish(IfExists::replace);
  File(folder_of(target_), O_RDONLY).sync();
}

void require_free_name(const Path& target, IfExists if_exists) {
  const auto status = std::filesystem::status(target);
  if (std::filesystem::exists(status)) {
    if (!std::filesystem::is_regular_file(status)) {
      fail(Fault::usage, "'{}' exists and is not a file; choose another name", target.string());
    }
    if (if_exists == IfExists::refuse) refuse_existing(target);
  }
}

void require_writable_target(const Path& target, IfExists if_exists) {
  require_free_name(target, if_exists);
  if (::access(folder_of(target).c_str(), W_OK | X_OK) != 0) throw file_error("write", target, errno);
  remove_abandoned_drafts(folder_of(target), target);
}

void write_file_durably(const Path& target, ByteView bytes) {
  Draft draft(target);
  File file(draft.path(), O_WRONLY | O_CREAT | O_TRUNC, target);
  file.write(bytes);
  file.close();
  draft.publish_durably();
}

void remove_at_once(const Path& folder) {
  const Draft bin(folder);
  if (::rename(folder.c_str(), bin.path().c_str()) != 0 && errno != ENOENT)
    throw file_error("replace", folder, errno);
}

void replace_folder(const Path& folder, const Path& replacement) {
  if (::renameat2(AT_FDCWD, replacement.c_str(), AT_FDCWD, folder.c_str(), RENAME_EXCHANGE) == 0)
    return remove_at_once(replacement);
  // NFS and Lustre cannot exchange names, so there the name is free for a moment.
  const Draft bin(folder);
  if (::rename(folder.c_str(), bin.path().c_str()) != 0 && errno != ENOENT)
    throw file_error("replace", folder, errno);
  if (::rename(replacement.c_str(), folder.c_str()) == 0) return;
  const int error = errno;
  ::rename(bin.path().c_str(), folder.c_str());
  throw file_error("write", folder, error);
}

bool guard(const File& file) {
  // No writer's own locks reach this byte.
  return file.lock(std::uint64_t{1} << 62, 1, false) != File::Lock::busy;
}

bool is_draft(const Path& path) {
  return path.filename().string().starts_with(draft_prefix);
}

std::vector<Path> drafts_in(const Path& folder) {
  std::vector<Path> drafts;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
    if (is_draft(entry)) drafts.push_back(entry.path());
  }
  return drafts;
}

bool has_died_here(const Path& draft) {
  const std::string prefix = local_prefix();
  const std::string name = draft.filename().string();
  return name.starts_with(prefix) &&
         ::kill(static_cast<pid_t>(std::strtol(&name[prefix.size()], nullptr, 10)), 0) != 0 && errno == ESRCH;
}

void remove_abandoned_drafts(const Path& folder, const Path& target) {
  std::error_code ignored;
  for (const Path& draft : drafts_in(folder)) {
    const bool is_local = draft.filename().string().starts_with(local_prefix());
    if (is_local ? has_died_here(draft) : is_abandoned_elsewhere(draft, target))
      std::filesystem::remove_all(draft, ignored);
  }
}

}  // namespace whorl
