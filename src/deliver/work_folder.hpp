#pragma once

#include <memory>

#include "base/draft.hpp"
#include "base/ranks.hpp"

namespace whorl {

/// A hidden folder beside an output of many files, in which they wait until all are made. If the work is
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

  [[nodiscard]] const Path& path() const { return path_; }
  /// Whether an earlier run has left files.
  [[nodiscard]] bool is_continued() const { return is_continued_; }

  /// Collective. The number that the first run gave under this name.
  std::int64_t remembered(const std::string& name, std::int64_t number);
  /// Only rank 0 acts. It comes after all ranks have ended their work.
  void remove();

 private:
  std::string take_up(const std::string& identity);

  Ranks& ranks_;
  Path output_;
  Path path_;
  bool is_continued_ = false;
  std::unique_ptr<Draft> draft_;
  std::unique_ptr<File> guard_;
};

}  // namespace whorl
