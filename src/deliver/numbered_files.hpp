#pragma once

#include <functional>
#include "base/draft.hpp"

namespace whorl {

/// The panels or the frames of one output.
struct NumberedFiles : NumberedName {
  std::int64_t first = 0;
  std::int64_t count = 0;
  /// The option that asks for such files, and that their records therefore hold.
  std::string option;
};

/// Checks before any work that they can be published, and would not lie among those of another run. `is_kept`
/// tells whether an existing one is this run's own, and is asked only of the first.
void check_numbered_files(const NumberedFiles& files, IfExists if_exists,
                          const std::function<bool(std::int64_t)>& is_kept = nullptr);

/// Removes what an earlier run made under these names, beyond this run's own. A file goes only if its record
/// says that Whorl wrote it as one of a numbered set.
void remove_surplus_files(const NumberedFiles& files);

}  // namespace whorl
