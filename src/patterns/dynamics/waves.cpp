#include "patterns/dynamics/waves.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>
#include <numeric>

namespace whorl::dynamics {
namespace {

constexpr double full_turn = 2 * std::numbers::pi;
/// Each costs two sines at every step of every orbit.
constexpr std::size_t most_wave_terms = 12;
constexpr std::size_t least_wave_terms = 5;
constexpr int most_wave_turns = 6;
constexpr double longest_wave_vector = 3.3;

}  // namespace

Waves::Waves(const Wallpaper& wallpaper, Kind kind, Random& random) {
  while (terms_.size() > most_wave_terms || !fills_the_repeat(wallpaper)) {
    terms_.clear();
    // One or two waves often have more symmetry than was asked for.
    for (int wave = 0; wave < 3 || terms_.size() < least_wave_terms; ++wave)
      add_with_images(wallpaper, kind, random);
  }
}

void Waves::add_with_images(const Wallpaper& wallpaper, Kind kind, Random& random) {
  const Point unit{full_turn / wallpaper.repeat().x, full_turn / wallpaper.repeat().y};
  const std::size_t before = terms_.size();
  Point vector;
  const auto is_whole_in_images = [&] {
    return std::ranges::all_of(wallpaper.symmetries(), [&](const Isometry& each) {
      return each.degrees != 0 || each.mirrors || std::cos(dot(vector, each.shift)) > 0.99;
    });
  };
  while (squared(vector) == 0 || length(vector) > longest_wave_vector || !is_whole_in_images()) {
    vector.x = unit.x * static_cast<double>(random.below(2 * most_wave_turns + 1) - most_wave_turns);
    vector.y = unit.y * static_cast<double>(random.below(2 * most_wave_turns + 1) - most_wave_turns);
  }
  const double phase = full_turn * random.unit();
  const Point way = direction(360 * random.unit());
  // Fine waves are weaker, so that none is much steeper than another.
  const Point step = way * ((0.5 + random.unit()) / length(vector));
  for (const Isometry& each : wallpaper.symmetries()) {
    const Point own = each.undone_step(vector);
    std::array turns = {static_cast<int>(std::lround(own.x / unit.x)),
                        static_cast<int>(std::lround(own.y / unit.y))};
    const double sign = turns < std::array{0, 0} ? -1 : 1;
    if (sign < 0) turns = {-turns[0], -turns[1]};
    auto term = std::ranges::find(terms_, turns, &Term::turns);
    if (term == terms_.end()) term = terms_.insert(term, {turns, {turns[0] * unit.x, turns[1] * unit.y}});
    const Point value = kind == Kind::turning ? each.undone_step(step) : step;
    const double shifted = phase + dot(vector, each.shift);
    term->of_sine = term->of_sine + value * (sign * std::cos(shifted));
    term->of_cosine = term->of_cosine + value * std::sin(shifted);
  }
  // A glide can cancel a wave.
  if (terms_.size() > before)
    std::erase_if(terms_,
                  [](const Term& term) { return squared(term.of_sine) + squared(term.of_cosine) < 1e-12; });
}

bool Waves::fills_the_repeat(const Wallpaper& wallpaper) const {
  // The wave vectors span a lattice with cells of this area, and the field has so many shifts within a
  // repeat.
  int area = 0;
  for (const Term& a : terms_) {
    for (const Term& b : terms_) area = std::gcd(area, a.turns[0] * b.turns[1] - a.turns[1] * b.turns[0]);
  }
  return area == std::ranges::count_if(wallpaper.symmetries(), [](const Isometry& each) {
           return each.degrees == 0 && !each.mirrors;
         });
}

Point Waves::at(Point place) const {
  Point sum;
  for (const Term& term : terms_) {
    const double angle = dot(term.vector, place);
    sum = sum + term.of_sine * std::sin(angle) + term.of_cosine * std::cos(angle);
  }
  return sum;
}

double Waves::steepness() const {
  double sum = 0;
  for (const Term& term : terms_)
    sum += squared(term.vector) * (squared(term.of_sine) + squared(term.of_cosine)) / 2;
  return std::sqrt(sum);
}

void Waves::scale(double factor) {
  for (Term& term : terms_) {
    term.of_sine = term.of_sine * factor;
    term.of_cosine = term.of_cosine * factor;
  }
}

std::array<std::string, 2> Waves::formulas() const {
  std::array<std::string, 2> texts;
  for (std::size_t part = 0; part < 2; ++part) {
    for (const Term& term : terms_) {
      const Point wave{term.of_sine.*Point::axes()[part], term.of_cosine.*Point::axes()[part]};
      if (length(wave) < 1e-7) continue;
      std::string angle;
      for (const auto& [factor, name] :
           {std::pair(term.vector.x, "*x"), {term.vector.y, "*y"}, {std::atan2(wave.y, wave.x), ""}}) {
        if (std::abs(factor) > 1e-9)
          angle += fmt::format("{}{:.9g}{}", factor < 0 || angle.empty() ? "" : "+", factor, name);
      }
      texts[part] += fmt::format("{}{:.8f}*sin({})", texts[part].empty() ? "" : "+", length(wave), angle);
    }
    if (texts[part].empty()) texts[part] = "0";
  }
  return texts;
}

}  // namespace whorl::dynamics
