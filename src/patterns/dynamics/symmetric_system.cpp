#include "patterns/dynamics/symmetric_system.hpp"

#include <algorithm>
#include <numbers>

#include "base/context.hpp"
#include "base/error.hpp"
#include "base/recent.hpp"
#include "base/text.hpp"
#include "patterns/common/formula/expression.hpp"
#include "patterns/dynamics/waves.hpp"

namespace whorl::dynamics {
namespace {

// Systems are judged as the defaults draw them: by Picard's iteration and the standard test.
constexpr int judged_steps = 50;
constexpr double judged_epsilon = 0.1;
constexpr int most_judged_systems = 20000;

int steps_from(const Waves& waves, Point place) {
  int steps = 0;
  for (; steps < judged_steps; ++steps) {
    const Point step = waves.at(place);
    if (squared(step) < judged_epsilon * judged_epsilon) break;
    place = place - step;
  }
  return steps;
}

/// Of the steps at random places.
struct Looks {
  /// The share that never converge.
  double endless = 0;
  /// The bits that it takes to tell the steps of a place: how many colours count.
  double variety = 0;
  /// The share that differ by over two steps from a place that is a 500th of the repeat away.
  double noise = 0;
  /// The share that converge within ten steps. Later counts differ little in colour.
  double quick = 0;
};

Looks looks_of(const Waves& waves, Point repeat, int samples) {
  Random random{0};
  std::array<int, judged_steps + 1> counts{};
  Looks looks;
  for (int sample = 0; sample < samples; ++sample) {
    const Point place{repeat.x * random.unit(), repeat.y * random.unit()};
    const int steps = steps_from(waves, place);
    ++counts[steps];
    if (steps <= 10) looks.quick += 1.0 / samples;
    if (std::abs(steps - steps_from(waves, place + direction(sample * 137.5) * (repeat.x / 500))) > 2)
      looks.noise += 1.0 / samples;
  }
  looks.endless = 1.0 * counts.back() / samples;
  for (const int count : counts)
    looks.variety -= count == 0 ? 0 : count * std::log2(1.0 * count / samples) / samples;
  return looks;
}

std::array<std::string, 2> search_system(const Context& context, const Wallpaper& wallpaper,
                                         std::int64_t seed) {
  for (int attempt = 0; attempt < most_judged_systems; ++attempt) {
    context.throw_if_stopped();
    Random random{seed, attempt};
    Waves waves(wallpaper, Waves::Kind::turning, random);
    waves.scale((0.7 + 1.3 * random.unit()) / waves.steepness());
    // A few samples tell most that are far off.
    const Looks rough = looks_of(waves, wallpaper.repeat(), 24);
    if (rough.endless > 0.2 || rough.noise > 0.3 || rough.variety < 2.8 || rough.quick < 0.2) continue;
    const Looks looks = looks_of(waves, wallpaper.repeat(), 600);
    if (looks.endless < 0.06 && looks.variety > 3.7 && looks.quick > 0.4 && looks.noise < 0.1)
      return waves.formulas();
  }
  fail_as_bug("no symmetric system was found");
}

}  // namespace

Wallpaper dynamics_wallpaper(const std::string& group) {
  const Point square = Point{2, 2} * std::numbers::pi;
  const bool is_square = Wallpaper(group, square).repeat().y == square.y;
  return {group, is_square ? square : square * 2};
}

std::array<std::string, 2> find_system(const Context& context, const std::string& group, std::int64_t seed) {
  static Recent<std::pair<std::string, std::int64_t>, std::array<std::string, 2>> recent;
  return *recent.get({group, seed}, [&] { return search_system(context, dynamics_wallpaper(group), seed); });
}

bool has_symmetry(const DynamicalSystem& system, const Wallpaper& wallpaper) {
  std::vector<Isometry> all = wallpaper.symmetries();
  all.insert(all.end(), {{0, false, {wallpaper.repeat().x, 0}}, {0, false, {0, wallpaper.repeat().y}}});
  Random random{0};
  for (const Isometry& each : all) {
    if (!system.test.is_alike_after_turn(each.degrees)) return false;
    for (const Term& term : system.terms) {
      const auto is_complex = [](const auto& step) {
        return std::ranges::any_of(step, [](std::complex<double> value) { return value.imag() != 0; });
      };
      if (each.mirrors && std::ranges::any_of(term.parameters, is_complex)) return false;
      const auto step_at = [&](Point place) {
        return Point{term.f.evaluate(std::array{place.x, place.y}),
                     term.g.evaluate(std::array{place.x, place.y})};
      };
      for (int sample = 0; sample < 16; ++sample) {
        const Point place{20 * random.unit() - 10, 20 * random.unit() - 10};
        if (!(length(step_at(each.of(place)) - each.of_step(step_at(place))) < 1e-5)) return false;
      }
    }
  }
  return true;
}

std::vector<Expression> symmetric_start(const Wallpaper& wallpaper, std::int64_t seed) {
  Random random{seed};
  Waves waves(wallpaper, Waves::Kind::fixed, random);
  waves.scale(2 / waves.steepness());
  const auto [x, y] = waves.formulas();
  return {parse_expression(x, {"x", "y"}, "symmetry"), parse_expression(y, {"x", "y"}, "symmetry")};
}

}  // namespace whorl::dynamics
