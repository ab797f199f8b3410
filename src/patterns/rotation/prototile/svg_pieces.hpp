#pragma once

#include <mutex>

#include "codec/read/svg_pen.hpp"
#include "patterns/rotation/prototile/prototile_symbol.hpp"

namespace whorl::rotation {

/// Draws parts of an SVG prototile at a size at which the whole would be too large. Any thread may use it.
class SvgPieces {
 public:
  /// The scale is that to the picture that was drawn of it.
  SvgPieces(const SvgPrototile& prototile, const Finish& finish, double scale);

  /// What to draw for a window, so that the edges in it can be found.
  static Region place_for(const Region& window) {
    return {window.x - 2, window.y - 2, window.width + 4, window.height + 4};
  }

  /// It has a picture and a coverage, and nothing else.
  [[nodiscard]] Prototile piece(const Region& place) const;

 private:
  SvgPrototile prototile_;
  Finish finish_;
  VectorArt art_;
  Placing whole_;
  mutable std::mutex mutex_;
  mutable std::vector<std::unique_ptr<SvgPen>> idle_pens_;
};

}  // namespace whorl::rotation
