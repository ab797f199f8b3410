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
                     (text += &spot == line.data() ? 'M' : 'L') += plain_number(spot[0], 4);
                     (text += ' ') += plain_number(spot[1], 4);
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
        "\n{3}</g>\n",
        ++number, format_background(colour), plain_number(pen_width * pixels_per_mm), paths);
  }
  out.print("</svg>\n");
  return {lines + number};
}

}  // namespace whorl
