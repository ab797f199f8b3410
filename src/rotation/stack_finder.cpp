#include "rotation/stack_finder.hpp"

#include <bit>

#include "geometry/cell.hpp"
#include "geometry/facet.hpp"
#include "geometry/index_tree.hpp"
#include "rotation/colour_scale.hpp"
#include "rotation/kernel_types.hpp"
#include "rotation/stack_tables.hpp"
#include "scene/texture.hpp"

namespace whorl {
namespace {

static_assert(kernel::DEPTH_STEPS == max_colour_steps && kernel::MAX_LEVELS == max_iterations);

Program build_program(const Device& device, const RotationPattern& pattern, Answer answer) {
  const BlockRules& rules = pattern.rules;
  return device.build(
      {"vectors.cl", "random.cl", "rotation/shared.h", "rotation/stacks.cl", "rotation/stack_samples.cl"},
      {{"CHANNELS", pattern.shape.channels},
       {"SIDE", rules.side()},
       {"FACETS", facet_count(rules.method(), rules.mask())},
       {"HAS_REPEATS", repeats_placements(rules.method())},
       {"ANSWER", static_cast<int>(answer)},
       {"ANSWER_TILE", static_cast<int>(Answer::tile)},
       {"ANSWER_ITERATION_COLOUR", static_cast<int>(Answer::iteration_colour)},
       {"ANSWER_DEPTH_COLOUR", static_cast<int>(Answer::depth_colour)},
       {"ANSWER_DEPTH", static_cast<int>(Answer::depth)}});
}

kernel::StackQuery query_of(const RotationPattern& pattern, Answer answer) {
  constexpr int middle = kernel::ROOT_SIDE / 2;
  kernel::StackQuery query{};
  query.layer = pattern.cells ? pattern.cells->layer : 0;
  query.levels = pattern.rules.root_level(pattern.view.iterations);
  query.root_offset = std::uint64_t{middle} * power(pattern.rules.side(), query.levels);
  query.background = std::bit_cast<std::uint32_t>(pattern.background);
  for (const auto& [block, layout] : pattern.rules.top_blocks(pattern.view.iterations, query.levels)) {
    query.roots[(block.row + middle) * kernel::ROOT_SIDE + block.column + middle] = layout;
  }
  if (answer != Answer::depth_colour) return query;
  const ColourScale scale = colour_scale(*pattern.cells, pattern.view);
  for (std::size_t step = 0; step < kernel::DEPTH_STEPS; ++step) {
    query.depth_steps[step] = step < scale.steps.size() ? scale.steps[step].value : ~std::uint64_t{0};
  }
  return query;
}

Colour mean_colour(const RotationPattern& pattern, const TextureSampler& sampler, Placement tile, int facet) {
  constexpr int side = 16;
  const Method method = pattern.view.method;
  Rgba sum;
  float count = 0;
  for (int sample = 0; sample < side * side; ++sample) {
    const int row = sample / side;
    const double u = (sample % side + 0.4) / side;
    const double v = (row + 0.5) / side;
    if (facet_at(method, pattern.rules.mask(), is_mirrored(tile.centre), u, v) != facet) continue;
    sum += sampler.at(offset_in_tile(method, tile, u, v));
    ++count;
  }
  return straight(over(sum * (1 / count), premultiplied(pattern.background.data())));
}

/// By packed tile, then facet.
std::vector<Colour> placement_colours(const RotationPattern& pattern) {
  const BlockRules& rules = pattern.rules;
  const Show show = pattern.cells->show;
  const int facets = facet_count(rules.method(), rules.mask());
  const TextureSampler sampler(pattern.prototile, 16 * columns_per_unit(rules.method()));
  const ColourScale scale =
      show == Show::picture ? ColourScale() : colour_scale(*pattern.cells, pattern.view);
  std::set<Placement> tiles;
  for (const Layout& layout : rules.layouts()) tiles.insert(layout.begin(), layout.end());
  std::vector<Colour> colours(facets << kernel::TILE_FACETS_SHIFT);
  for (const Placement tile : tiles) {
    for (int facet = 0; facet < facets; ++facet) {
      if ((rules.covered_facets(tile) >> facet & 1) == 0) continue;
      colours[packed_tile(tile) * facets + facet] =
          show == Show::picture
              ? mean_colour(pattern, sampler, tile, facet)
              : scale.steps[show == Show::piece ? piece_of(rules.method(), tile, facet) : tile.rotation]
                    .colour;
    }
  }
  return colours;
}

std::vector<Colour> palette_of(const RotationPattern& pattern, Answer answer) {
  if (answer == Answer::tile || answer == Answer::depth) return {Colour{}};
  if (answer == Answer::placement_colour) return placement_colours(pattern);
  std::vector<Colour> colours;
  for (const ColourScale::Step& step : colour_scale(*pattern.cells, pattern.view).steps)
    colours.push_back(step.colour);
  return colours;
}

}  // namespace

Answer colour_answer(const CellView& cells) {
  return cells.show == Show::depth       ? Answer::depth_colour
         : cells.show == Show::iteration ? Answer::iteration_colour
                                         : Answer::placement_colour;
}

StackFinder::StackFinder(const Device& device, const RotationPattern& pattern, Answer answer)
    : facets_(facet_count(pattern.rules.method(), pattern.rules.mask())),
      answer_bytes_(answer == Answer::depth ? 8 : 4),
      program_(build_program(device, pattern, answer)),
      query_(device.upload(std::vector{query_of(pattern, answer)})),
      parts_(device.upload(pattern.rules.parts())),
      words_(device.upload(IndexTree(pattern.rules).words())),
      tiles_(device.upload(tile_list_table(pattern.rules))),
      palette_(device.upload(palette_of(pattern, answer))) {}

Buffer StackFinder::answers(Queue& queue, const BlockRange& range) const {
  Buffer answers = queue.scratch(range.columns() * range.rows() * facets_ * answer_bytes_);
  run(queue, "answer_cells", {range.columns() * facets_, range.rows()}, answers,
      static_cast<int>(range.columns()), range.first.column, range.first.row);
  return answers;
}

}  // namespace whorl
