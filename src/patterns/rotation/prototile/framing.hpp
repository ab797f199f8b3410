#pragma once

#include <functional>

#include "job/option_reader.hpp"
#include "patterns/rotation/lattice/block_rules.hpp"
#include "patterns/rotation/lattice/viewport.hpp"

namespace whorl::rotation {

/// What framing must know of a pattern.
struct Outline {
  Method method = Method::three_way;
  bool is_substitution = false;
  /// How far it reaches from its last pivot after some iterations, along each axis.
  std::function<Offset(int iterations)> reach;
  /// Whether it leaves no gap in a view.
  std::function<bool(const Viewport&)> covers;
  /// The count to take without --iterations. With none, it is the fewest that cover the image.
  std::optional<int> usual_iterations{};
  bool may_be_endless = false;
};

/// The rules must outlive it.
Outline lattice_outline(const BlockRules& rules);

/// The method, and the options that `choose_viewport` reads.
Options framing_options();

/// Reads iterations, the canvas, the tile size and the middle, and derives what is missing from the rest.
Viewport choose_viewport(OptionReader& options, const Outline& outline, int prototile_width);

bool leaves_paper_blank(const Canvas& canvas, const Outline& outline, const Viewport& view);

}  // namespace whorl::rotation
