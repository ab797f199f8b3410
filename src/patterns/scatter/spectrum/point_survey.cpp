#include "patterns/scatter/spectrum/point_statistics.hpp"

#include "job/job.hpp"
#include "job/text_encoding.hpp"

namespace whorl::scatter {
namespace {

void report_points(const Context& context, Team& team, const StatsRequest& request, TextSink& out) {
  if (!team.leads()) return;
  std::optional<Area> window;
  if (const auto text = request.values.given(window_option)) window = parse_area(*text, window_option.name);
  std::vector<Point> points;
  read_number_table(InputFiles().read(request.file, max_table_bytes),
                    request.file == "-" ? "stdin" : request.file, {"x", "y"},
                    [&](std::span<const double> row) {
                      points.push_back({row[0], row[1]});
                    });
  const PointStatistics statistics = measure_points(context, std::move(points), window);
  request.draw(context, statistics);
  request.print(out, statistics);
}

}  // namespace

Survey point_survey() {
  return {Survey::Subject::points, {window_option}, report_points};
}

}  // namespace whorl::scatter
