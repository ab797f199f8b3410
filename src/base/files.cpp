#include "base/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cctype>
#include <cerrno>
#include <system_error>
#include <utility>

#include "base/error.hpp"
#include "base/text.hpp"

namespace whorl {
namespace {

std::string_view remedy_for(int error_number) {
  switch (error_number) {
    case ENOSPC:
    case EDQUOT:
      return "free some space or write to another disk";
    case EFBIG:
      return "raise the file size limit (ulimit -f) or write to another disk";
    case EACCES:
    case EPERM:
    case EROFS:
      return "check the permissions or choose another place";
    case EISDIR:
      return "name a file";
    case EMFILE:
      return "raise the open file limit (ulimit -n)";
    case EIO:
      return "check the disk";
    default:
      return "check the path";
  }
}

struct flock byte_range(short type, std::uint64_t start, std::uint64_t size) {
  struct flock range {};
  range.l_type = type;
  range.l_whence = SEEK_SET;
  range.l_start = static_cast<off_t>(start);
  range.l_len = static_cast<off_t>(size);
  return range;
}

}  // namespace

Error file_error(std::string_view action, const Path& path, int error_number) {
  return {Fault::data, fmt::format("cannot {} '{}': {}; {}", action, path.string(),
                                   std::generic_category().message(error_number), remedy_for(error_number))};
}

File::File(const Path& path, int flags, Path name)
    : descriptor_(::open(path.c_str(), flags | O_CLOEXEC, 0666)), name_(std::move(name)) {
  if (descriptor_ < 0) throw file_error((flags & O_ACCMODE) == O_RDONLY ? "read" : "write", name_, errno);
}

File::File(StandardInput /*tag*/) : descriptor_(::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)), name_("stdin") {
  if (descriptor_ < 0) throw file_error("read", name_, errno);
}

File::File(StandardOutput /*tag*/)
    : descriptor_(::fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0)), name_("stdout") {
  if (descriptor_ < 0) throw file_error("write", name_, errno);
}

File::~File() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

void File::write(ByteView bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) throw file_error("write", name_, errno);
    if (written > 0) bytes = bytes.subspan(written);
  }
}

std::size_t File::read(std::span<std::uint8_t> buffer) {
  std::size_t filled = 0;
  while (filled < buffer.size()) {
    const ssize_t count = ::read(descriptor_, buffer.data() + filled, buffer.size() - filled);
    if (count == 0) break;
    if (count < 0 && errno != EINTR) throw file_error("read", name_, errno);
    if (count > 0) filled += count;
  }
  return filled;
}

void File::read_at(std::uint64_t offset, std::span<std::uint8_t> buffer) const {
  for (std::size_t filled = 0; filled < buffer.size();) {
    const ssize_t count =
        ::pread(descriptor_, &buffer[filled], buffer.size() - filled, static_cast<off_t>(offset + filled));
    if (count == 0 || (count < 0 && errno != EINTR))
      throw file_error("read", name_, count == 0 ? EIO : errno);
    if (count > 0) filled += count;
  }
}

void File::write_at(std::uint64_t offset, ByteView bytes) const {
  while (!bytes.empty()) {
    const ssize_t written = ::pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (written < 0 && errno != EINTR) throw file_error("write", name_, errno);
    offset += std::max<ssize_t>(written, 0);
    bytes = bytes.subspan(std::max<ssize_t>(written, 0));
  }
}

File::Lock File::lock(std::uint64_t start, std::uint64_t size, bool waits) const {
  struct flock range = byte_range(F_WRLCK, start, size);
  while (::fcntl(descriptor_, waits ? F_OFD_SETLKW : F_OFD_SETLK, &range) != 0) {
    if (errno != EINTR) return errno == EAGAIN || errno == EACCES ? Lock::busy : Lock::unavailable;
  }
  return Lock::taken;
}

void File::unlock(std::uint64_t start, std::uint64_t size) const {
  struct flock range = byte_range(F_UNLCK, start, size);
  // NFS sends the bytes now.
  if (::fcntl(descriptor_, F_OFD_SETLK, &range) != 0) throw file_error("write", name_, errno);
}

void File::sync() {
  // Some file systems cannot sync a folder, and say so with EINVAL.
  if (::fsync(descriptor_) != 0 && errno != EINVAL) throw file_error("write", name_, errno);
}

void File::close() {
  if (::close(std::exchange(descriptor_, -1)) != 0) throw file_error("write", name_, errno);
}

Bytes read_file(const Path& path, std::size_t limit) {
  File file(path, O_RDONLY);
  return read_rest(file, limit);
}

Bytes read_rest(File& file, std::size_t limit) {
  struct stat status {};
  const bool is_regular = ::fstat(file.descriptor(), &status) == 0 && S_ISREG(status.st_mode);
  const std::size_t size = is_regular ? status.st_size : 0;
  Bytes bytes;
  std::size_t filled = 0;
  for (std::size_t room = is_regular ? size + 1 : 65536; filled == bytes.size(); room *= 2) {
    if (std::max(filled, size) > limit) {
      fail(Fault::data, "'{}' is larger than the limit of {}; use a smaller file", file.name().string(),
           format_bytes(limit));
    }
    bytes.resize(std::min(room, limit + 1));
    filled += file.read(std::span(bytes).subspan(filled));
  }
  bytes.resize(filled);
  return bytes;
}

void write_plain_file(const Path& path, ByteView contents, const Path& name) {
  File file(path, O_WRONLY | O_CREAT | O_TRUNC, name);
  file.write(contents);
  file.close();
}

bool file_holds(const Path& path, ByteView contents) {
  return std::filesystem::is_regular_file(path) && std::filesystem::file_size(path) == contents.size() &&
         text_of(read_file(path, contents.size())) == text_of(contents);
}

bool is_present(const Path& path) {
  if (std::filesystem::exists(path)) return true;
  if (const int folder = ::open(folder_of(path).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC); folder >= 0)
    ::close(folder);
  return std::filesystem::exists(path);
}

Path folder_of(const Path& path) {
  return path.has_parent_path() ? path.parent_path() : Path(".");
}

std::string extension_of(const Path& path) {
  return lower_case(path.extension().string());
}

Path NumberedName::path_of(std::int64_t number) const {
  return fmt::format("{}{:0{}}{}", before.string(), number, digits, after);
}

std::multimap<std::int64_t, Path> NumberedName::present() const {
  const std::string start = before.filename();
  std::multimap<std::int64_t, Path> files;
  std::error_code unreadable;
  for (const auto& entry : std::filesystem::directory_iterator(folder_of(before), unreadable)) {
    const std::string name = entry.path().filename();
    if (!name.starts_with(start) || !name.substr(start.size()).ends_with(after)) continue;
    const std::string middle = name.substr(start.size(), name.size() - start.size() - after.size());
    const auto number = parse_integer(middle);
    if (number && middle.find_first_not_of("0123456789") == std::string::npos &&
        entry.is_regular_file(unreadable))
      files.emplace(*number, before.parent_path() / name);
  }
  return files;
}

std::optional<NumberedName> numbered_name(const Path& path) {
  const std::string name = path.filename().string();
  for (std::size_t start = name.find('%'); start < name.size(); start = name.find('%', start + 1)) {
    const std::size_t end = name.find_first_not_of("0123456789", start + 1);
    if (end == std::string::npos || name[end] != 'd' || end - start > 4) continue;
    const bool is_number = end == start + 1 ? std::isalnum(static_cast<unsigned char>(name[end + 1])) == 0
                                            : name[start + 1] == '0' || end == start + 2;
    if (is_number)
      return {{path.parent_path() / name.substr(0, start), name.substr(end + 1),
               std::max(std::stoi("0" + name.substr(start + 1, end - start - 1)), 1)}};
  }
  return std::nullopt;
}

void make_folder(const Path& folder, const Path& name) {
  std::error_code error;
  std::filesystem::create_directory(folder, error);
  if (error) throw file_error("write", name, error.value());
}

std::uint64_t folder_bytes(const Path& folder) {
  std::uint64_t total = 0;
  std::error_code gone;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder, gone)) {
    const std::uintmax_t size = entry.file_size(gone);
    if (!gone) total += size;
  }
  return total;
}

std::optional<std::uint64_t> free_space(const Path& folder) {
  std::error_code unknown;
  const auto space = std::filesystem::space(folder, unknown);
  return unknown || space.capacity == 0 ? std::nullopt : std::optional(space.available);
}

void require_free_space(const Path& folder, std::uint64_t bytes) {
  const auto available = free_space(folder);
  if (!available || *available >= bytes) return;
  fail(Fault::data, "not enough space in '{}': the output needs about {} and {} are free; {}",
       folder.string(), format_bytes(bytes), format_bytes(*available), remedy_for(ENOSPC));
}

}  // namespace whorl
