#include "codec/chart.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace whorl {
namespace {

constexpr double margin_left = 70;
constexpr double margin_top = 44;
constexpr double inner_width = Chart::width - margin_left - 24;
constexpr double inner_height = Chart::height - margin_top - 56;
constexpr std::array inks = {"#2f6690", "#c8553d", "#3a7d44", "#8a5a9e"};

struct Tick {
  double value = 0;
  std::string text;
};

/// 1, 2 or 5 times a power of ten, for at most eight ticks.
double tick_step(double range, bool is_whole) {
  const double decade = std::pow(10, std::floor(std::log10(range / 7)));
  const double multiple = range / 7 / decade;
  const double step = decade * (multiple <= 1 ? 1 : multiple <= 2 ? 2 : multiple <= 5 ? 5 : 10);
  return is_whole ? std::max(step, 1.0) : step;
}

std::vector<Tick> ticks_of(const ChartAxis& axis) {
  const double least = axis.is_logarithmic ? std::log10(axis.least) : axis.least;
  const double most = axis.is_logarithmic ? std::log10(axis.most) : axis.most;
  const double step = tick_step(most - least, axis.is_whole || axis.is_logarithmic);
  std::vector<Tick> ticks;
  for (auto index = std::llround(std::ceil(least / step - 1e-9));
       static_cast<double>(index) <= most / step + 1e-9; ++index) {
    const double at = static_cast<double>(index) * step;
    const double value = axis.is_logarithmic ? std::pow(10, at) : at;
    ticks.push_back({value, axis.is_logarithmic && at > 3
                                ? fmt::format(R"(10<tspan dy="-5" font-size="9">{}</tspan>)", at)
                                : fmt::format("{:.10g}", value)});
  }
  return ticks;
}

}  // namespace

double ChartAxis::place_of(double value) const {
  return is_logarithmic ? std::log(value / least) / std::log(most / least) : (value - least) / (most - least);
}

std::string svg_root(const Region& view, std::string_view size) {
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" {} viewBox="{} {} {} {}">)"
      "\n",
      size.empty() ? fmt::format(R"(width="{}" height="{}")", view.width, view.height) : size, view.x, view.y,
      view.width, view.height);
}

std::string svg_sheet(PixelSize size) {
  return svg_root(whole(size),
                  fmt::format(R"(width="{}" height="{}" font-family="sans-serif" font-size="12")", size.width,
                              size.height)) +
         fmt::format("<rect width=\"{}\" height=\"{}\" fill=\"white\"/>\n", size.width, size.height);
}

void Chart::begin_sheet(TextSink& out, int panels) {
  out.print("{}", svg_sheet({width * panels, height}));
}

double Chart::proportions() {
  return inner_width / inner_height;
}

Chart::Chart(TextSink& out, int panel, const std::string& title, ChartAxis across, ChartAxis up)
    : out_(out), left_(panel * width + margin_left), across_(std::move(across)), up_(std::move(up)) {
  const double bottom = margin_top + inner_height;
  const double middle = left_ + inner_width / 2;
  out.print("<text x=\"{}\" y=\"26\" font-size=\"15\" text-anchor=\"middle\">{}</text>\n", middle, title);
  for (const Tick& tick : ticks_of(up_)) {
    out.print("<path d=\"M{} {:.1f}h{}\" stroke=\"#e2e2e2\"/>", left_, y(tick.value), inner_width);
    out.print("<text x=\"{}\" y=\"{:.1f}\" text-anchor=\"end\">{}</text>\n", left_ - 7, y(tick.value) + 4,
              tick.text);
  }
  for (const Tick& tick : ticks_of(across_)) {
    out.print("<path d=\"M{:.1f} {}v5\" stroke=\"#333\"/>", x(tick.value), bottom);
    out.print("<text x=\"{:.1f}\" y=\"{}\" text-anchor=\"middle\">{}</text>\n", x(tick.value), bottom + 20,
              tick.text);
  }
  out.print("<path d=\"M{} {}V{}h{}\" fill=\"none\" stroke=\"#333\"/>\n", left_, margin_top, bottom,
            inner_width);
  out.print("<text x=\"{}\" y=\"{}\" text-anchor=\"middle\">{}</text>\n", middle, bottom + 42, across_.label);
  out.print("<text transform=\"translate({} {}) rotate(-90)\" text-anchor=\"middle\">{}</text>\n", left_ - 48,
            margin_top + inner_height / 2, up_.label);
}

double Chart::x(double value) const {
  return left_ + across_.place_of(value) * inner_width;
}

double Chart::y(double value) const {
  return margin_top + (1 - up_.place_of(value)) * inner_height;
}

void Chart::add_bar(double from, double to, double value) {
  const double gap = (x(to) - x(from)) / 12;
  out_.print("<path d=\"M{:.2f} {:.2f}V{:.2f}H{:.2f}V{:.2f}z\" fill=\"{}\"/>\n", x(from) + gap, y(up_.least),
             y(value), x(to) - gap, y(up_.least), inks[0]);
}

void Chart::add_picture(double from, double to, const std::string& png) {
  out_.print(
      "<image x=\"{:.1f}\" y=\"{}\" width=\"{:.1f}\" height=\"{}\" href=\"data:image/png;base64,{}\"/>\n",
      x(from), margin_top, x(to) - x(from), inner_height, png);
}

void Chart::add_shape(const std::vector<std::pair<double, double>>& corners, Colour colour) {
  out_.print("<polygon points=\"");
  for (const auto& [across, up] : corners) out_.print("{:.1f},{:.1f} ", x(across), y(up));
  out_.print("\" fill=\"{0}\" stroke=\"{0}\" stroke-width=\"0.4\"/>\n",
             format_background({colour[0], colour[1], colour[2], 255}));
}

void Chart::add_text(double across, double up, const std::string& text) {
  out_.print("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"middle\" font-size=\"10\">{}</text>\n", x(across),
             y(up), text);
}

void Chart::add_error(double at, double low, double high) {
  out_.print("<path d=\"M{:.2f} {:.2f}V{:.2f}\" stroke=\"{}\"/>\n", x(at), y(low), y(high), inks[1]);
}

void Chart::add_line(const std::string& name, const std::vector<std::pair<double, double>>& points,
                     bool has_dots) {
  // A curve without dots lies over bars, which have the first ink.
  const char* ink = inks.at(lines_ + (has_dots ? 0 : 1));
  out_.print(R"(<polyline fill="none" stroke="{}" stroke-width="1.5" points=")", ink);
  for (const auto& [across, up] : points) out_.print("{:.1f},{:.1f} ", x(across), y(up));
  out_.print("\"/>\n");
  for (const auto& [across, up] : points) {
    if (has_dots) out_.print(R"(<circle cx="{:.1f}" cy="{:.1f}" r="2" fill="{}"/>)", x(across), y(up), ink);
  }
  out_.print("\n<text x=\"{}\" y=\"{}\" fill=\"{}\">{}</text>\n", left_ + 12, margin_top + 16 * ++lines_, ink,
             name);
}

}  // namespace whorl
