#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "base/bytes.hpp"
#include "whorl/error.hpp"

namespace whorl {

using Path = std::filesystem::path;

/// "cannot ACTION 'PATH': CAUSE; REMEDY" for an errno value.
Error file_error(std::string_view action, const Path& path, int error_number);

/// An open file descriptor. Errors call the file `name`, which for a draft is its final name.
class File {
 public:
  File(const Path& path, int flags, Path name);
  File(const Path& path, int flags) : File(path, flags, path) {}
  struct StandardInput {};
  explicit File(StandardInput /*tag*/);
  struct StandardOutput {};
  explicit File(StandardOutput /*tag*/);
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File();

  [[nodiscard]] int descriptor() const { return descriptor_; }
  [[nodiscard]] const Path& name() const { return name_; }
  void write(ByteView bytes);
  /// Fills the buffer unless the file ends first. Returns the bytes read.
  std::size_t read(std::span<std::uint8_t> buffer);
  /// From any thread. Refuses a file that ends first.
  void read_at(std::uint64_t offset, std::span<std::uint8_t> buffer) const;
  /// From any thread.
  void write_at(std::uint64_t offset, ByteView bytes) const;
  enum class Lock { taken, busy, unavailable };
  /// A write lock on some bytes, for as long as this descriptor is open. It may wait for another holder.
  [[nodiscard]] Lock lock(std::uint64_t start, std::uint64_t size, bool waits) const;
  void unlock(std::uint64_t start, std::uint64_t size) const;
  void sync();
  /// Network file systems may report a full disk only here.
  void close();

 private:
  int descriptor_;
  Path name_;
};

/// Refuses a file of more than `limit` bytes.
Bytes read_file(const Path& path, std::size_t limit);
Bytes read_rest(File& file, std::size_t limit);

/// Nothing is synced or renamed. Errors call it `name`.
void write_plain_file(const Path& path, ByteView contents, const Path& name);

/// Whether there is a file with just these contents.
bool file_holds(const Path& path, ByteView contents);

/// Whether the name exists. NFS remembers for up to a minute that one did not, unless its folder is opened
/// again, which this does before it says no.
bool is_present(const Path& path);

/// The folder that holds `path`: "." for a bare name.
Path folder_of(const Path& path);

/// The extension in lower case, with its dot.
std::string extension_of(const Path& path);

/// A file's path is `before` and `after` around its number.
struct NumberedName {
  Path before;
  std::string after;
  int digits = 1;

  [[nodiscard]] Path path_of(std::int64_t number) const;
  /// The files that have such a name, with any count of digits, by their numbers.
  [[nodiscard]] std::multimap<std::int64_t, Path> present() const;
};
/// Nothing unless the file's name has %d or %04d, as for ffmpeg. A URL's %20 or %d0 is neither.
std::optional<NumberedName> numbered_name(const Path& path);

/// Errors call it `name`.
void make_folder(const Path& folder, const Path& name);

/// The size of all files under a folder.
std::uint64_t folder_bytes(const Path& folder);

/// Nothing if the file system does not tell.
std::optional<std::uint64_t> free_space(const Path& folder);

/// Refuses at once when `folder` cannot take `bytes` more.
void require_free_space(const Path& folder, std::uint64_t bytes);

}  // namespace whorl
