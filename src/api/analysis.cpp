#include "whorl/analysis.hpp"

#include "api/call.hpp"
#include "patterns/rotation/statistics/depth_survey.hpp"
#include "patterns/rotation/table/tile_table.hpp"

namespace whorl {
namespace {

template <typename Coordinate>
PointTable table_at(const Context& context, const OptionValues& values, std::span<const Coordinate> xs,
                    std::span<const Coordinate> ys) {
  return call_alone(rotation::point_options(), values, [&](Team& /*team*/) {
    if (xs.size() != ys.size())
      fail(Fault::usage, "there are {} values of x and {} of y; give as many", xs.size(), ys.size());
    return rotation::table_of_points(context, values, std::ssize(xs), [&](std::int64_t at) {
      return PatternPoint{rotation::coordinate_in(fmt::to_string(xs[at])),
                          rotation::coordinate_in(fmt::to_string(ys[at]))};
    });
  });
}

}  // namespace

PointTable point_table(const Context& context, const OptionValues& values, std::span<const double> xs,
                       std::span<const double> ys) {
  return table_at(context, values, xs, ys);
}

PointTable point_table(const Context& context, const OptionValues& values, std::span<const std::string> xs,
                       std::span<const std::string> ys) {
  return table_at(context, values, xs, ys);
}

PointTable point_table(const Settings& settings, const std::vector<double>& xs,
                       const std::vector<double>& ys) {
  return point_table(context_of({}), settings, xs, ys);
}

PointTable point_table(const Settings& settings, const std::vector<std::string>& xs,
                       const std::vector<std::string>& ys) {
  return point_table(context_of({}), settings, xs, ys);
}

std::string decimal_digits(Count count) {
  return fmt::format("{}", count);
}

Census stats(const Context& context, const OptionValues& values) {
  return call_alone(rotation::pattern_survey().options + Options{quiet_option}, values, [&](Team& team) {
    return rotation::census_of(rotation::pattern_statistics(context, team, {"", values}));
  });
}

Census store_stats(const Context& context, const Path& store) {
  return call_alone({}, {}, [&](Team& team) {
    return rotation::census_of(
        rotation::store_statistics(without_notes(context), team, without_final_slash(store)));
  });
}

TileTable tile_table(const Context& context, const OptionValues& values) {
  return call_alone(without(rotation::tiles_command().command.options, output_options("")), values,
                    [&](Team& /*team*/) { return rotation::table_of_tiles(context, values); });
}

CellTable cell_table(const Context& context, const OptionValues& values) {
  return call_alone(rotation::pattern_survey().options + Options{rotation::index_option}, values,
                    [&](Team& /*team*/) { return rotation::cells_of_window(context, values); });
}

Census stats(const Settings& settings) {
  return stats(context_of(settings), settings);
}

Census store_stats(const Path& store) {
  return store_stats(context_of({}), store);
}

ProbedStack probe(const Settings& settings) {
  return call_alone(rotation::probe_command().command.options, settings,
                    [&](Team& /*team*/) { return rotation::probe_stack(settings); });
}

TileTable tile_table(const Settings& settings) {
  return tile_table(context_of({}), settings);
}

CellTable cell_table(const Settings& settings) {
  return cell_table(context_of({}), settings);
}

}  // namespace whorl
