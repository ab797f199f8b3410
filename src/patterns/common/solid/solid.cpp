#include "patterns/common/solid/solid.hpp"

#include <algorithm>
#include <numbers>

#include "base/error.hpp"
#include "base/text.hpp"
#include "patterns/common/motif/contours.hpp"

namespace whorl {
namespace {

using SolidKind = Solid::Kind;

constexpr std::array<Point3, 3> unit_steps = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

Point3 absolute(Point3 point) {
  return {std::abs(point.x), std::abs(point.y), std::abs(point.z)};
}

/// Walks along the core. Each step is as long as the room that was found, so it passes over nothing.
bool torus_touches(const Solid& torus, const PlacedSolid& place, const Solid& other,
                   const PlacedSolid& other_place) {
  const double core = (1 - torus.tube) * place.radius;
  const double tube = torus.tube * place.radius;
  for (double angle = 0; angle < 2 * std::numbers::pi;) {
    const Point3 point = place.centre + place.turn.of({core * std::cos(angle), core * std::sin(angle), 0});
    const double room = other.signed_distance(other_place.local(point)) * other_place.radius - tube;
    if (room < 0.01 * tube) return true;
    angle += room / core;
  }
  return false;
}

/// Two cubes are apart if they are so along an edge of either, or across an edge of each.
bool cubes_touch(const Solid& cube, const PlacedSolid& a, const PlacedSolid& b) {
  const auto are_apart_along = [&](Point3 way) {
    return std::abs(dot(b.centre - a.centre, way)) >
           cube.reach_along(a.turn.undone().of(way)) * a.radius +
               cube.reach_along(b.turn.undone().of(way)) * b.radius + 1e-12;
  };
  for (const Point3 first : unit_steps) {
    if (are_apart_along(a.turn.of(first)) || are_apart_along(b.turn.of(first))) return false;
    for (const Point3 second : unit_steps) {
      if (are_apart_along(cross(a.turn.of(first), b.turn.of(second)))) return false;
    }
  }
  return true;
}

/// What is left of a square when each of the cube's faces has cut it.
Loop cube_section(const Turn3& turn, double z) {
  Loop loop = {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}};
  for (int face = 0; face < 6; ++face) {
    const Point3 normal = turn.of(unit_steps[face / 2] * (face % 2 == 0 ? 1 : -1));
    const auto excess = [&](Point point) { return dot({point.x, point.y, z}, normal) - Solid::half_side; };
    Loop kept;
    for (std::size_t at = 0; at < loop.size(); ++at) {
      const Point from = loop[at];
      const Point to = loop[(at + 1) % loop.size()];
      if (excess(from) <= 0) kept.push_back(from);
      if ((excess(from) <= 0) != (excess(to) <= 0))
        kept.push_back(from + (to - from) * (excess(from) / (excess(from) - excess(to))));
    }
    loop = std::move(kept);
  }
  return loop;
}

std::vector<Loop> traced_section(const Solid& solid, const Turn3& turn, double z, double fineness) {
  const auto steps = static_cast<int>(std::clamp(2 * fineness, 48.0, 2048.0));
  const auto place_of = [&](Point at) { return at * (2.0 / steps) - Point{1, 1}; };
  Field field{steps + 2, steps + 2, {}};
  for (int y = -1; y <= steps; ++y) {
    for (int x = -1; x <= steps; ++x) {
      const Point place = place_of({x + 0.5, y + 0.5});
      field.values.push_back(
          static_cast<float>(-solid.signed_distance(turn.undone().of({place.x, place.y, z}))));
    }
  }
  std::vector<Loop> loops = contours_of(field, "a torus");
  for (Loop& loop : loops) std::ranges::transform(loop, loop.begin(), place_of);
  return loops;
}

}  // namespace

double Solid::volume() const {
  constexpr double pi = std::numbers::pi;
  return kind == SolidKind::sphere ? 4 * pi / 3
         : kind == SolidKind::cube ? std::pow(2 * half_side, 3)
                                   : 2 * pi * pi * (1 - tube) * tube * tube;
}

double Solid::signed_distance(Point3 point) const {
  if (kind == SolidKind::sphere) return length(point) - 1;
  if (kind == SolidKind::torus)
    return length(Point{length(Point{point.x, point.y}) - (1 - tube), point.z}) - tube;
  const Point3 beyond = absolute(point) - Point3{half_side, half_side, half_side};
  return length((beyond + absolute(beyond)) * 0.5) + std::min(std::max({beyond.x, beyond.y, beyond.z}), 0.0);
}

double Solid::reach_along(Point3 way) const {
  if (kind == SolidKind::cube) return half_side * dot(absolute(way), {1, 1, 1});
  return kind == SolidKind::sphere ? 1 : (1 - tube) * length(Point{way.x, way.y}) + tube;
}

double Solid::greatest_distance(Point3 point) const {
  if (kind == SolidKind::cube) return length(absolute(point) + Point3{half_side, half_side, half_side});
  return kind == SolidKind::sphere
             ? length(point) + 1
             : length(Point{length(Point{point.x, point.y}) + (1 - tube), point.z}) + tube;
}

Solid parse_solid(const std::string& text) {
  if (text == "sphere") return {};
  if (text == "cube") return {SolidKind::cube};
  const std::vector<std::string> parts = split(text, ':');
  const double hole = parts.size() == 2 ? parse_number(parts[1]).value_or(-1) : 0.6;
  if (parts.front() != "torus" || parts.size() > 2 || hole < 0.05 || hole > 0.9)
    fail(Fault::usage,
         "--shape is '{:.60}'; in three dimensions use sphere, cube, torus, or torus:HOLE with 0.05 to 0.9",
         text);
  return {SolidKind::torus, (1 - hole) / 2};
}

bool touches(const Solid& a, const PlacedSolid& a_place, const Solid& b, const PlacedSolid& b_place) {
  const double reach = a_place.radius + b_place.radius;
  if (squared(a_place.centre - b_place.centre) > reach * reach) return false;
  const auto clearance = [](const Solid& solid, const PlacedSolid& place, const PlacedSolid& other) {
    return solid.signed_distance(place.local(other.centre)) * place.radius - other.radius;
  };
  if (clearance(a, a_place, b_place) > 0 || clearance(b, b_place, a_place) > 0) return false;
  if (a.kind == SolidKind::sphere || b.kind == SolidKind::sphere) return true;
  if (a.kind == SolidKind::torus) return torus_touches(a, a_place, b, b_place);
  return b.kind == SolidKind::torus ? torus_touches(b, b_place, a, a_place)
                                    : cubes_touch(a, a_place, b_place);
}

std::optional<Figure> section_of(const Solid& solid, const PlacedSolid& place, double z, double fineness) {
  const double height = (z - place.centre.z) / place.radius;
  if (std::abs(height) >= solid.reach_along(place.turn.undone().of({0, 0, 1}))) return std::nullopt;
  if (solid.kind == SolidKind::sphere) return Figure::ring(0, std::sqrt(1 - height * height));
  std::vector<Loop> loops = solid.kind == SolidKind::cube
                                ? std::vector<Loop>(1, cube_section(place.turn, height))
                                : traced_section(solid, place.turn, height, fineness);
  if (loops.empty() || loops.front().size() < 3) return std::nullopt;
  return Figure(std::move(loops));
}

}  // namespace whorl
