#pragma once

#include "base/text_sink.hpp"
#include "cluster/team.hpp"
#include "job/option_values.hpp"

namespace whorl {

Options stats_options();

/// Collective. Rank 0 writes the statistics of the store or the point set if one is named, and else of a
/// pattern. No OpenCL device is needed.
void report_statistics(const Context& context, Team& team, std::optional<std::string> operand,
                       OptionValues values, TextSink& out);

}  // namespace whorl
