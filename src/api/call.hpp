#pragma once

#include "base/error.hpp"
#include "base/terminal.hpp"
#include "cluster/team.hpp"
#include "job/output.hpp"
#include "whorl/analysis.hpp"

namespace whorl {

/// Runs a command in this process, so that it takes only its options and throws only Error.
template <typename Work>
auto call_alone(const Options& options, const OptionValues& values, const Work& work) {
  try {
    for (const auto& entry : values.all()) find_option(options, entry.first);
    SoloTeam team;
    return work(team);
  } catch (...) {
    rethrow_as_error();
  }
}

/// As its command does, a public function reports on stderr.
inline Context context_of(const OptionValues& values) {
  return terminal_context(values.get(quiet_option));
}

// The public functions, in a context of the caller's.
void stitch(const Context& context, const Path& store, const Path& output, const OptionValues& values);
void mesh(const Context& context, const Path& output, const OptionValues& values);
Census stats(const Context& context, const OptionValues& values);
Census store_stats(const Context& context, const Path& store);
TileTable tile_table(const Context& context, const OptionValues& values);
PointTable point_table(const Context& context, const OptionValues& values, std::span<const double> xs,
                       std::span<const double> ys);
PointTable point_table(const Context& context, const OptionValues& values, std::span<const std::string> xs,
                       std::span<const std::string> ys);
CellTable cell_table(const Context& context, const OptionValues& values);

}  // namespace whorl
