#pragma once

#include "base/context.hpp"
#include "base/files.hpp"
#include "base/ranks.hpp"
#include "job/option_values.hpp"

namespace whorl {

Options stitch_options();

/// Collective. What `whorl-stitch` and `whorl stitch` do.
void stitch_store(const Context& context, Ranks& ranks, const Path& folder, const OptionValues& values);

}  // namespace whorl
