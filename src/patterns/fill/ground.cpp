#include "patterns/fill/ground.hpp"

#include <numbers>
#include <numeric>

#include "base/error.hpp"
#include "base/text.hpp"
#include "job/canvas.hpp"
#include "patterns/common/input_picture.hpp"
#include "patterns/common/plane_view.hpp"
#include "patterns/common/shared_options.hpp"
#include "patterns/fill/tracing.hpp"

namespace whorl::fill {
namespace {

/// No motif that could fit reaches beyond a wall so wide.
constexpr double wall_reach = 4;

const Option stencil_option{"stencil",
                            path_value("FILE"),
                            "Fill the shape in this picture, in place of a region",
                            {.role = Role::input}};
const Option proportions_option{"proportions",
                                text_value("W:H"),
                                "Of a rectangle, periodic or not",
                                {.usually = "the image's", .control = Control::pinned}};

Loop rectangle_around_origin(Point half) {
  return {{-half.x, -half.y}, {half.x, -half.y}, half, {-half.x, half.y}};
}

Figure wall_around(std::vector<Loop> loops) {
  for (Loop& loop : loops) std::reverse(loop.begin(), loop.end());
  loops.push_back(rectangle_around_origin({wall_reach, wall_reach}));
  return Figure(std::move(loops));
}

Ground stencil_ground(const Picture& picture, const std::string& name, Traced what) {
  const double unit = 1.0 / std::max(picture.width, picture.height);
  Ground ground{Point{1.0 * picture.width, 1.0 * picture.height} * unit, 0, {}};
  std::vector<Loop> loops = trace(picture, whole({picture.width, picture.height}), what, name);
  for (Loop& loop : loops) {
    for (Point& corner : loop) corner = corner * unit - ground.middle();
    ground.area += area_of(loop);
  }
  ground.wall = wall_around(std::move(loops));
  return ground;
}

Point read_proportions(OptionReader& options) {
  const PixelSize image = options.canvas().trim.value_or(PixelSize{1, 1});
  const std::int64_t common = std::gcd(image.width, image.height);
  const std::string text = options.find(proportions_option)
                               .value_or(fmt::format("{}:{}", image.width / common, image.height / common));
  const std::vector<std::string> parts = split(replaced(plain_spelling(text), "x", ":"), ':');
  const Point sides{parse_number(parts.front()).value_or(0), parse_number(parts.back()).value_or(0)};
  if (parts.size() != 2 ||
      !(sides.x > 1e-9 && sides.y > 1e-9 && sides.x <= 1000 * sides.y && sides.y <= 1000 * sides.x))
    fail(Fault::usage, "--proportions is '{}'; use WIDTH:HEIGHT such as 3:2, and at most 1000:1", text);
  options.settle(proportions_option, fmt::format("{}:{}", sides.x, sides.y));
  return sides;
}

}  // namespace

Core core_of(const Figure& figure, Point low, Point high, double sign) {
  Core best{low, -HUGE_VAL};
  // The middle is one of the places, so the best is at least as good.
  const double least = -sign * figure.signed_distance((low + high) * 0.5);
  // Ever finer grids, each around the best place so far.
  for (const int steps : {64, 8, 8, 8}) {
    const Point step = (high - low) * (1.0 / steps);
    for (int row = 0; row <= steps; ++row) {
      for (int column = 0; column <= steps; ++column) {
        const Point place = low + Point{step.x * column, step.y * row};
        const double clearance = -sign * figure.signed_distance(place);
        if (clearance > best.radius) best = {place, clearance};
        // Clearance grows no faster than one walks, so the next few places cannot be the best.
        const double hopeless = (std::max(best.radius, least) - clearance) / step.x - 1e-3;
        if (hopeless >= 1) column += static_cast<int>(std::min<double>(hopeless, steps));
      }
    }
    low = best.centre - step;
    high = best.centre + step;
  }
  return best;
}

double Ground::room() const {
  // The narrowest domain of any group, a triangle of 30 and 60 degrees, holds a disc of this size.
  if (wallpaper) return std::min(0.39 * std::sqrt(area), std::min(size.x, size.y) / 4);
  return wall ? core_of(*wall, middle() * -1, middle(), -1).radius : std::min(size.x, size.y) / 2;
}

Options ground_options() {
  return {region_option,      stencil_option,    stencil_by_option,
          proportions_option, symmetry_option(), repeat_option};
}

Point read_rectangle(OptionReader& options) {
  const Point sides = read_proportions(options);
  return {std::min(sides.x / sides.y, 1.0), std::min(sides.y / sides.x, 1.0)};
}

Ground read_ground(OptionReader& options, std::vector<std::string>& notes) {
  if (const std::string text = options.quote(region_option); text.find('.') != std::string::npos)
    fail(Fault::usage, "--region is '{}'; name a picture with --stencil", text);
  if (repeats_straight(options)) {
    options.refuse({stencil_option, proportions_option, symmetry_option(), area_option}, "with --repeat");
    options.assume(region_option, "periodic");
    if (options.get(region_option) != RegionKind::periodic) options.refuse({region_option}, "with --repeat");
  }
  const RegionKind kind = options.get(region_option);
  if (kind == RegionKind::box || kind == RegionKind::sphere)
    fail(Fault::usage, "--region {} needs --dimensions 3", region_option.name_of(kind));
  if (const auto group = read_symmetry(options)) {
    options.refuse(kind == RegionKind::circle ? Options{region_option} : Options{stencil_option},
                   "with --symmetry, which fills the whole plane");
    options.omit(region_option);
    const Wallpaper wallpaper(
        *group, Wallpaper::has_free_proportions(*group) ? read_rectangle(options) : Point{1, 1});
    const Point size = wallpaper.repeat();
    return {size, size.x * size.y / static_cast<double>(wallpaper.symmetries().size()), std::nullopt,
            wallpaper};
  }
  if (options.has(stencil_option)) {
    if (kind != RegionKind::rectangle) options.refuse({region_option}, "with --stencil");
    options.omit(region_option);
    const InputPicture stencil = read_pictures(options, stencil_option, fixed_svg_size).front();
    return stencil_ground(*stencil.picture, stencil.name,
                          read_stencil_mark(options, *stencil.picture, notes));
  }
  if (kind == RegionKind::circle) return {{1, 1}, std::numbers::pi / 4, Figure::ring(0.5, wall_reach)};
  const Point size = read_rectangle(options);
  if (kind == RegionKind::periodic) return {size, size.x * size.y, std::nullopt};
  return {size, size.x * size.y, wall_around({rectangle_around_origin(size * 0.5)})};
}

}  // namespace whorl::fill
