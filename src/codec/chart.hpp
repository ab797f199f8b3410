#pragma once

#include <vector>

#include "base/text_sink.hpp"
#include "image/colour.hpp"
#include "image/region.hpp"

namespace whorl {

/// The opening tag of every SVG that Whorl writes. Without a `size`, such as R"(width="9mm" height="6mm")",
/// a unit of the view is a pixel.
std::string svg_root(const Region& view, std::string_view size = "");
/// The same with a white sheet and a font, for a chart or a legend.
std::string svg_sheet(PixelSize size);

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

  /// Opens an SVG with room for so many panels side by side.
  static void begin_sheet(TextSink& out, int panels);
  /// The width of the space between the axes, to its height.
  static double proportions();

  /// Draws the title and the axes of the panel with that number, counted from the left.
  Chart(TextSink& out, int panel, const std::string& title, ChartAxis across, ChartAxis up);

  void add_bar(double from, double to, double value);
  void add_error(double at, double low, double high);
  void add_line(const std::string& name, const std::vector<std::pair<double, double>>& points,
                bool has_dots = true);
  void add_shape(const std::vector<std::pair<double, double>>& corners, Colour colour);
  /// It is centred there.
  void add_text(double across, double up, const std::string& text);
  /// A PNG in base64 that fills the height between two places across.
  void add_picture(double from, double to, const std::string& png);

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
