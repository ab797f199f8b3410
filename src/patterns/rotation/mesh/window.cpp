#include "patterns/rotation/mesh/window.hpp"

#include <cmath>

#include "base/error.hpp"
#include "patterns/rotation/lattice/cell.hpp"
#include "patterns/rotation/lattice/coordinates.hpp"
#include "patterns/rotation/lattice/facet.hpp"
#include "patterns/rotation/lattice/stack.hpp"

namespace whorl::rotation {
namespace {

constexpr double most_cells = 1 << 20;
constexpr std::size_t most_faces = 1 << 22;

}  // namespace

Offset MeshWindow::position_of(LatticePoint point) const {
  const Offset pitch = lattice_pitch(view.method);
  return {(static_cast<double>(point.column) - middle.x) * pitch.x,
          (static_cast<double>(point.row) - middle.y) * pitch.y};
}

MeshWindow mesh_window(const Context& context, const Viewport& view, Prototile prototile, int layers) {
  const Offset pitch = lattice_pitch(view.method);
  const double half_columns = static_cast<double>(view.width) / view.tile_px.approximate() / pitch.x;
  const double half_rows = static_cast<double>(view.height) / view.tile_px.approximate() / pitch.y;
  if (const double cells = (2 * half_columns + 1) * (2 * half_rows + 1); cells > most_cells) {
    fail(Fault::usage,
         "the view holds {:.3g} cells, and a mesh may have {}; give a smaller --size or a larger --tile-px",
         cells, most_cells);
  }
  const BlockPoint middle = middle_of(view);
  MeshWindow window{view, std::move(prototile), middle.block, {middle.u, middle.v}, {}, {}};
  const BlockRules rules(view.method, Mask::shape, Layers::all);
  const IndexTree tree(rules);
  // Every cell that reaches into the view. A triangle reaches a column to the left of its block.
  const auto first = [](double edge) { return static_cast<std::int64_t>(std::floor(edge + 1e-9)); };
  const auto end = [](double edge) { return static_cast<std::int64_t>(std::ceil(edge - 1e-9)); };
  const std::int64_t column_end = end(middle.u + half_columns) + (is_triangular(view.method) ? 1 : 0);
  for (std::int64_t row = first(middle.v - half_rows); row < end(middle.v + half_rows); ++row) {
    context.throw_if_stopped();
    for (std::int64_t column = first(middle.u - half_columns); column < column_end; ++column) {
      const LatticePoint block = middle.block + LatticePoint{column, row};
      const Stack stack(tree, view.iterations, block, own_facet(view.method, is_mirrored(block)));
      for (int layer = 0; layer < layers && static_cast<std::uint64_t>(layer) < stack.layers(); ++layer) {
        const Stack::Layer found = stack.at(layer);
        window.faces.push_back({{column, row}, found.placement, layer});
        window.tiles.try_emplace(
            std::string(text_of(found.digits)),
            Placement{found.placement.centre + LatticePoint{column, row}, found.placement.rotation});
      }
      if (window.faces.size() > most_faces) {
        fail(Fault::usage, "the mesh would have over {} faces; give fewer --layers or a smaller --size",
             most_faces);
      }
    }
  }
  if (window.faces.empty())
    fail(Fault::usage, "no tile lies in this view; move --center, or raise --iterations");
  return window;
}

}  // namespace whorl::rotation
