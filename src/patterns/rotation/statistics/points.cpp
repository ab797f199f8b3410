#include "patterns/rotation/statistics/depth_survey.hpp"

#include "base/pipeline.hpp"
#include "base/text.hpp"
#include "patterns/rotation/lattice/cell.hpp"
#include "patterns/rotation/lattice/coordinates.hpp"
#include "patterns/rotation/lattice/facet.hpp"
#include "patterns/rotation/lattice/stack.hpp"
#include "patterns/rotation/statistics/asked_pattern.hpp"
#include "patterns/rotation/statistics/cell_listing.hpp"

namespace whorl::rotation {

Options point_options() {
  return {lattice_option, method_option, iterations_option, index_option};
}

Decimal coordinate_in(std::string_view text) {
  const auto number = Decimal::parse(trimmed(text));
  if (!number) fail(Fault::usage, "'{:.40}' is no coordinate; use a number such as -12.5", text);
  return *number;
}

PointTable table_of_points(const Context& context, const OptionValues& values, std::int64_t count,
                           const std::function<PatternPoint(std::int64_t)>& point_at) {
  OptionReader options(values);
  const int iterations = required_iterations(options);
  const AskedPattern pattern(values);
  const bool names_tiles = values.get(index_option);
  if (pattern.is_substitution)
    values.refuse({index_option}, "with the substitution, whose tiles have no index");
  const Method method = pattern.rules.method();
  const LatticePoint origin = pattern.origin(iterations);
  const IndexTree tree(pattern.rules);
  const CellLister lister(context, tree, iterations);
  PointTable table{std::vector<std::uint64_t>(count), std::vector<std::int8_t>(count),
                   std::vector<std::int8_t>(count), std::vector<std::string>(names_tiles ? count : 0)};
  constexpr std::int64_t batch = 2048;
  run_in_parallel(context, ceil_div(count, batch), [&](int /*thread*/, std::int64_t step) {
    CellTable one{1, 1, {0}, {0}, {0}};
    for (std::int64_t at = step * batch; at < std::min(count, (step + 1) * batch); ++at) {
      const auto [block, u, v] = locate(method, origin, point_at(at));
      const int facet = facet_at(method, Mask::shape, is_mirrored(block), u, v);
      // A block's other facet is half of the next block's cell.
      const LatticePoint cell =
          block + LatticePoint{facet == own_facet(method, is_mirrored(block)) ? 0 : 1, 0};
      one.depths[0] = -1;
      one.pieces[0] = one.rotations[0] = -1;
      lister.fill({cell, cell}, one);
      table.layers[at] = one.depths[0] + 1;
      table.pieces[at] = one.pieces[0];
      table.rotations[at] = one.rotations[0];
      if (names_tiles && table.layers[at] > 0)
        table.indices[at] = index_text(method, {Stack(tree, iterations, block, facet).at(0).digits, {}});
    }
  });
  return table;
}

}  // namespace whorl::rotation
