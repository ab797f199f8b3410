#include "patterns/common/family.hpp"
#include "base/error.hpp"

#include "patterns/common/grid/grid_view.hpp"
#include "patterns/common/motif/motif_artwork.hpp"
#include "patterns/common/shared_options.hpp"
#include "patterns/scatter/options.hpp"
#include "patterns/scatter/poisson_tiles.hpp"
#include "patterns/scatter/spectrum/point_statistics.hpp"

namespace whorl::scatter {
namespace {

constexpr std::int64_t most_points_in_a_set = 1 << 20;

/// What is known of a tile set before it is built.
struct TileSet {
  CompleteSet set;
  int count = 0;
  double radius = 0;
  TileSetFile file;

  [[nodiscard]] PoissonTiles tiles(const Context& context) const {
    return parse_poisson_tiles(*file.contents(context), file.name);
  }
};

TileSet saved_set(OptionReader& options) {
  options.refuse({colours_option, tile_kind_option}, "with --tile-set");
  const TileSetFile file = TileSetFile::given(options);
  const PoissonTiles tiles = parse_poisson_tiles(*file.saved, file.name);
  return {tiles.set, static_cast<int>(tiles.tiles.front().size()), tiles.radius, file};
}

TileSet new_set(OptionReader& options) {
  const auto kind = options.get(tile_kind_option);
  const bool is_edge = kind == PoissonKind::edge;
  if (is_edge) options.refuse({colours_option}, "with --tile-kind edge, which has two");
  const auto colours = is_edge ? 2 : static_cast<int>(options.get(set_colours_option));
  const auto most_points =
      std::min<long double>(points_option.type.most,
                            floor_div(most_points_in_a_set, is_edge ? edge_tile_count : power(colours, 4)));
  const auto count = static_cast<int>(options.get(points_option.between(points_option.type.least, most_points)
                                                      .omitted_at(is_edge ? "64" : points_option.usual)));
  const double radius = options.get(radius_option);
  const auto build = [=](const Context& context) {
    return format_poisson_tiles(build_poisson_tiles(context, colours, count, radius, kind));
  };
  return {{is_edge ? TileKind::wang : TileKind::corner, colours},
          count,
          disc_radius(radius, count),
          TileSetFile::built(
              fmt::format("{} {} {} {}", tile_kind_option.name_of(kind), colours, count, radius), build)};
}

/// Lagae's object distribution function (2007, §7.6.2).
struct Scatter {
  GridView view;
  MotifSet motifs;
  Spread size;
  Spread aspect;
  PoissonTiles tiles{};

  [[nodiscard]] double largest_radius() const { return size.most() * tiles.radius * view.tile_px; }

  /// A motif's chances hang on its tile and its place in that, so they wrap with the tiling.
  [[nodiscard]] PlacedMotif motif_at(Point centre, Random random) const {
    const auto any_turn = [&] { return random.below(std::int64_t{1} << 50); };
    const double share = size.pick(any_turn(), random);
    PlacedMotif placed{centre, share * tiles.radius * view.tile_px};
    placed.motif = static_cast<int>(random.below(std::ssize(motifs.motifs)));
    placed.degrees = motifs.orientation.pick(any_turn(), random);
    placed.aspect = aspect.pick(any_turn(), random);
    placed.rank = random.next();
    placed.colour =
        motifs.colour_for({any_turn(), size.smallness_of(share), placed.motif, placed.degrees}, random);
    return placed;
  }

  void list(const Area& pixels, const TakeMotif& take) const {
    const double reach = largest_radius();
    const Area area{view.tiles_to(0, pixels.left - reach), view.tiles_to(1, pixels.top - reach),
                    view.tiles_to(0, pixels.right + reach), view.tiles_to(1, pixels.bottom + reach)};
    for (auto row = std::llround(std::floor(area.top)); static_cast<double>(row) <= area.bottom; ++row) {
      for (auto column = std::llround(std::floor(area.left)); static_cast<double>(column) <= area.right;
           ++column) {
        const std::int64_t x = floor_mod(view.middle_tile[0] + column, view.tiling.periods[0]);
        const std::int64_t y = floor_mod(view.middle_tile[1] + row, view.tiling.periods[1]);
        const std::vector<Point>& points = tiles.at(view.tiling, x, y);
        const Point corner{static_cast<double>(column), static_cast<double>(row)};
        auto point = std::partition_point(points.begin(), points.end(),
                                          [&](Point each) { return corner.y + each.y < area.top; });
        for (; point != points.end() && corner.y + point->y <= area.bottom; ++point) {
          const Point place = corner + *point;
          if (place.x < area.left || place.x > area.right) continue;
          take(motif_at(Point{view.middle_start[0], view.middle_start[1]} + place * view.tile_px,
                        {view.seed, x, y, point - points.begin()}));
        }
      }
    }
  }
};

Plan plan_scatter(OptionReader& options) {
  if (has_three_dimensions(options)) return plan_spheres(options);
  const TileSet set = options.has(tile_set_option) ? saved_set(options) : new_set(options);
  const Scatter without_tiles{view_of_scatter(options, set.set, set.count, 2), read_motifs(options),
                              read_spread(options, motif_size_option), read_spread(options, aspect_option)};
  Plan plan = without_tiles.view.start_plan();
  plan.job.groundwork = set.file.groundwork;
  plan.job.renderer = without_tiles.motifs.has_polygons() ? 2 : 1;
  const double largest = without_tiles.size.most() * set.radius * without_tiles.view.tile_px;
  plan.enlargement = without_tiles.motifs.enlargement_at(largest);
  for (const Motif& motif : without_tiles.motifs.motifs)
    options.svg_sizes().shows(motif.name, largest / motif.pixels_per_unit);

  offer_motifs(plan, options, [without_tiles, set](const Context& context) {
    const auto scatter = std::make_shared<Scatter>(without_tiles);
    scatter->tiles = set.tiles(context);
    return MotifArtwork{scatter->view.shape,
                        scatter->view.background,
                        scatter->motifs.motifs,
                        scatter->largest_radius(),
                        [scatter](const Area& area, const TakeMotif& take) { scatter->list(area, take); },
                        scatter->size.most() > 1,
                        scatter->aspect.text() != "1",
                        scatter->motifs.filtering};
  });
  plan.exports.push_back({save_tiles_option.name, ".csv", [set](const Context& context, TextSink& out) {
                            out.print("{}", text_of(format_poisson_tiles(set.tiles(context))));
                          }});
  return plan;
}

}  // namespace

Family scatter_family() {
  return {
      .name = "scatter",
      .summary = "Motifs spread evenly, but with no rows, over the endless plane",
      .options = Options{density_option, motif_size_option, aspect_option, seed_option} + solid_options() +
                 motif_options() +
                 in_group("The tile set", {tile_kind_option, set_colours_option, points_option, radius_option,
                                           tile_set_option}) +
                 grid_view_options(),
      .plan = plan_scatter,
      .aim = aim_at_grid,
      .picture_option = motif_option.name,
      .exports = {save_tiles_option, save_points_option, save_mesh_option},
      .checks = {{{"points", "32"}, {"shape", "star,ring"}, {"orientation", "random"}, {"tile-px", "300"}}},
      .surveys = {point_survey()}};
}

}  // namespace whorl::scatter
