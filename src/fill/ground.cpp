#include "fill/ground.hpp"

#include <numbers>
#include <numeric>

#include "base/error.hpp"
#include "base/text.hpp"
#include "fill/tracing.hpp"
#include "job/canvas.hpp"
#include "plane/shared_options.hpp"

namespace whorl {
namespace {

/// No motif that could fit reaches beyond a wall so wide.
constexpr double wall_reach = 4;

Loop rectangle_around_origin(Point half) {
  return {{-half.x, -half.y}, {half.x, -half.y}, half, {-half.x, half.y}};
}

Figure wall_around(std::vector<Loop> loops) {
  for (Loop& loop : loops) std::reverse(loop.begin(), loop.end());
  loops.push_back(rectangle_around_origin({wall_reach, wall_reach}));
  return Figure(std::move(loops));
}

bool has_clear_parts(const Picture& picture) {
  for (std::size_t at = 3; at < picture.rgba.size(); at += 4) {
    if (picture.rgba[at] < 128) return true;
  }
  return false;
}

Ground stencil_ground(const Picture& picture, const std::string& name, Plan& plan) {
  const Traced what = has_clear_parts(picture) ? Traced::alpha : Traced::darkness;
  if (what == Traced::darkness)
    plan.notes.emplace_back("the stencil has no clear parts, so its dark parts are filled");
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

Point proportions_of(const Settings& settings) {
  const PixelSize image = canvas_of(settings).trim.value_or(PixelSize{1, 1});
  const std::int64_t common = std::gcd(image.width, image.height);
  const std::string text = setting(settings, "proportions")
                               .value_or(fmt::format("{}:{}", image.width / common, image.height / common));
  const std::vector<std::string> parts = split(replaced(plain_spelling(text), "x", ":"), ':');
  const Point sides{parse_number(parts.front()).value_or(0), parse_number(parts.back()).value_or(0)};
  if (parts.size() != 2 ||
      !(sides.x > 1e-9 && sides.y > 1e-9 && sides.x <= 1000 * sides.y && sides.y <= 1000 * sides.x))
    fail(Fault::usage, "--proportions is '{}'; use WIDTH:HEIGHT such as 3:2, and at most 1000:1", text);
  return sides;
}

}  // namespace

Core core_of(const Figure& figure, Point low, Point high, double sign) {
  Core best{low, -HUGE_VAL};
  // Ever finer grids, each around the best place so far.
  for (const int steps : {64, 8, 8, 8}) {
    const Point step = (high - low) * (1.0 / steps);
    for (int row = 0; row <= steps; ++row) {
      for (int column = 0; column <= steps; ++column) {
        const Point place = low + Point{step.x * column, step.y * row};
        const double depth = -sign * figure.signed_distance(place);
        if (depth > best.radius) best = {place, depth};
      }
    }
    low = best.centre - step;
    high = best.centre + step;
  }
  return best;
}

double Ground::room() const {
  return wall ? core_of(*wall, middle() * -1, middle(), -1).radius : std::min(size.x, size.y) / 2;
}

const Options& ground_options() {
  static const Options options = {
      {"region", "rectangle|circle|periodic", "Fill: what the motifs fill (default: rectangle)"},
      {"stencil", "FILE", "In place of that: where this picture has alpha", true},
      {"proportions", "W:H", "Of a rectangle, periodic or not (default: the image's)"}};
  return options;
}

Ground read_ground(const Settings& settings, const GivenInputs& given, Plan& plan) {
  const std::vector<std::string> kinds = {"rectangle", "circle", "periodic"};
  if (setting(settings, "region").value_or("").find('.') != std::string::npos)
    fail(Fault::usage, "--region is '{}'; name a picture with --stencil", settings.at("region"));
  const std::string& kind = kinds[choice_setting(settings, "region", kinds)];
  if (settings.contains("stencil")) {
    if (kind != "rectangle") refuse_settings(settings, {"region"}, "with --stencil");
    return stencil_ground(*take_pictures(settings, "stencil", given, plan).front(), settings.at("stencil"),
                          plan);
  }
  plan.job.settings["region"] = kind;
  if (kind == "circle") return {{1, 1}, std::numbers::pi / 4, Figure::ring(0.5, wall_reach)};
  const Point sides = proportions_of(settings);
  plan.job.settings["proportions"] = fmt::format("{}:{}", sides.x, sides.y);
  const Point size{std::min(sides.x / sides.y, 1.0), std::min(sides.y / sides.x, 1.0)};
  if (kind == "periodic") return {size, size.x * size.y, std::nullopt};
  return {size, size.x * size.y, wall_around({rectangle_around_origin(size * 0.5)})};
}

}  // namespace whorl
