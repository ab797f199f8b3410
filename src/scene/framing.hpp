#pragma once

#include <functional>

#include "geometry/block_rules.hpp"
#include "geometry/viewport.hpp"
#include "job/settings.hpp"

namespace whorl {

/// What framing must know of a pattern.
struct Outline {
  Method method = Method::three_way;
  bool is_substitution = false;
  /// How far it reaches from its last pivot after some iterations, along each axis.
  std::function<Offset(int iterations)> reach;
  /// Whether it leaves no gap in a view.
  std::function<bool(const Viewport&)> fills;
};

/// The rules must outlive it.
Outline lattice_outline(const BlockRules& rules);

/// Reads iterations, the canvas, the tile size and the middle, and derives what is missing from the rest.
Viewport choose_viewport(const Settings& settings, const Outline& outline, int prototile_width);

}  // namespace whorl
