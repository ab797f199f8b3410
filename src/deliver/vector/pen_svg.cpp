#include <map>

#include "base/error.hpp"

#include "deliver/pen/marks.hpp"
#include "deliver/vector/spelling.hpp"
#include "deliver/vector/vector_writers.hpp"

namespace whorl {
namespace {

// In millimetres.
constexpr double pen_tolerance = 0.01;
constexpr double pen_width = 0.3;

constexpr std::size_t many_pens = 32;

/// With four decimals. A plot has millions, and whole numbers are spelt several times as fast.
void append_number(std::string& text, double value) {
  const std::int64_t count = std::llrint(std::abs(value) * 1e4);
  if (value < 0 && count > 0) text += '-';
  // The leading 1 keeps the fraction's zeros.
  const fmt::format_int units(count / 10000);
  const fmt::format_int fraction(10000 + count % 10000);
  const std::string_view decimals(fraction.data() + 1, 4);
  text.append(units.data(), units.size());
  if (count % 10000 != 0) (text += '.') += decimals.substr(0, decimals.find_last_not_of('0') + 1);
}

}  // namespace

SvgCounts write_pen_svg(const Context& context, const VectorArt& art, const Delivery& delivery,
                        TextSink& out) {
  const Region& crop = delivery.crop;
  const double pixels_per_mm = static_cast<double>(crop.width) / delivery.paper.width;
  Bounds page;
  page.add({static_cast<double>(crop.x), static_cast<double>(crop.y)});
  page.add({static_cast<double>(crop.right()), static_cast<double>(crop.bottom())});
  const double tolerance = pen_tolerance * pixels_per_mm;
  const Colour paper = art.background[3] != 0 ? art.background : Colour{255, 255, 255, 255};
  std::map<Colour, std::string> layers;
  double lines = 0;
  find_pen_lines(context, marks_of(context, art, page, tolerance), paper, tolerance,
                 [&](Colour colour, const Polygon& line) {
                   std::string& text = layers[colour] += "<path d=\"";
                   for (const Spot& spot : line) {
                     append_number(text += &spot == line.data() ? 'M' : 'L', spot[0]);
                     append_number(text += ' ', spot[1]);
                   }
                   text += "\"/>\n";
                   ++lines;
                 });
  if (layers.size() > many_pens)
    context.warn(fmt::format(
        "the plot has {} colours, and so as many layers; --color-by random keeps to the palette's",
        layers.size()));
  out.print("{}", svg_opening(delivery, R"( xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape")"));
  int number = 0;
  for (const auto& [colour, paths] : layers) {
    out.print(
        R"(<g id="layer{0}" inkscape:groupmode="layer" inkscape:label="{0}" fill="none" stroke="{1}" stroke-width="{2}" )"
        R"(stroke-linecap="round" stroke-linejoin="round">)"
        "\n",
        ++number, format_background(colour), plain_number(pen_width * pixels_per_mm));
    out.print("{}</g>\n", paths);
  }
  out.print("</svg>\n");
  return {lines + number};
}

}  // namespace whorl
