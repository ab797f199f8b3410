#include "scatter/scatter_plan.hpp"

#include "base/error.hpp"
#include "job/number_table.hpp"
#include "motif/motif_pattern.hpp"
#include "scatter/poisson_tiles.hpp"
#include "tiling/atlas.hpp"
#include "tiling/tile_view.hpp"

namespace whorl {
namespace {

constexpr std::int64_t most_points_in_a_set = 1 << 20;

/// What is known of a tile set before it is built.
struct SetOrder {
  CompleteSet set;
  int count = 0;
  double radius = 0;
  /// May be slow.
  std::function<PoissonTiles()> tiles;
};

SetOrder order_saved_set(const Settings& settings, const GivenInputs& given, Job& job) {
  refuse_settings(settings, {"colors", "points", "radius"}, "with --tile-set");
  const std::string& name = settings.at("tile-set");
  job.inputs["tile-set"] = {{"tile-set.csv", read_input(name, given, max_table_bytes)}};
  const PoissonTiles tiles = parse_poisson_tiles(job.inputs["tile-set"].front().contents, name);
  return {tiles.set, static_cast<int>(tiles.tiles.front().size()), tiles.radius,
          [tiles] { return PoissonTiles(tiles); }};
}

SetOrder order_new_set(const Settings& settings, Job& job) {
  const auto colours =
      static_cast<int>(integer_setting(settings, "colors", 2, most_tile_colours).value_or(4));
  const auto count =
      static_cast<int>(integer_setting(settings, "points", 32,
                                       std::min<std::int64_t>(most_points_in_a_set / power(colours, 4), 4096))
                           .value_or(256));
  const double radius = number_setting(settings, "radius", 0.1, 0.85).value_or(0.75);
  // The studio fills its controls from these, and defaults there would clash with a set chosen later.
  Settings facts;
  if (colours != 4) facts["colors"] = std::to_string(colours);
  if (count != 256) facts["points"] = std::to_string(count);
  if (radius != 0.75) facts["radius"] = fmt::format("{}", radius);
  job.settings.insert(facts.begin(), facts.end());
  job.groundwork = std::make_shared<Groundwork>("tile-set.csv", facts, [=] {
    return format_poisson_tiles(build_poisson_tiles(colours, count, radius));
  });
  return {{TileKind::corner, colours}, count, disc_radius(radius, count), [groundwork = job.groundwork] {
            return parse_poisson_tiles(*groundwork->result(), groundwork->file_name());
          }};
}

/// Lagae's object distribution function (2007, §7.6.2).
struct Scatter {
  TileView view;
  MotifSet motifs;
  Spread size;
  Spread aspect;
  PoissonTiles tiles{};

  [[nodiscard]] double largest_radius() const { return size.most() * tiles.radius * view.tile_px; }

  /// A motif's chances hang on its tile and its place in that, so they wrap with the tiling.
  [[nodiscard]] PlacedMotif placement_at(Point centre, Random random) const {
    const auto any_turn = [&] { return random.below(std::int64_t{1} << 50); };
    const double share = size.pick(any_turn(), random);
    PlacedMotif placement{centre, share * tiles.radius * view.tile_px};
    placement.motif = static_cast<int>(random.below(std::ssize(motifs.motifs)));
    placement.degrees = motifs.orientation.pick(any_turn(), random);
    placement.aspect = aspect.pick(any_turn(), random);
    placement.depth = random.next();
    placement.colour =
        motifs.colour_for({any_turn(), (size.most() - share) / (size.most() - size.least() + 1e-9),
                           placement.motif, placement.degrees},
                          random);
    return placement;
  }

  void list(const Area& pixels, const TakePlacement& take) const {
    const double reach = largest_radius();
    const Area area{view.tiles_to(0, pixels.left - reach), view.tiles_to(1, pixels.top - reach),
                    view.tiles_to(0, pixels.right + reach), view.tiles_to(1, pixels.bottom + reach)};
    for (auto row = std::llround(std::floor(area.top)); static_cast<double>(row) <= area.bottom; ++row) {
      for (auto column = std::llround(std::floor(area.left)); static_cast<double>(column) <= area.right;
           ++column) {
        const std::int64_t x = floor_mod(view.middle_tile[0] + column, view.tiling.periods[0]);
        const std::int64_t y = floor_mod(view.middle_tile[1] + row, view.tiling.periods[1]);
        const std::vector<Point>& points = tiles.tiles[view.tiling.tile_at(x, y)];
        const Point corner{static_cast<double>(column), static_cast<double>(row)};
        auto point = std::partition_point(points.begin(), points.end(),
                                          [&](Point each) { return corner.y + each.y < area.top; });
        for (; point != points.end() && corner.y + point->y <= area.bottom; ++point) {
          const Point place = corner + *point;
          if (place.x < area.left || place.x > area.right) continue;
          take(placement_at(Point{view.middle_start[0], view.middle_start[1]} + place * view.tile_px,
                            {view.seed, x, y, point - points.begin()}));
        }
      }
    }
  }
};

TileView view_of_scatter(const Settings& settings, const SetOrder& order) {
  for (const char* other : {"tile-px", "tile-size"}) {
    if (settings.contains(other)) refuse_settings(settings, {"density"}, fmt::format("with --{}", other));
  }
  if (settings.contains("wrap") && settings.contains("size"))
    refuse_settings(settings, {"density"}, "with both --wrap and --size");
  const double density = number_setting(settings, "density", 0.01, 1e14).value_or(300);
  TileView view = view_of_tiles(settings, order.set, [&](PixelSize size) {
    return static_cast<double>(std::min(size.width, size.height)) * std::sqrt(order.count / density);
  });
  if (view.tile_px * view.tile_px < order.count) {
    fail(Fault::usage,
         "each pixel would hold {:.3g} motifs, and may hold one; lower --density, or raise --tile-px",
         order.count / view.tile_px / view.tile_px);
  }
  return view;
}

}  // namespace

const Options& scatter_options() {
  static const Options options =
      motif_options() +
      Options{
          {"density", "S", "Scatter: motifs in a square of the image's shorter side (default: 300)"},
          {"motif-size", "R", "A share of the room that each has, varied as --orientation is (default: 0.9)"},
          {"aspect", "A", "A motif's width to its height, varied in the same way (default: 1)"},
          colours_option(),
          {"points", "N", "In each tile (default: 256)"},
          {"radius", "RHO", "The points' relative radius, up to 0.85 (default: 0.75)"},
          {"tile-set", "FILE.csv", "Poisson disk tiles from --save-tiles, in place of new ones", true}} +
      tile_view_options();
  return options;
}

Plan plan_scatter(const Settings& settings, const GivenInputs& given) {
  Plan plan;
  const SetOrder order = settings.contains("tile-set") ? order_saved_set(settings, given, plan.job)
                                                       : order_new_set(settings, plan.job);
  const Scatter without_tiles{view_of_scatter(settings, order), read_motifs(settings, given, plan),
                              Spread(setting(settings, "motif-size").value_or("0.9"), "motif-size", 0, 5),
                              Spread(setting(settings, "aspect").value_or("1"), "aspect", 0.05, 20)};
  plan.job.settings.insert(
      {{"motif-size", without_tiles.size.text()}, {"aspect", without_tiles.aspect.text()}});
  plan.enlargement = without_tiles.motifs.enlargement_at(without_tiles.size.most() * order.radius *
                                                         without_tiles.view.tile_px);
  without_tiles.view.complete(plan, "scatter");
  offer_motifs(plan, [without_tiles, order] {
    const auto scatter = std::make_shared<Scatter>(without_tiles);
    scatter->tiles = order.tiles();
    return MotifPattern{scatter->view.shape,
                        scatter->view.background,
                        scatter->motifs.motifs,
                        scatter->largest_radius(),
                        [scatter](const Area& area, const TakePlacement& take) { scatter->list(area, take); },
                        scatter->size.most() > 1,
                        scatter->aspect.text() != "1"};
  });
  plan.exports["save-tiles"] = {
      ".csv", [order](TextSink& out) { out.print("{}", text_of(format_poisson_tiles(order.tiles()))); }};
  return plan;
}

}  // namespace whorl
