#include "patterns/rotation/free/subtrees.hpp"

#include <algorithm>
#include <cmath>
#include <random>

#include "base/error.hpp"
#include "image/vector_art.hpp"
#include "patterns/rotation/free/kernel_types.hpp"

namespace whorl::rotation {
namespace {

/// In circles tested. At the mean, a core takes about a minute for a megapixel.
constexpr std::int64_t most_tests_per_list = 1 << 17;
constexpr std::int64_t most_tests_per_point = 1 << 18;
constexpr std::int64_t most_mean_tests = 10000;

/// The kernel's floats place a subtree of this radius to a thousandth of a pixel.
constexpr double largest_device_radius = 4096;

Subtree copy_of(const FreeArtwork& artwork, const Subtree& whole, int level, int copy) {
  const int rotation = (whole.rotation + copy) % artwork.rule.order();
  const Offset step = artwork.rule.step(level, rotation);
  return {
      {whole.centre.x - step.x * artwork.pixels_per_unit, whole.centre.y - step.y * artwork.pixels_per_unit},
      rotation};
}

/// Visits, top first, the subtrees of one level whose circles reach a rectangle.
template <typename Visit>
struct Walk {
  const FreeArtwork& artwork;
  Offset first;
  Offset last;
  int last_level;
  /// Returns whether to go on.
  Visit visit;
  std::int64_t tests_left;

  bool descend(const Subtree& subtree, int level) {
    if (--tests_left < 0) return false;
    const double x = subtree.centre.x - std::clamp(subtree.centre.x, first.x, last.x);
    const double y = subtree.centre.y - std::clamp(subtree.centre.y, first.y, last.y);
    const double radius = artwork.radius_px(level) * 1.001;
    if (x * x + y * y > radius * radius) return true;
    if (level == last_level) return visit(subtree);
    for (int copy = 0; copy < artwork.rule.order(); ++copy) {
      if (!descend(copy_of(artwork, subtree, level, copy), level - 1)) return false;
    }
    return true;
  }
};

/// Returns the tests that are left, or less than zero.
template <typename Visit>
std::int64_t walk(const FreeArtwork& artwork, Offset first, Offset last, int level, std::int64_t tests,
                  const Visit& visit) {
  Walk<Visit> walker{artwork, first, last, level, visit, tests};
  walker.descend({artwork.last_pivot, 0}, artwork.rule.iterations());
  return walker.tests_left;
}

/// A point as a tile sees it, in pattern units. Nothing if the tile does not cover it.
std::optional<Offset> place_in_tile(const FreeArtwork& artwork, const Subtree& tile, Offset point) {
  const Offset unit = artwork.rule.direction(tile.rotation);
  const double x = (point.x - tile.centre.x) / artwork.pixels_per_unit;
  const double y = (point.y - tile.centre.y) / artwork.pixels_per_unit;
  const Offset at{x * unit.x + y * unit.y, y * unit.x - x * unit.y};
  return tile_covers(artwork.tile_shape, artwork.mask, at) ? std::optional(at) : std::nullopt;
}

double alpha_at(const FreeArtwork& artwork, const Subtree& tile, Offset point) {
  const std::optional<Offset> at = place_in_tile(artwork, tile, point);
  if (!at) return 0;
  const Picture& picture = artwork.prototile.picture;
  const double u = picture.width / 2.0 + at->x * artwork.prototile.density.x;
  const double v = picture.height / 2.0 + at->y * artwork.prototile.density.y;
  if (u < 0 || v < 0 || u >= picture.width || v >= picture.height) return 0;
  return picture.at(static_cast<int>(u), static_cast<int>(v))[3] / 255.0;
}

/// Seeded points of the pattern's tiles, and as many of the image. A sparse pattern would escape those alone.
std::vector<Offset> survey_points(const FreeArtwork& artwork, bool is_in_view) {
  const Offset size{static_cast<double>(artwork.shape.size.width),
                    static_cast<double>(artwork.shape.size.height)};
  std::mt19937 random(1);
  const auto share = [&] { return std::ldexp(static_cast<double>(random()), -32); };
  std::vector<Offset> points;
  for (int pair = 0; pair < 256; ++pair) {
    if (is_in_view) points.push_back({share() * size.x, share() * size.y});
    Subtree tile{artwork.last_pivot, 0};
    for (int level = artwork.rule.iterations(); level > 0; --level) {
      tile = copy_of(artwork, tile, level, static_cast<int>(random() % artwork.rule.order()));
    }
    const Offset near{tile.centre.x + share() - 0.5, tile.centre.y + share() - 0.5};
    if (!is_in_view || (near.x >= 0 && near.y >= 0 && near.x < size.x && near.y < size.y))
      points.push_back(near);
  }
  return points;
}

/// Nothing if it is more than can be afforded.
std::optional<std::int64_t> mean_tests_at(const FreeArtwork& artwork, const std::vector<Offset>& points) {
  // The samples of a pixel share a walk only while tiles are larger than it.
  const int walks = artwork.pixels_per_unit < 1 ? kernel::PIXEL_SAMPLES : 1;
  const std::int64_t budget = most_mean_tests * std::ssize(points) / walks;
  std::int64_t tests = 0;
  for (const Offset point : points) {
    double clear = 1;
    const std::int64_t left = walk(artwork, point, point, 0, most_tests_per_point, [&](const Subtree& tile) {
      return (clear *= 1 - alpha_at(artwork, tile, point)) * int{kernel::OPAQUE_WITHIN} > 1;
    });
    tests += most_tests_per_point - left;
    if (left < 0 || tests > budget) return std::nullopt;
  }
  return tests / std::ssize(points);
}

/// Or -1 if it is too long to make.
std::int64_t longest_list(const FreeArtwork& artwork, int level, const std::vector<Offset>& points) {
  std::int64_t longest = 0;
  for (const Offset point : points) {
    const auto list = subtrees_reaching(
        artwork, level, {std::llround(point.x), std::llround(point.y), kernel::BIN_SIDE, kernel::BIN_SIDE});
    if (!list) return -1;
    longest = std::max<std::int64_t>(longest, std::ssize(*list));
  }
  return longest;
}

int device_level_for(const FreeArtwork& artwork, const std::vector<Offset>& points) {
  int highest = 0;
  while (highest < artwork.rule.iterations() && artwork.radius_px(highest + 1) <= largest_device_radius)
    ++highest;
  // The kernel tests a whole list at each pixel, so it gets the lowest level whose lists are short.
  for (int level = 0; level < highest; ++level) {
    const std::int64_t longest = artwork.radius_px(level) < 8 ? -1 : longest_list(artwork, level, points);
    if (longest >= 0 && longest <= 32) return level;
  }

  return highest;
}

}  // namespace

std::optional<std::vector<Subtree>> subtrees_reaching(const FreeArtwork& artwork, int level,
                                                      const Region& region) {
  std::vector<Subtree> list;
  const std::int64_t left = walk(artwork, {static_cast<double>(region.x), static_cast<double>(region.y)},
                                 {static_cast<double>(region.right()), static_cast<double>(region.bottom())},
                                 level, most_tests_per_list, [&](const Subtree& subtree) {
                                   list.push_back(subtree);
                                   return true;
                                 });
  return left < 0 ? std::nullopt : std::optional(std::move(list));
}

std::vector<Subtree> tiles_in_image(const FreeArtwork& artwork) {
  const Offset size{static_cast<double>(artwork.shape.size.width),
                    static_cast<double>(artwork.shape.size.height)};
  std::vector<Subtree> tiles;
  double estimate = 0;
  // Where tiles are too many to count, larger subtrees tell roughly how many they are.
  for (int level = 0; level <= artwork.rule.iterations(); ++level) {
    tiles.clear();
    const std::int64_t left =
        walk(artwork, {}, size, level, (4 * most_placings) >> std::min(level, 6), [&](const Subtree& tile) {
          tiles.push_back(tile);
          return true;
        });
    estimate = static_cast<double>(tiles.size()) * std::pow(artwork.rule.order(), level);
    if (left < 0) continue;
    require_few_placings(estimate, level > 0);
    if (level == 0) return tiles;
    break;
  }
  fail_as_too_dense();
}

Rgba colour_at(const FreeArtwork& artwork, const TextureSampler& sampler, const Subtree& subtree, int level,
               Offset point, std::optional<double> threshold) {
  Rgba colour;
  const auto lay_under = [&](const Subtree& tile) {
    if (const auto at = place_in_tile(artwork, tile, point))
      colour = over(colour, threshold ? artwork.prototile.at(*at, *threshold) : sampler.at(*at));
    return (1 - colour.alpha) * int{kernel::OPAQUE_WITHIN} > 1;
  };
  Walk<decltype(lay_under)> walker{artwork, point, point, 0, lay_under, most_tests_per_point};
  walker.descend(subtree, level);
  if (walker.tests_left < 0) fail_as_too_dense();
  return colour;
}

void survey(FreeArtwork& artwork) {
  const Offset pivot = std::exchange(artwork.last_pivot, {});
  const std::vector<Offset> anywhere = survey_points(artwork, false);
  artwork.mean_tests = mean_tests_at(artwork, anywhere).value_or(most_mean_tests);
  artwork.device_level = device_level_for(artwork, anywhere);
  artwork.last_pivot = pivot;

  const std::vector<Offset> in_view = survey_points(artwork, true);
  const auto tests = mean_tests_at(artwork, in_view);
  if (!tests || longest_list(artwork, artwork.device_level, in_view) < 0) fail_as_too_dense();
  artwork.mean_tests_in_view = *tests;
}

void fail_as_too_dense() {
  fail(Fault::usage,
       "this rule lays so many copies over each other that drawing it would take too long; use fewer "
       "--iterations, "
       "or pivots that move away faster");
}

}  // namespace whorl::rotation
