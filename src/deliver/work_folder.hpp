#pragma once

#include <deque>
#include <memory>

#include "base/shared_file.hpp"

namespace whorl {

/// A hidden folder beside an output, in which its files wait until all are made. If the work is
/// killed or fails, the folder stays, and the same work takes it up again. Other work for that output empties
/// it first.
class WorkFolder {
 public:
  /// Collective. `identity` is all that decides the files. Without one, nothing is ever kept.
  WorkFolder(Ranks& ranks, const Path& output, const std::string& identity);

  /// Of one that has an identity.
  static Path path_for(const Path& output) {
    return folder_of(output) / (".whorl-part." + output.filename().string());
  }

  /// Collective, until it has been asked once.
  const Path& path();
  /// Whether an earlier run has left files.
  [[nodiscard]] bool is_continued() const { return is_continued_; }

  /// Collective. Where a file waits for that name.
  Path stand_in_for(const Path& target);
  /// Gives those their names, in that order. Only rank 0 acts.
  void publish(IfExists if_exists);
  /// Only rank 0 acts. It comes after all ranks have ended their work.
  void remove();

 private:
  std::string take_up(const std::string& identity);

  Ranks& ranks_;
  Path output_;
  Path path_;
  bool is_continued_ = false;
  std::unique_ptr<Draft> draft_;
  bool has_identity_;
  std::vector<Path> targets_;
  std::deque<SharedDraft> lone_drafts_;
  std::unique_ptr<File> guard_;
};

}  // namespace whorl
