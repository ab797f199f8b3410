#include "patterns/scatter/options.hpp"

#include "patterns/scatter/poisson_cubes.hpp"

namespace whorl::scatter {
namespace {

/// With fewer, the parts around neighbouring corners would come too near each other.
constexpr int least_points_in_a_cube = 128;

struct CubeSet {
  int count = 0;
  TileSetFile file;

  [[nodiscard]] PoissonCubes cubes(const Context& context) const {
    return parse_poisson_cubes(*file.contents(context), file.name);
  }
};

CubeSet read_cube_set(OptionReader& options) {
  if (options.has(tile_set_option)) {
    const TileSetFile file = TileSetFile::given(options);
    return {static_cast<int>(parse_poisson_cubes(*file.saved, file.name).cubes.front().size()), file};
  }
  const auto count =
      static_cast<int>(options.get(points_option.between(least_points_in_a_cube, points_option.type.most)
                                       .omitted_at(points_option.usual)));
  const double radius = options.get(radius_option.between(radius_option.type.least, 0.8));
  return {count, TileSetFile::built(fmt::format("cubes {} {}", count, radius), [=](const Context& context) {
            return format_poisson_cubes(build_poisson_cubes(context, count, radius));
          })};
}

struct Spheres {
  GridView view;
  MotifSet looks;
  Spread size;
  /// Of the box, in pixels. Its middle is that of the first layer of cubes.
  double depth = 0;
  PoissonCubes cubes{};

  [[nodiscard]] double largest_radius() const { return size.most() * cubes.radius * view.tile_px; }

  [[nodiscard]] int cube_at(std::int64_t x, std::int64_t y, std::int64_t z) const {
    int index = 0;
    for (int corner = 0; corner < 8; ++corner) {
      Random random{view.seed, (x + (corner & 1)) % view.tiling.periods[0],
                    (y + (corner >> 1 & 1)) % view.tiling.periods[1], z + (corner >> 2)};
      index |= static_cast<int>(random.next() & 1) << corner;
    }
    return index;
  }

  [[nodiscard]] PlacedSolid sphere_at(Point3 centre, Random random) const {
    const double share = size.pick(random.below(1 << 30), random);

    return {centre,
            share * cubes.radius * view.tile_px,
            {},
            0,
            looks.colour_for({random.below(1 << 30), size.smallness_of(share)}, random)};
  }

  /// Those whose centres lie from `low` up to `high`, in pixels.
  void list(Point3 low, Point3 high, const TakeSolid& take) const {
    const Point3 start{view.middle_start[0], view.middle_start[1], (depth - view.tile_px) / 2};
    const auto cube_of = [&](Point3 point, int axis) {
      return std::llround(std::floor((point[axis] - start[axis]) / view.tile_px));
    };
    for (std::int64_t z = cube_of(low, 2); z <= cube_of(high, 2); ++z) {
      for (std::int64_t row = cube_of(low, 1); row <= cube_of(high, 1); ++row) {
        for (std::int64_t column = cube_of(low, 0); column <= cube_of(high, 0); ++column) {
          const std::int64_t x = floor_mod(view.middle_tile[0] + column, view.tiling.periods[0]);
          const std::int64_t y = floor_mod(view.middle_tile[1] + row, view.tiling.periods[1]);
          const std::vector<Point3>& points = cubes.cubes[cube_at(x, y, z)];
          const auto centre_of = [&](Point3 point) {
            return start +
                   (Point3{static_cast<double>(column), static_cast<double>(row), static_cast<double>(z)} +
                    point) *
                       view.tile_px;
          };
          auto point =
              std::ranges::partition_point(points, [&](Point3 each) { return centre_of(each).z < low.z; });
          for (; point != points.end() && centre_of(*point).z < high.z; ++point) {
            const Point3 centre = centre_of(*point);
            if (centre.x >= low.x && centre.x < high.x && centre.y >= low.y && centre.y < high.y)
              take(sphere_at(centre, {view.seed, x, y, z, point - points.begin()}));
          }
        }
      }
    }
  }

  void list_slice(double z, const Area& pixels, const TakeMotif& take) const {
    const double reach = largest_radius();
    const Area area = pixels.grown(reach);
    list({area.left, area.top, z - reach}, {area.right, area.bottom, z + reach},
         [&](const PlacedSolid& sphere) {
           const double height = std::abs(sphere.centre.z - z);
           if (height >= sphere.radius) return;
           // Where spheres overlap, the one that the slice cuts nearer its middle shows.
           take({.centre = {sphere.centre.x, sphere.centre.y},
                 .radius = std::sqrt(sphere.radius * sphere.radius - height * height),
                 .colour = sphere.colour,
                 .rank = static_cast<std::uint64_t>(height / sphere.radius * 1e9)});
         });
  }
};

}  // namespace

Plan plan_spheres(OptionReader& options) {
  const CubeSet set = read_cube_set(options);
  const GridView view = view_of_scatter(options, {}, set.count, 3);
  const PixelSize trim = options.canvas().without_bleed(view.shape.size);
  Spheres without_cubes{view, read_motif_looks(options), read_spread(options, motif_size_option),
                        static_cast<double>(std::min(trim.width, trim.height))};
  without_cubes.looks.motifs = {{Figure::ring(0)}};
  const auto make = [without_cubes, set](const Context& context) {
    auto spheres = std::make_shared<Spheres>(without_cubes);
    spheres->cubes = set.cubes(context);
    return spheres;
  };
  Plan plan = view.start_plan();
  plan.job.groundwork = set.file.groundwork;
  offer_motifs(
      plan, options, [make, z = options.get(slice_option) * without_cubes.depth](const Context& context) {
        const auto spheres = make(context);
        return MotifArtwork{
            spheres->view.shape,
            spheres->view.background,
            spheres->looks.motifs,
            spheres->largest_radius(),
            [spheres, z](const Area& area, const TakeMotif& take) { spheres->list_slice(z, area, take); },
            spheres->size.most() > 1,
            false,
            spheres->looks.filtering};
      });
  offer_solids(plan, [make, count = set.count](const Context& context) {
    const auto spheres = make(context);
    const PixelSize size = spheres->view.shape.size;
    const Point3 box{static_cast<double>(size.width), static_cast<double>(size.height), spheres->depth};
    return SolidArtwork{size,
                        {Solid()},
                        [spheres, box](const TakeSolid& take) { spheres->list({}, box, take); },
                        count * box.x * box.y * box.z / std::pow(spheres->view.tile_px, 3)};
  });
  plan.exports.push_back({save_tiles_option.name, ".csv", [set](const Context& context, TextSink& out) {
                            out.print("{}", text_of(format_poisson_cubes(set.cubes(context))));
                          }});
  return plan;
}

}  // namespace whorl::scatter
