#pragma once

#include "job/option_values.hpp"
#include "job/output.hpp"

namespace whorl {

inline const Option sweep_option{"sweep",
                                 text_value("NAME=A..B"),
                                 "Take an option from A in the first frame to B in the last",
                                 {.role = Role::motion, .is_list = true}};

/// The settings of one frame, with a value in place of each sweep. `sweepable` are the options that may be
/// named.
OptionValues swept(OptionValues values, const Options& sweepable, std::int64_t frame, std::int64_t frames);

}  // namespace whorl
