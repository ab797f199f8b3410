#pragma once

#include "base/context.hpp"
#include "base/files.hpp"
#include "base/ranks.hpp"

// The commands that only print.

namespace whorl {

void print_info(const Path& folder, bool as_json);

/// Collective. Rank 0 throws, after the list of problems, unless the store is sound.
void print_verdict(const Context& context, Ranks& ranks, const Path& folder, bool as_json);

}  // namespace whorl
