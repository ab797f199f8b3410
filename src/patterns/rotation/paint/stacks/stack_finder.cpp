#include "patterns/rotation/paint/stacks/stack_finder.hpp"

#include <bit>

#include "patterns/rotation/artwork/colour_scale.hpp"
#include "patterns/rotation/lattice/cell.hpp"
#include "patterns/rotation/lattice/facet.hpp"
#include "patterns/rotation/lattice/index_tree.hpp"
#include "patterns/rotation/lattice/period_automaton.hpp"
#include "patterns/rotation/paint/stacks/centre_counts.hpp"
#include "patterns/rotation/paint/stacks/kernel_types.hpp"
#include "patterns/rotation/prototile/texture.hpp"

namespace whorl::rotation {
namespace {

static_assert(kernel::DEPTH_STEPS == max_colour_steps && kernel::MAX_LEVELS == max_iterations &&
              kernel::MAX_TILES == max_places);

/// The tiles of each layout in their order, then zeros.
std::vector<std::uint32_t> tile_list_table(const BlockRules& rules) {
  std::vector<std::uint32_t> table;
  for (const Layout& layout : rules.layouts()) {
    for (const Placement tile : layout)
      table.push_back(kernel::packed_tile(tile) | rules.covered_facets(tile) << kernel::TILE_FACETS_SHIFT);
    table.resize(table.size() + kernel::MAX_TILES + 1 - layout.size());
  }
  return table;
}

/// For each state: its next states, then the tiles that repeat in a plain and in a mirrored block, or 0.
std::vector<std::uint64_t> period_table(const BlockRules& rules) {
  const PeriodAutomaton automaton(rules);
  std::vector<std::uint64_t> table;
  for (PeriodAutomaton::State state = 0; state < automaton.state_count(); ++state) {
    for (int part = 0; part < rules.part_count(); ++part) table.push_back(automaton.next(state, part));
    for (const auto& tile : {automaton.repeated(state, false), automaton.repeated(state, true)})
      table.push_back(tile ? kernel::packed_tile(*tile) : 0);
  }
  return table;
}

bool counts_by_triangles(const BlockRules& rules, Answer answer) {
  return has_duplicate_tiles(rules.method()) && rules.mask() == Mask::shape &&
         (answer == Answer::depth || answer == Answer::depth_colour);
}

/// The matrices of triangles.cl, and after them those for the levels that are left over at the top.
Bytes triangle_table(int iterations) {
  Bytes table = triangle_matrices(kernel::TRIANGLE_LEVELS);
  std::ranges::copy(triangle_matrices(iterations % kernel::TRIANGLE_LEVELS), std::back_inserter(table));
  return table;
}

Program build_program(const Device& device, const RotationArtwork& artwork, Answer answer) {
  return device.build(
      {"device/vectors.cl", "device/random.cl", "patterns/rotation/paint/stacks/shared.h",
       "patterns/rotation/paint/stacks/triangles.cl", "patterns/rotation/paint/stacks/stacks.cl",
       "patterns/rotation/paint/stacks/stack_samples.cl"},
      {{"TRIANGLES", counts_by_triangles(artwork.rules, answer)},
       {"ANSWER", static_cast<int>(answer)},
       {"ANSWER_TILE", static_cast<int>(Answer::tile)},
       {"ANSWER_ITERATION_COLOUR", static_cast<int>(Answer::iteration_colour)},
       {"ANSWER_DEPTH_COLOUR", static_cast<int>(Answer::depth_colour)},
       {"ANSWER_PERIOD_COLOUR", static_cast<int>(Answer::period_colour)},
       {"ANSWER_DEPTH", static_cast<int>(Answer::depth)}});
}

kernel::StackQuery query_of(const RotationArtwork& artwork, Answer answer) {
  constexpr int middle = kernel::ROOT_SIDE / 2;
  kernel::StackQuery query{};
  query.layer = artwork.cells ? artwork.cells->layer : 0;
  query.levels = artwork.rules.root_level(artwork.view.iterations);
  query.root_offset = std::uint64_t{middle} * power(artwork.rules.side(), query.levels);
  query.background = std::bit_cast<std::uint32_t>(artwork.background);
  query.side = artwork.rules.side();
  query.facets = facet_count(artwork.rules.method(), artwork.rules.mask());
  query.has_duplicates = has_duplicate_tiles(artwork.rules.method()) ? 1 : 0;
  query.channels = artwork.shape.channels;
  for (const auto& [block, layout] : artwork.rules.top_blocks(artwork.view.iterations, query.levels))
    query.roots[(block.row + middle) * kernel::ROOT_SIDE + block.column + middle] = layout;
  if (answer != Answer::depth_colour && answer != Answer::period_colour) return query;
  const ColourScale& scale = artwork.colours;
  for (std::size_t step = 0; step < kernel::DEPTH_STEPS; ++step)
    query.depth_steps[step] = step < scale.steps.size() ? scale.steps[step].value : std::uint64_t{1} << 63;
  return query;
}

Colour mean_colour(const RotationArtwork& artwork, const TextureSampler& sampler, Placement tile, int facet) {
  constexpr int side = 16;
  const Method method = artwork.view.method;
  Rgba sum;
  float count = 0;
  for (int sample = 0; sample < side * side; ++sample) {
    const int row = sample / side;
    const double u = (sample % side + 0.4) / side;
    const double v = (row + 0.5) / side;
    if (facet_at(method, artwork.rules.mask(), is_mirrored(tile.centre), u, v) != facet) continue;
    sum += sampler.at(offset_in_tile(method, tile, u, v));
    ++count;
  }
  return straight(over(sum * (1 / count), premultiplied(artwork.background.data())));
}

/// By packed tile, then facet.
std::vector<Colour> placement_colours(const RotationArtwork& artwork) {
  const BlockRules& rules = artwork.rules;
  const Show show = artwork.cells->show;
  const int facets = facet_count(rules.method(), rules.mask());
  const TextureSampler sampler(artwork.prototile, 16 * columns_per_unit(rules.method()));
  const ColourScale& scale = artwork.colours;
  std::set<Placement> tiles;
  for (const Layout& layout : rules.layouts()) tiles.insert(layout.begin(), layout.end());
  std::vector<Colour> colours(facets << kernel::TILE_FACETS_SHIFT);
  for (const Placement tile : tiles) {
    for (int facet = 0; facet < facets; ++facet) {
      if ((rules.covered_facets(tile) >> facet & 1) == 0) continue;
      colours[kernel::packed_tile(tile) * facets + facet] =
          show == Show::picture
              ? mean_colour(artwork, sampler, tile, facet)
              : scale.steps[show == Show::piece ? piece_of(rules.method(), tile, facet) : tile.rotation]
                    .colour;
    }
  }
  return colours;
}

std::vector<Colour> palette_of(const RotationArtwork& artwork, Answer answer) {
  if (answer == Answer::tile || answer == Answer::depth) return {Colour{}};
  if (answer == Answer::placement_colour) return placement_colours(artwork);
  std::vector<Colour> colours;
  for (const ColourScale::Step& step : artwork.colours.steps) colours.push_back(step.colour);
  return colours;
}

}  // namespace

Answer colour_answer(const CellView& cells) {
  return cells.show == Show::depth       ? Answer::depth_colour
         : cells.show == Show::iteration ? Answer::iteration_colour
         : cells.show == Show::period    ? Answer::period_colour
                                         : Answer::placement_colour;
}

StackFinder::StackFinder(const Device& device, const RotationArtwork& artwork, Answer answer)
    : facets_(facet_count(artwork.rules.method(), artwork.rules.mask())),
      stack_operations_((counts_by_triangles(artwork.rules, answer) ? 10 : 200) *
                        std::int64_t{artwork.view.iterations + 1}),
      answer_bytes_(answer == Answer::depth ? 8 : 4),
      program_(build_program(device, artwork, answer)),
      query_(device.upload(std::vector{query_of(artwork, answer)})),
      parts_(device.upload(artwork.rules.parts())),
      words_(counts_by_triangles(artwork.rules, answer)
                 ? device.upload(triangle_table(artwork.view.iterations))
             : answer == Answer::period_colour ? device.upload(period_table(artwork.rules))
                                               : device.upload(IndexTree(artwork.rules).words())),
      tiles_(device.upload(tile_list_table(artwork.rules))),
      palette_(device.upload(palette_of(artwork, answer))) {}

Buffer StackFinder::answers(Queue& queue, const BlockRange& range) const {
  Buffer answers = queue.scratch(range.columns() * range.rows() * facets_ * answer_bytes_);
  run(queue, "answer_cells", {range.columns(), range.rows(), facets_}, answers,
      static_cast<int>(range.columns()), range.first.column, range.first.row);
  return answers;
}

}  // namespace whorl::rotation
