#pragma once

#include <functional>

#include "base/context.hpp"
#include "base/draft.hpp"

namespace whorl {

/// The panels or the frames of one output. Each records its own name and that of its series, so that a later
/// run can tell it from a copy, and from the files of a series with a like name.
struct NumberedFiles : NumberedName {
  std::int64_t first = 0;
  std::int64_t count = 0;

  /// With %d in the number's place.
  [[nodiscard]] Path series() const { return Path(before) += "%d" + after; }
  /// An image's record, as the file of that number holds it.
  [[nodiscard]] std::string record_for(std::int64_t number, const std::string& record) const;
  /// Its own that exist, and those that an earlier run wrote in this series beyond them.
  [[nodiscard]] std::vector<Path> replaced() const;
};

/// Checks before any work that they can be published, and would not lie among those of another run. `is_kept`
/// tells whether an existing one is this run's own, and is asked only until one is.
void check_numbered_files(const NumberedFiles& files, IfExists if_exists,
                          const std::function<bool(std::int64_t)>& is_kept = nullptr);

/// Removes what an earlier run wrote in this series beyond this run's own, and says what goes and what stays.
void remove_surplus_files(const Context& context, const NumberedFiles& files);

}  // namespace whorl
