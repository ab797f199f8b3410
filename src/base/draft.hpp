#pragma once

#include <memory>
#include <vector>

#include "base/files.hpp"

namespace whorl {

enum class IfExists { refuse, replace };

/// A hidden name beside `target`, unique to its owner, under which a file or folder is made. Publishing
/// renames it, so the target is whole or absent. A draft that is not published is removed.
class Draft {
 public:
  explicit Draft(Path target);
  /// One that may grow large. It is made at once, and its owner holds a lock in it, by which any host can
  /// tell that it is abandoned.
  enum class Large { file, folder };
  Draft(Path target, Large kind);
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft();

  [[nodiscard]] const Path& path() const { return path_; }
  [[nodiscard]] const Path& target() const { return target_; }
  void publish(IfExists if_exists);
  /// Publishes so that the file survives a power cut.
  void publish_durably();

 private:
  Path target_;
  Path path_;
  std::unique_ptr<File> guard_;
};

/// Gives a finished file or folder its name.
void move_into_place(const Path& from, const Path& target, IfExists if_exists);

/// Refuses a name whose file must not be replaced.
void require_free_name(const Path& target, IfExists if_exists);

/// Checks before any work that a file can be published as `target`, and sweeps up its folder.
void require_writable_target(const Path& target, IfExists if_exists);

void write_file_durably(const Path& target, ByteView bytes);

/// Takes the name away first, so that half a folder is never seen. It need not exist.
void remove_at_once(const Path& folder);

/// Gives `replacement` the name of a folder, and only then removes that one. It need not exist.
void replace_folder(const Path& folder, const Path& replacement);

/// Whether this descriptor now guards its file against other processes, or the file system has no locks.
bool guard(const File& file);

bool is_draft(const Path& path);

/// Whoever made them. Empty if the folder cannot be read.
std::vector<Path> drafts_in(const Path& folder);

/// Whether the draft's process ran on this host, and is gone.
bool has_died_here(const Path& draft);

/// A draft is abandoned when its process ran on this host and is gone. A large one from another host is when
/// nobody holds its lock, and it is either a draft of `target` or has long been idle.
void remove_abandoned_drafts(const Path& folder, const Path& target = {});

}  // namespace whorl
