#pragma once

#include <optional>
#include <string>

#include "base/files.hpp"
#include "base/text_sink.hpp"
#include "cluster/team.hpp"
#include "job/option_values.hpp"

namespace whorl {

/// One call of `whorl stats`.
struct StatsRequest {
  /// The store or the point set. It is empty for a pattern.
  std::string file;
  OptionValues values;

  bool as_csv = false;
  bool as_json = false;
  std::optional<Path> plot{};
  IfExists if_exists = IfExists::refuse;

  // A report needs overloads of write_text, write_csv, write_json and write_plot.
  template <typename Report>
  void print(TextSink& out, const Report& report) const {
    as_json ? write_json(out, report) : as_csv ? write_csv(out, report) : write_text(out, report);
  }
  template <typename... Parts>
  void draw(const Context& context, const Parts&... parts) const {
    if (plot) write_text_file(context, *plot, if_exists, [&](TextSink& svg) { write_plot(svg, parts...); });
  }
};

inline const Option window_option{"window",
                                  text_value("X0,Y0,X1,Y1"),
                                  "Count only the cells or the points in this rectangle",
                                  {.role = Role::view}};

/// Something that a family can measure for `whorl stats`.
struct Survey {
  enum class Subject { pattern, store, points };

  Subject subject = Subject::pattern;
  Options options;
  /// Collective. Rank 0 prints the report.
  void (*report)(const Context&, Team&, const StatsRequest&, TextSink&) = nullptr;
};

}  // namespace whorl
