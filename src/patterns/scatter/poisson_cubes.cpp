// Space is cut into parts around the lattice's corners, edges and faces, and the cubes' interiors. They are
// so thick that only parts which know each other's colours come within twice the radius. Each part is made
// around those on its own rim, which makes the corners' first.

#include "patterns/scatter/poisson_cubes.hpp"

#include <algorithm>
#include <map>
#include <numbers>

#include "base/error.hpp"
#include "base/pipeline.hpp"
#include "job/text_encoding.hpp"
#include "patterns/scatter/dart_board.hpp"

namespace whorl::scatter {
namespace {

using Points3 = std::vector<Point3>;

/// A set of axes has a bit for each. A part spans some from the origin, and lies at 0 along the others.
constexpr int all_axes = 7;

Point3 corner_at(int axes) {
  return {1.0 * (axes & 1), 1.0 * (axes >> 1 & 1), 1.0 * (axes >> 2)};
}

bool is_in_cube(Point3 point) {
  return std::min({point.x, point.y, point.z}) >= 0 && std::max({point.x, point.y, point.z}) < 1;
}

class CubeBuilder {
 public:
  CubeBuilder(int count, double radius)
      : count_(count),
        radius_(radius),
        edge_(radius * (1 + std::numbers::sqrt2)),
        corner_(edge_ + radius * std::numbers::sqrt2) {
    // A part's rim spans fewer axes, and so has a lower number.
    for (int spans = 0; spans < all_axes; ++spans) {
      for (int colours = 0; colours < cube_count; ++colours) {
        if (colours == colours_of_part(colours, spans, 0))
          parts_[{spans, colours}] = make_part(spans, colours);
      }
    }
  }

  [[nodiscard]] Points3 make_cube(int colours) const {
    const Points3 rim = rim_of(all_axes, colours);
    Points3 cube;
    std::ranges::copy_if(rim, std::back_inserter(cube), is_in_cube);
    const double side = 1 + 2 * corner_ + 2 * radius_;
    const auto is_free = [&](Point3 point) { return is_in_part(point, all_axes, 0); };
    add_shifted(cube,
                throw_darts<Point3>({{side, side, side}, 2 * radius_, rim, is_free},
                                    count_ - std::ssize(cube), {all_axes, colours}),
                {});
    for (Point3& point : cube) point = {in_steps(point.x), in_steps(point.y), in_steps(point.z)};
    return cube;
  }

 private:
  /// Those of the part that starts at a corner, as bits that count from there.
  static int colours_of_part(int colours, int spans, int start) {
    int own = 0;
    for (int corner = 0; corner < 8; ++corner)
      own |= (corner & ~spans) == 0 ? (colours >> (corner | start) & 1) << corner : 0;
    return own;
  }

  /// The axes that the part at a point spans. A corner's part is a great rhombicuboctahedron, and an edge's
  /// an octagonal prism.
  [[nodiscard]] int spans_at(Point3 point) const {
    std::array<std::pair<double, int>, 3> apart;
    for (int axis = 0; axis < 3; ++axis)
      apart[axis] = {std::abs(point[axis] - std::round(point[axis])), 1 << axis};
    std::sort(apart.begin(), apart.end());
    const double a = apart[0].first, b = apart[1].first, c = apart[2].first;
    if (c <= corner_ && b + c <= corner_ + edge_ && a + b + c <= corner_ + edge_ + radius_) return 0;
    if (b <= edge_ && a + b <= edge_ + radius_) return apart[2].second;
    return a <= radius_ ? all_axes - apart[0].second : all_axes;
  }

  [[nodiscard]] bool is_in_part(Point3 point, int spans, int start) const {
    for (int axis = 0; axis < 3; ++axis) {
      if (((spans >> axis & 1) != 0 ? std::floor(point[axis]) : std::round(point[axis])) !=
          (start >> axis & 1))
        return false;
    }
    return spans_at(point) == spans;
  }

  /// Calls `take(spans, start)` for each part on the rim of one.
  template <typename Take>
  static void for_each_on_rim(int spans, const Take& take) {
    for (int fewer = 0; fewer < spans; ++fewer) {
      for (int start = 0; start < 8; ++start) {
        if (((fewer | start) & ~spans) == 0 && (fewer & start) == 0) take(fewer, start);
      }
    }
  }

  [[nodiscard]] Points3 rim_of(int spans, int colours) const {
    Points3 rim;
    for_each_on_rim(spans, [&](int fewer, int start) {
      add_shifted(rim, parts_.at({fewer, colours_of_part(colours, fewer, start)}), corner_at(start));
    });
    return rim;
  }

  /// It is cut out of a larger distribution, so that it is as dense as the rest.
  [[nodiscard]] Points3 make_part(int spans, int colours) const {
    const Point3 start = Point3{1, 1, 1} * (corner_ + 2 * radius_);
    const Point3 size = corner_at(spans) + start * 2;
    Points3 fixed;
    add_shifted(fixed, rim_of(spans, colours), start);
    const auto is_free = [&](Point3 point) {
      bool is_taken = false;
      for_each_on_rim(spans, [&](int fewer, int corner) {
        is_taken = is_taken || is_in_part(point - start, fewer, corner);
      });
      return !is_taken;
    };
    Points3 points;
    add_shifted(points,
                throw_darts<Point3>({size, 2 * radius_, fixed, is_free},
                                    std::llround(count_ * size.x * size.y * size.z) - std::ssize(fixed),
                                    {spans, colours}),
                start * -1);
    std::erase_if(points, [&](Point3 point) { return !is_in_part(point, spans, 0); });
    return points;
  }

  int count_;
  double radius_;
  /// How far the parts of an edge and of a corner reach.
  double edge_;
  double corner_;
  std::map<std::pair<int, int>, Points3> parts_;
};

}  // namespace

double sphere_radius(double relative_radius, double count) {
  return relative_radius / std::cbrt(4 * std::numbers::sqrt2 * count);
}

PoissonCubes build_poisson_cubes(const Context& context, int count, double relative_radius) {
  const double radius = sphere_radius(relative_radius, count);
  const CubeBuilder builder(count, radius + 3 / steps_per_unit);
  PoissonCubes result{in_steps(radius) + 1 / steps_per_unit, std::vector<Points3>(cube_count)};
  run_in_parallel(context, cube_count, [&](int /*thread*/, std::int64_t index) {
    result.cubes[index] = builder.make_cube(static_cast<int>(index));
    std::ranges::stable_sort(result.cubes[index], {}, &Point3::z);
  });
  return result;
}

Bytes format_poisson_cubes(const PoissonCubes& cubes) {
  std::string text = "cube,x,y,z,radius\n";
  for (int index = 0; index < cube_count; ++index) {
    for (const Point3 point : cubes.cubes[index])
      text += fmt::format("{},{},{},{},{:.7f}\n", index, point.x, point.y, point.z, cubes.radius);
  }
  return {text.begin(), text.end()};
}

PoissonCubes parse_poisson_cubes(ByteView file, const std::string& name) {
  PoissonCubes result{1, std::vector<Points3>(cube_count)};
  read_number_table(file, name, {"cube", "x", "y", "z", "radius"}, [&](std::span<const double> row) {
    const Point3 point{row[1], row[2], row[3]};
    if (row[0] != std::clamp<double>(std::floor(row[0]), 0, cube_count - 1) || !is_in_cube(point) ||
        row[4] < 1e-4 || row[4] > 0.5)
      fail(Fault::data, "'{}' has a row for cube {} that is no point of a cube; name a set from --save-tiles",
           name, row[0]);
    result.cubes[static_cast<std::size_t>(row[0])].push_back(point);
    result.radius = std::min(result.radius, row[4]);
  });
  for (Points3& cube : result.cubes) {
    if (cube.empty() || cube.size() != result.cubes.front().size())
      fail(Fault::data, "'{}' is not a whole set of {} cubes with equally many points", name, cube_count);
    std::ranges::stable_sort(cube, {}, &Point3::z);
  }
  return result;
}

}  // namespace whorl::scatter
