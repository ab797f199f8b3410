#include "patterns/common/motif/figure.hpp"

#include <algorithm>
#include <map>

#include "base/error.hpp"
#include "base/text.hpp"

namespace whorl {
namespace {

constexpr std::size_t max_shape_corners = 200;

/// Every other corner lies at `waist` from the middle.
Loop evenly_cornered(int corners, double first_degrees, double waist = 1) {
  Loop loop;
  for (int corner = 0; corner < corners; ++corner)
    loop.push_back(direction(first_degrees + 360.0 * corner / corners) * (corner % 2 == 0 ? 1 : waist));
  return loop;
}

/// A round shape has no corners.
const std::map<std::string, Loop>& named_shapes() {
  static const std::map<std::string, Loop> all = {{"circle", {}},
                                                  {"ring", {}},
                                                  {"triangle", evenly_cornered(3, -90)},
                                                  {"square", evenly_cornered(4, 45)},
                                                  {"rhombus", evenly_cornered(4, 0, 1 / std::sqrt(3.0))},
                                                  {"pentagon", evenly_cornered(5, -90)},
                                                  {"hexagon", evenly_cornered(6, 0)},
                                                  {"octagon", evenly_cornered(8, 22.5)},
                                                  {"star", evenly_cornered(10, -90, 0.5)}};
  return all;
}

Figure named_shape(const std::string& text) {
  const std::vector<std::string> parts = split(text, ':');
  const auto named = named_shapes().find(parts.front());
  if (named == named_shapes().end()) {
    fail(Fault::usage,
         "unknown shape '{}'; use one of {}, superformula, or corners such as '0,0 2,0 0,1', or a picture "
         "with --motif",
         parts.front(), join(shape_names(), ", "));
  }
  const double hole =
      parts.size() == 1 ? (named->first == "ring" ? 0.6 : 0) : parse_number(parts[1]).value_or(-1);
  if (parts.size() > 2 || hole < 0 || hole > 0.98)
    fail(Fault::usage, "--shape is '{}'; a hole's size is a number from 0 to 0.98, as in star:0.5", text);
  if (named->second.empty()) return Figure::ring(hole);
  if (hole == 0) return Figure({named->second});
  Loop inner(named->second.rbegin(), named->second.rend());
  for (Point& corner : inner) corner = corner * hole;
  return Figure({named->second, inner});
}

Loop parse_corners(const std::string& text) {
  std::vector<double> numbers;
  for (const std::string& part : split(replaced(text, ",", " "), ' ')) {
    if (!part.empty()) numbers.push_back(parse_number(part).value_or(HUGE_VAL));
  }
  const bool is_sound =
      std::all_of(numbers.begin(), numbers.end(), [](double n) { return std::abs(n) < 1e9; });
  if (!is_sound || numbers.size() % 2 != 0 || numbers.size() < 6 || numbers.size() > 2 * max_shape_corners)
    fail(Fault::usage, "--shape is '{:.60}'; give 3 to {} corners, such as '0,0 2,0 0,1'", text,
         max_shape_corners);
  Loop loop;
  for (std::size_t at = 0; at < numbers.size(); at += 2) {
    const Point corner{numbers[at], numbers[at + 1]};
    const bool closes = at + 2 == numbers.size() && !loop.empty() && squared(corner - loop.front()) == 0;
    if (!closes && (loop.empty() || squared(corner - loop.back()) > 0)) loop.push_back(corner);
  }
  return loop;
}

Figure cornered_shape(const std::string& text) {
  Loop loop = parse_corners(text);
  const std::size_t count = loop.size();
  for (std::size_t a = 0; a < count; ++a) {
    for (std::size_t b = a + 2; b < (a == 0 ? count - 1 : count); ++b) {
      if (meet({loop[a], loop[a + 1]}, {loop[b], loop[(b + 1) % count]}))
        fail(Fault::usage, "--shape is '{:.60}', whose edges {} and {} cross; list the corners in order",
             text, a + 1, b + 1);
    }
  }
  Figure figure(fitted_to_unit_circle({loop}));
  if (figure.area() < 1e-3) fail(Fault::usage, "--shape is '{:.60}', which has next to no area", text);
  return figure;
}

}  // namespace

std::vector<std::string> shape_names() {
  std::vector<std::string> names;
  for (const auto& entry : named_shapes()) names.push_back(entry.first);
  return names;
}

Figure parse_shape(const std::string& text) {
  return text.find_first_of("0123456789+-.") == 0 ? cornered_shape(text) : named_shape(text);
}

}  // namespace whorl
