// Reads the few elements that Cairo writes when it draws an SVG or a PDF anew.

#include "deliver/pen/marks.hpp"

#include <cmath>
#include <numeric>
#include <span>

#include "base/text.hpp"
#include "codec/read/css.hpp"
#include "codec/read/decode_picture.hpp"
#include "codec/read/svg_geometry.hpp"

namespace whorl {
namespace {

/// Whether all spots lie so near the straight line from the first to the last.
bool is_straight(std::span<const Spot> spots, double within) {
  const Stretch chord{spots.front(), spots.back()};
  const Spot along{chord[1][0] - chord[0][0], chord[1][1] - chord[0][1]};
  return std::ranges::all_of(spots, [&](const Spot& spot) {
    const double share = ((spot[0] - chord[0][0]) * along[0] + (spot[1] - chord[0][1]) * along[1]) /
                         (along[0] * along[0] + along[1] * along[1] + 1e-300);
    return length_of({spot_on(chord, std::clamp(share, 0.0, 1.0)), spot}) <= within;
  });
}

/// Even steps of a sixteenth of the tolerance are joined for as long as the rest of it allows.
void add_cubic(Polygon& line, const std::array<Spot, 4>& curve, double tolerance) {
  const auto bend = [&](int at) {
    return 2 * length_of({spot_on({curve[at - 1], curve[at + 1]}, 0.5), curve[at]});
  };
  const int steps =
      4 * (static_cast<int>(std::min(std::sqrt(0.75 * std::max(bend(1), bend(2)) / tolerance), 1000.0)) + 1);
  Polygon run = {curve[0]};
  for (int step = 1; step <= steps; ++step) {
    std::array<Spot, 4> spots = curve;
    for (int left = 3; left > 0; --left) {
      for (int at = 0; at < left; ++at) spots[at] = spot_on({spots[at], spots[at + 1]}, 1.0 * step / steps);
    }
    run.push_back(spots[0]);
    if (is_straight(run, tolerance * 15 / 16)) continue;
    run.erase(run.begin(), run.end() - 2);
    line.push_back(run.front());
  }
  line.push_back(curve[3]);
}

std::vector<Polygon> lines_of(pugi::xml_node shape, const Affine& to, double tolerance) {
  std::vector<Polygon> lines;
  if (std::string_view(shape.name()) == "rect") {
    const auto number = [&](const char* name) { return shape.attribute(name).as_double(); };
    lines = {rectangle_polygon(number("width"), number("height"))};
    for (Spot& corner : lines[0]) corner = (to * Affine::shift(number("x"), number("y"))).applied_to(corner);
  }
  const std::string_view path = shape.attribute("d").value();
  for (std::size_t at = path.find('M'), end = 0; at < path.size(); at = end) {
    end = path.find_first_of("MLCZ", at + 1);
    std::vector<double> numbers = svg_numbers(path.substr(at, end - at));
    numbers.resize(6);
    const auto spot = [&](std::size_t index) {
      return to.applied_to({numbers[2 * index], numbers[2 * index + 1]});
    };
    if (path[at] == 'M') lines.emplace_back();
    Polygon& line = lines.back();
    if (path[at] == 'C') {
      add_cubic(line, {line.back(), spot(0), spot(1), spot(2)}, tolerance);
    } else {
      line.push_back(path[at] == 'Z' ? line.front() : spot(0));
    }
  }
  std::erase_if(lines, [](const Polygon& line) { return line.size() < 2; });
  return lines;
}

/// `lengths` go round, by turns a dash's and a gap's. The line starts `offset` into them.
void add_dashes(std::vector<Polygon>& dashes, const Polygon& line, const std::vector<double>& lengths,
                double offset) {
  std::size_t part = 0;
  double left = lengths.front() - offset;
  while (left < 0) left += lengths[++part % lengths.size()];
  if (part % 2 == 0) dashes.push_back({line.front()});
  for (std::size_t at = 1; at < line.size(); ++at) {
    const double length = length_of({line[at - 1], line[at]});
    for (; left < length; left += lengths[++part % lengths.size()]) {
      const Spot spot = spot_on({line[at - 1], line[at]}, left / length);
      if (part % 2 != 0) dashes.emplace_back();
      dashes.back().push_back(spot);
    }
    left -= length;
    if (part % 2 == 0) dashes.back().push_back(line[at]);
  }
}

class DrawingReader {
 public:
  DrawingReader(const std::string& svg, double tolerance, std::set<std::string>& losses)
      : tolerance_(tolerance), losses_(losses) {
    document_.load_string(svg.c_str());
    for (const pugi::xpath_node& each : document_.select_nodes("//*[@id]"))
      by_id_[each.node().attribute("id").value()] = each.node();
    read(document_.document_element(), {});
  }

  std::vector<PenShape> shapes;

 private:
  struct State {
    Affine to{};
    /// Only its paints are read, and those are inherited.
    CssStyle style = StyleSheet::parsed("fill:rgb(0%,0%,0%)");
    std::vector<std::shared_ptr<const FilledArea>> clips{};
    bool is_solid = true;
  };

  /// By "#name" or "url(#name)".
  [[nodiscard]] pugi::xml_node target_of(std::string_view link) const {
    const std::size_t start = link.find('#') + 1;
    const auto found = by_id_.find(link.substr(start, link.find(')') - start));
    return found == by_id_.end() ? pugi::xml_node() : found->second;
  }

  /// Some versions of Cairo write a style, and others attributes.
  static CssStyle own_style(pugi::xml_node element) {
    CssStyle style;
    for (const pugi::xml_attribute each : element.attributes()) style[each.name()] = each.value();
    return StyleSheet().style_of(element, std::move(style));
  }

  std::optional<Colour> colour_of(std::string paint) {
    if (paint.starts_with("url")) {
      paint = own_style(target_of(paint).child("stop"))["stop-color"];
      losses_.emplace(paint.empty() ? "a fill with a pattern is left out"
                                    : "a gradient is drawn in its first colour");
    }
    const std::vector<double> shares = svg_numbers(paint);
    if (shares.size() != 3) return std::nullopt;
    const auto byte = [&](int channel) {
      return static_cast<std::uint8_t>(std::lround(shares[channel] * 2.55));
    };
    return Colour{byte(0), byte(1), byte(2), 255};
  }

  /// They are measured in the shape's own units.
  std::vector<Polygon> dashes_of(pugi::xml_node element, const Affine& to, const std::vector<double>& lengths,
                                 double offset) {
    const double scale = std::max(std::hypot(to.xx, to.yx), std::hypot(to.xy, to.yy));
    const double period = std::accumulate(lengths.begin(), lengths.end(), 0.0);
    if (period * scale < tolerance_) return lines_of(element, to, tolerance_);
    std::vector<Polygon> dashes;
    for (const Polygon& line : lines_of(element, {}, tolerance_ / scale))
      add_dashes(dashes, line, lengths, offset - 2 * period * std::floor(offset / period / 2));
    for (Polygon& dash : dashes) {
      for (Spot& spot : dash) spot = to.applied_to(spot);
    }
    return dashes;
  }

  void add_shape(pugi::xml_node element, State& state) {
    const std::vector<Polygon> lines = lines_of(element, state.to, tolerance_);
    for (const std::string& paint : css_words("fill stroke")) {
      const std::optional<Colour> colour = colour_of(state.style[paint]);
      const double opacity = svg_length(state.style[paint + "-opacity"], 1).value_or(1);
      if (!colour || opacity <= 0) continue;
      PenShape& shape = shapes.emplace_back(PenShape{lines, colour, nullptr, state.clips});
      if (paint == "stroke") {
        const std::vector<double> dashes = svg_numbers(state.style["stroke-dasharray"]);
        if (!dashes.empty())
          shape.lines = dashes_of(element, state.to, dashes,
                                  svg_length(state.style["stroke-dashoffset"], 0).value_or(0));
        continue;
      }
      const auto is_faint = [](pugi::xml_node stop) { return own_style(stop)["stop-opacity"] != "1"; };
      if (state.is_solid && opacity == 1 && target_of(state.style[paint]).find_child(is_faint).empty())
        shape.cover = std::make_shared<FilledArea>(lines, state.style["fill-rule"] == "evenodd");
      for (Polygon& line : shape.lines) line.push_back(line.front());
    }
  }

  void read(pugi::xml_node element, State state) {
    const std::string_view name = element.name();
    if (name == "defs") return;
    if (name == "image")
      losses_.emplace("a filter, a mask or an embedded picture is left out, as it is made of pixels");
    CssStyle style = own_style(element);
    state.to = state.to * svg_transform(style["transform"]);
    state.is_solid &= style["mask"].empty();
    if (const pugi::xml_node clip = target_of(style["clip-path"]).first_child()) {
      const bool is_even_odd = style["clip-rule"] == "evenodd" || own_style(clip)["clip-rule"] == "evenodd";
      state.clips.push_back(std::make_shared<FilledArea>(lines_of(clip, state.to, tolerance_), is_even_odd));
    }
    style.merge(state.style);
    state.style = std::move(style);
    if (name == "path" || name == "rect") add_shape(element, state);
    if (name == "use") {
      state.to =
          state.to * Affine::shift(element.attribute("x").as_double(), element.attribute("y").as_double());
      read(target_of(element.attribute("xlink:href").value()), state);
    }
    for (const pugi::xml_node child : element.children()) read(child, state);
  }

  double tolerance_;
  std::set<std::string>& losses_;
  pugi::xml_document document_;
  std::map<std::string, pugi::xml_node, std::less<>> by_id_;
};

}  // namespace

std::vector<PenShape> shapes_of_drawing(const Symbol& symbol, double tolerance,
                                        std::set<std::string>& losses) {
  const std::string svg =
      redrawn_svg(*symbol.svg, VectorFormat::svg_for_pen, {symbol.size[0], symbol.size[1]});
  return DrawingReader(svg, tolerance, losses).shapes;
}

}  // namespace whorl
