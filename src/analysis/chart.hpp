#pragma once

#include <vector>

#include "base/text_sink.hpp"

namespace whorl {

struct ChartAxis {
  std::string label;
  double least = 0;
  double most = 1;
  bool is_logarithmic = false;
  /// Ticks lie on whole numbers only.
  bool is_whole = false;

  /// From 0 at `least` to 1 at `most`.
  [[nodiscard]] double place_of(double value) const;
};

/// One panel of an SVG. All its text is Whorl's own, so none is escaped.
class Chart {
 public:
  static constexpr int width = 520;
  static constexpr int height = 380;

  /// Draws the title and the axes of the panel with that number, counted from the left.
  Chart(TextSink& out, int panel, const std::string& title, ChartAxis across, ChartAxis up);

  void add_bar(double from, double to, double value);
  void add_error(double at, double low, double high);
  void add_line(const std::string& name, const std::vector<std::pair<double, double>>& points);

 private:
  [[nodiscard]] double x(double value) const;
  [[nodiscard]] double y(double value) const;

  TextSink& out_;
  double left_;
  ChartAxis across_;
  ChartAxis up_;
  int lines_ = 0;
};

}  // namespace whorl
