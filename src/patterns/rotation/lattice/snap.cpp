#include "patterns/rotation/lattice/snap.hpp"

#include <cmath>

#include "base/error.hpp"
#include "patterns/rotation/lattice/fixed_point.hpp"

namespace whorl::rotation {
namespace {

/// The sides of a TIFF's tiles are multiples of this.
constexpr double pane_step = 16;
constexpr double most_stretch = 0.01;
constexpr double most_growth = 0.05;
/// Small panes make long lists of their places, and large ones take more bytes for all their kinds.
constexpr double least_pane_area = 256 * 256;
constexpr double most_pane_area = 2048 * 1024;

double row_height(Method method) {
  return lattice_pitch(method).y / lattice_pitch(method).x;
}

double tile_px_of(Method method, const Snap& snap) {
  return static_cast<double>(snap.pane.width) * 2 * columns_per_unit(method) /
         std::pow(side_of(method), snap.level);
}

/// The pane that changes a tile least, among those of the lowest level that has one which changes it by under
/// `most_growth`. If no level has, the nearest of all.
Snap nearest_pane(Method method, double tile_px) {
  std::optional<Snap> best;
  const auto change = [&](const Snap& snap) {
    return std::abs(std::log(tile_px_of(method, snap) / tile_px));
  };
  for (int level = 0; level <= BlockRules::levels_above_root - 20 && !(best && change(*best) < most_growth);
       ++level) {
    for (int steps = 1; steps < 128; ++steps) {
      const double width = steps * pane_step;
      const double height = std::round(steps * row_height(method)) * pane_step;
      const Snap snap{{std::llround(width), std::llround(height)}, level};
      if (width * height < least_pane_area || width * height > most_pane_area ||
          std::abs(height / width / row_height(method) - 1) >= most_stretch)
        continue;
      if (!best || change(snap) < change(*best)) best = snap;
    }
  }
  return best.value();
}

}  // namespace

Viewport snapped(Viewport view) {
  view.snap.reset();
  const double tile_px = view.tile_px.approximate();
  Snap snap = nearest_pane(view.method, tile_px);
  const Decimal nearest = Decimal::near(tile_px_of(view.method, snap), 10);
  if (std::abs(std::log(nearest.approximate() / tile_px)) >= most_growth)
    fail(Fault::usage,
         "--snap cannot put tiles of {} pixels on whole panes; the nearest --tile-px that works is {}",
         view.tile_px.text(), nearest.text());
  const FixedPosition middle = middle_position(view);
  const auto nearest_corner = [&](const BigInteger& place, std::int64_t pixels, std::int64_t pane) {
    return block_of_fixed(place / big_power(side_of(view.method), snap.level) - fixed(pixels) / (2 * pane) +
                          fixed(1) / 2);
  };
  snap.corner = {nearest_corner(middle.column, view.width, snap.pane.width),
                 nearest_corner(middle.row, view.height, snap.pane.height)};
  snap.size = {view.width, view.height};
  view.tile_px = nearest;
  view.snap = snap;
  return view;
}

double row_stretch(const Viewport& view) {
  const auto ratio = [](std::int64_t down, std::int64_t across) {
    return static_cast<double>(down) / static_cast<double>(across);
  };
  const double squeeze = view.squeeze.y / view.squeeze.x;
  if (const auto& repeat = view.repeat)
    return squeeze * ratio(repeat->size.height, repeat->size.width) /
           ratio(repeat->blocks.row, repeat->blocks.column) / row_height(view.method);
  return view.snap ? squeeze * ratio(view.snap->pane.height, view.snap->pane.width) / row_height(view.method)
                   : squeeze;
}

Viewport level_of(const BlockRules& rules, Viewport view, const SharedPanes& panes, int level) {
  Snap& snap = view.snap.value();
  snap.shrinks = level;
  PixelSize count;
  if (const auto& endless = panes.endless) {
    const int depth = endless->depths.at(level);
    const auto span = static_cast<std::int64_t>(power(panes.side, depth));
    view.iterations -=
        (static_cast<int>(panes.levels.size()) - 1 - level - depth) * rules.iterations_per_level();
    snap.corner = LatticePoint{endless->top_first[0], endless->top_first[1]} * span;
    // The corner counts in this level's blocks, as it may not fit an integer in smaller ones.
    snap.level += std::exchange(snap.shrinks, 0);
    count = {panes.top_columns * span, std::ssize(panes.top) / panes.top_columns * span};
  } else {
    count = panes.panes_in(level);
  }
  snap.size = {count.width * snap.pane.width, count.height * snap.pane.height};
  view.width = snap.size.width;
  view.height = snap.size.height;
  if (level > 0)
    view.tile_px = Decimal::near(tile_px_of(view.method, snap) / std::pow(panes.side, snap.shrinks), 10);
  return view;
}

}  // namespace whorl::rotation
