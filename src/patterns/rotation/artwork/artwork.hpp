#pragma once

#include "image/colour.hpp"
#include "image/pixel_filter.hpp"
#include "image/pixel_source.hpp"
#include "patterns/rotation/artwork/cell_view.hpp"
#include "patterns/rotation/artwork/colour_scale.hpp"
#include "patterns/rotation/lattice/block_rules.hpp"
#include "patterns/rotation/lattice/repeat.hpp"
#include "patterns/rotation/prototile/prototile_symbol.hpp"

namespace whorl::rotation {

/// One window of an Inductive Rotation pattern, ready to be drawn on any device.
struct RotationArtwork {
  Prototile prototile;
  BlockRules rules;
  Viewport view;
  Colour background;
  ImageShape shape;
  std::optional<CellView> cells;
  /// Only if it `is_flat`.
  ColourScale colours{};
  SvgPrototile drawing{};
  /// Whether a placement is laid once, however many tiles have it.
  bool lays_once = false;
  std::shared_ptr<const Repeat> repeat{};

  /// A repeat has only level 0.
  [[nodiscard]] std::vector<LayoutId> layouts_in(int level, const BlockRange& range) const {
    return repeat ? repeat->layouts_in(range) : rotation::layouts_in(rules, view.iterations, level, range);
  }
  /// The rules with the tiles that an opaque picture hides.
  [[nodiscard]] BlockRules rules_of_all_layers() const {
    return view.is_substitution ? BlockRules::substitution()
                                : BlockRules(view.method, rules.mask(), Layers::all);
  }
  [[nodiscard]] double tile_px() const { return view.tile_px.approximate() * view.zoom * view.squeeze.x; }
  [[nodiscard]] double pixels_per_unit() const { return tile_px() / 2; }
  /// The blur grows from nothing to a pixel as tiles shrink from 8 pixels to 3, where they would beat with
  /// the pixel grid.
  [[nodiscard]] PixelFilter filter() const { return {std::clamp((8 - tile_px()) / 5, 0.0, 1.0)}; }
  /// Whether plain colours take the place of the prototile.
  [[nodiscard]] bool is_flat() const { return cells && cells->show != Show::picture; }
  [[nodiscard]] bool is_translucent() const { return !is_flat() && prototile.opacity != Opacity::opaque; }
  /// The smaller levels of a snapped view need no more than the picture.
  [[nodiscard]] bool is_drawn_from_svg() const {
    return drawing.is_kept && prototile.enlargement(pixels_per_unit()) > 1;
  }
  /// Whether tiles in the very same place each add to the picture.
  [[nodiscard]] bool shows_duplicates() const {
    return !cells && is_translucent() && has_duplicate_tiles(view.method) && !prototile.is_cut_out &&
           !lays_once;
  }
  /// Whether a 5-way tile and its half turn are duplicates, as those of a mirrored picture are.
  [[nodiscard]] bool merges_half_turns() const {
    return has_duplicate_tiles(view.method) && !drawing.is_kept && (!lays_once || prototile.is_cut_out) &&
           prototile.is_its_own_half_turn();
  }
  /// Whether filtering the prototile before compositing would give another picture.
  [[nodiscard]] bool needs_true_samples() const {
    return !cells && prototile.opacity == Opacity::uneven && !view.is_substitution;
  }
};

}  // namespace whorl::rotation
