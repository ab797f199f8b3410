#pragma once

#include <set>
#include <string>

#include "base/context.hpp"
#include "deliver/pen/area.hpp"

// Vector art as a pen sees it: lines, and the areas that hide or cut them.

namespace whorl {

/// A stroke's middle line, or the outline of what is filled.
struct PenShape {
  /// A closed one ends where it starts.
  std::vector<Polygon> lines;
  /// Without it, that of the placing.
  std::optional<Colour> colour{};
  /// What it hides, if anything.
  std::shared_ptr<const FilledArea> cover{};
  std::vector<std::shared_ptr<const FilledArea>> clips{};
};

/// Back to front, in the units of the symbol's size. Curves stray by at most `tolerance`. It adds what a pen
/// cannot draw to `losses`.
std::vector<PenShape> shapes_of_drawing(const Symbol& symbol, double tolerance,
                                        std::set<std::string>& losses);

/// An area on the page, and the others that cut it.
struct PlacedArea {
  std::shared_ptr<const FilledArea> area;
  Affine from_page;
  std::shared_ptr<const PlacedArea> clip;
};

struct Mark {
  std::shared_ptr<const PenShape> shape;
  Affine to;
  Colour colour{};
  /// Its area is null if it hides nothing.
  PlacedArea cover;
  /// Of all that is not cut off.
  Bounds bounds;
};

struct Marks {
  /// Back to front.
  std::vector<Mark> all;
  double segments = 0;
  double length = 0;
};

/// Those that reach into the page. It warns of what a pen cannot draw.
Marks marks_of(const Context& context, const VectorArt& art, const Bounds& page, double tolerance);

/// Calls `take` for each unbroken line that is on the page, is not hidden and has not been drawn yet. Marks
/// in the colour of the paper only hide.
void find_pen_lines(const Context& context, const Marks& marks, Colour paper, double tolerance,
                    const std::function<void(Colour, const Polygon&)>& take);

}  // namespace whorl
