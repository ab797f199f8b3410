#pragma once

#include "base/draft.hpp"

namespace whorl {

/// The panels or the frames of one output.
struct NumberedFiles {
  /// A file's path is these around its number.
  Path before;
  std::string after;
  int digits = 1;
  std::int64_t first = 0;
  std::int64_t count = 0;
  /// The option that asks for such files, and that their records therefore hold.
  std::string option;

  [[nodiscard]] Path path_of(std::int64_t number) const;
};

/// Checks before any work that they can be published, and would not lie among those of an earlier run.
void check_numbered_files(const NumberedFiles& files, IfExists if_exists);

/// Removes what an earlier run made under these names, beyond this run's own. A file goes only if its record
/// says that Whorl wrote it as one of a numbered set.
void remove_surplus_files(const NumberedFiles& files);

}  // namespace whorl
