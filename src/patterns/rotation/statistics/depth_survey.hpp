#pragma once

#include "base/context.hpp"
#include "base/decimal.hpp"
#include "cluster/team.hpp"
#include "patterns/common/family.hpp"
#include "patterns/common/survey.hpp"
#include "patterns/rotation/lattice/block_grid.hpp"
#include "patterns/rotation/lattice/index_tree.hpp"
#include "patterns/rotation/statistics/statistics.hpp"
#include "store/store.hpp"
#include "whorl/analysis.hpp"

namespace whorl::rotation {

/// Collective. Rank 0 gets all that `whorl stats` reports of one pattern.
Statistics pattern_statistics(const Context& context, Team& team, const StatsRequest& request);

/// Of random points that a free rule covers.
Statistics free_rule_statistics(const Context& context, const OptionValues& values);

inline const Option index_option{"index", flag_value(), "Give each cell's top tile too"};
/// Each cell of the window that `whorl stats` would count.
CellTable cells_of_window(const Context& context, const OptionValues& values);

/// `whorl stats` of a pattern or a window of one.
Survey pattern_survey();

/// See `Family::surveyed`.
OptionValues options_to_survey(const Plan& plan, const OptionValues& job, const OptionValues& flags);
/// `whorl stats` of a store that has depths.
Survey store_survey();

/// Collective. Streams a finished store's depths, checking every chunk. Only rank 0 gets the result.
Statistics store_statistics(const Context& context, Team& team, const Path& folder);

/// The options that name a pattern, and `index_option`.
Options point_options();
/// `point_at` gives so many points. Any thread may call it.
PointTable table_of_points(const Context& context, const OptionValues& values, std::int64_t count,
                           const std::function<PatternPoint(std::int64_t)>& point_at);
/// Errors call it a coordinate.
Decimal coordinate_in(std::string_view text);

/// Takes the options of `whorl probe`.
ProbedStack probe_stack(const OptionValues& values);

/// `whorl probe`: the stack of tiles at a point.
FamilyCommand probe_command();

/// The top of the stack at the camera's point, as JSON.
void probe_for_studio(const OptionValues& values, const Camera& point, TextSink& out);

}  // namespace whorl::rotation
