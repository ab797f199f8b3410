#include "deliver/pen/marks.hpp"

#include <map>
#include <numbers>

#include "base/error.hpp"

namespace whorl {
namespace {

constexpr double most_pen_segments = 20e6;

Polygon unit_circle(double radius, double tolerance) {
  const int corners = 4 * static_cast<int>(std::max(
                              std::ceil(std::numbers::pi / 4 * std::sqrt(radius / (2 * tolerance))), 2.0));
  Polygon polygon;
  for (int corner = 0; corner < corners; ++corner)
    polygon.push_back(Affine::turn(360.0 * corner / corners).applied_to({radius, 0}));
  return polygon;
}

PenShape shape_of(const Symbol& symbol, double tolerance) {
  if (!symbol.spine.empty()) return {{symbol.spine}};
  PenShape shape{symbol.outline};
  if (symbol.hole) shape.lines.push_back(unit_circle(1, tolerance));
  if (symbol.hole > 0.0) shape.lines.push_back(unit_circle(*symbol.hole, tolerance));
  shape.cover = std::make_shared<FilledArea>(shape.lines, symbol.hole.has_value());
  for (Polygon& line : shape.lines) line.push_back(line.front());
  return shape;
}

class MarkCollector {
 public:
  MarkCollector(const Context& context, const VectorArt& art, double tolerance)
      : context_(context), art_(art), tolerance_(tolerance) {}

  /// Where parts are placed, and what cuts them.
  struct Frame {
    Affine to;
    Bounds bounds;
    std::shared_ptr<const PlacedArea> clip{};
    bool is_solid = true;
  };

  void add(const Placing& placing, Frame frame) {
    context_.throw_if_stopped();
    const Symbol& symbol = art_.symbols[placing.symbol];
    if (symbol.picture)
      fail(Fault::usage,
           "--pen draws lines, and this job has a picture of pixels; give it as SVG or PDF without --tint, "
           "or stipple it");
    frame.to = frame.to * placing.to;
    frame.is_solid &= placing.opacity == 1;
    if (!symbol.parts.empty()) {
      auto& outline = outlines_[placing.symbol];
      if (!outline) outline = std::make_shared<FilledArea>(symbol.outline, true);
      cut(frame, outline);
      for (std::size_t part = 0; part < symbol.parts.size() && !frame.bounds.is_empty(); ++part)
        add(symbol.parts[part], frame);
      return;
    }
    for (const Measured& each : shapes_at(placing.symbol, frame.to)) {
      Frame own = frame;
      for (const auto& clip : each.shape->clips) cut(own, clip);
      const Bounds bounds = each.bounds.placed(own.to).grown(4 * tolerance_).within(own.bounds);
      if (bounds.is_empty()) continue;
      marks.all.push_back({each.shape,
                           own.to,
                           each.shape->colour.value_or(placing.colour),
                           {own.is_solid ? each.shape->cover : nullptr, own.to.inverse(), own.clip},
                           bounds});
      marks.length += each.length * own.to.largest_scale();
      if ((marks.segments += each.segments) > most_pen_segments)
        fail(Fault::usage,
             "a plot may have {:.0f} straight pieces, and this one has more; use fewer tiles or motifs",
             most_pen_segments);
    }
  }

  Marks marks;
  std::set<std::string> losses;

 private:
  struct Measured {
    std::shared_ptr<const PenShape> shape;
    Bounds bounds{};
    double segments = 0;
    double length = 0;
  };

  void cut(Frame& frame, const std::shared_ptr<const FilledArea>& area) const {
    frame.clip = std::make_shared<PlacedArea>(PlacedArea{area, frame.to.inverse(), frame.clip});
    frame.bounds = frame.bounds.within(area->bounds().placed(frame.to).grown(4 * tolerance_));
  }

  /// Copies within a factor of two in size share their polygons.
  const std::vector<Measured>& shapes_at(int number, const Affine& to) {
    const int size = std::ilogb(std::max(to.largest_scale(), 1e-9)) + 1;
    const auto [entry, is_new] = shapes_.try_emplace({number, size});
    if (!is_new) return entry->second;
    const Symbol& symbol = art_.symbols[number];
    const double tolerance = std::ldexp(tolerance_, -size);
    for (PenShape& shape : symbol.svg ? shapes_of_drawing(symbol, tolerance, losses)
                                      : std::vector{shape_of(symbol, tolerance)}) {
      Measured& measured = entry->second.emplace_back(Measured{std::make_shared<PenShape>(std::move(shape))});
      for (const Polygon& line : measured.shape->lines) {
        for (std::size_t at = 0; at < line.size(); ++at, ++measured.segments) {
          measured.bounds.add(line[at]);
          measured.length += at > 0 ? length_of({line[at - 1], line[at]}) : 0;
        }
      }
    }
    return entry->second;
  }

  const Context& context_;
  const VectorArt& art_;
  double tolerance_;
  std::map<int, std::shared_ptr<const FilledArea>> outlines_;
  std::map<std::pair<int, int>, std::vector<Measured>> shapes_;
};

}  // namespace

Marks marks_of(const Context& context, const VectorArt& art, const Bounds& page, double tolerance) {
  MarkCollector collector(context, art, tolerance);
  for (const Placing& placing : art.placings) collector.add(placing, {{}, page});
  for (const std::string& loss : collector.losses) context.warn("with --pen, " + loss);
  return std::move(collector.marks);
}

}  // namespace whorl
