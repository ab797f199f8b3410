#include "stipple/stipple_plan.hpp"

#include <numbers>

#include "base/error.hpp"
#include "motif/motif_pattern.hpp"
#include "plane/shared_options.hpp"
#include "stipple/self_similar_tile.hpp"
#include "stipple/tone_map.hpp"

namespace whorl {
namespace {

constexpr std::int64_t most_dots = 1000000000;
constexpr double longest_tone_map_side = 4096;

/// The plane is measured in the picture's pixels, and one tile covers the picture.
struct Stipple {
  PlaneView view;
  Point picture_size;
  ToneMap tones;
  Colour ink;
  std::int64_t seed = 0;
  /// In the whole tile, if it were all ink.
  double full_count = 0;
  /// In the plane.
  double dot_radius = 0;

  /// A tile of level L is 2^L times smaller, so its point of rank k shows above a count of k * 4^L.
  void list(const Area& pixels, const TakePlacement& take) const {
    const Area near = view.area_under(pixels, dot_radius);
    const Area area{std::max(near.left, 0.0), std::max(near.top, 0.0), std::min(near.right, picture_size.x),
                    std::min(near.bottom, picture_size.y)};
    if (area.width() < 0 || area.height() < 0) return;
    double side = std::max(picture_size.x, picture_size.y);
    double ranks = full_count;
    for (int level = 0; level == 0 || ranks * tones.most() > self_similar_points; ++level) {
      for (auto row = static_cast<std::int64_t>(area.top / side);
           static_cast<double>(row) * side <= area.bottom; ++row) {
        for (auto column = static_cast<std::int64_t>(area.left / side);
             static_cast<double>(column) * side <= area.right; ++column)
          list_tile(level, column, row, side, ranks, area, take);
      }
      side /= 2;
      ranks /= 4;
    }
  }

  void list_tile(int level, std::int64_t column, std::int64_t row, double side, double ranks,
                 const Area& area, const TakePlacement& take) const {
    const std::vector<Point>& points = ranked_points();
    const Point corner{static_cast<double>(column), static_cast<double>(row)};
    // A coarser level has given the first ones.
    for (int rank = level == 0 ? 0 : self_similar_points;
         rank < std::ssize(points) && rank < ranks * tones.most(); ++rank) {
      const Point place = (corner + points[rank]) * side;
      if (place.x < area.left || place.y < area.top || place.x > area.right || place.y > area.bottom)
        continue;
      // Chance decides between two ranks, so that smooth tones show no steps.
      const double spare = ranks * tones.at(place) - rank;
      if (spare >= 1 || (spare > 0 && spare > Random{seed, level, column, row}.unit()))
        take({{view.pixel_x(place.x), view.pixel_y(place.y)}, dot_radius * view.scale, ink});
    }
  }
};

Colour ink_of(const Settings& settings, Colour paper) {
  const bool is_dark = paper[3] != 0 && paper[0] + paper[1] + paper[2] < 384;
  const std::string text = setting(settings, "ink").value_or(is_dark ? "white" : "black");
  const std::optional<Colour> ink = parse_colour(text);
  if (!ink) fail(Fault::usage, "--ink is '{}'; use a colour such as '#102030' or black", text);
  return *ink;
}

}  // namespace

const Options& stipple_options() {
  static const Options options = {
      photo_option(),
      {"dots", "N", "Stipple: about so many in the whole picture (default: 50000)"},
      {"dot-size", "R", "1 keeps the picture's tones; less is lighter (default: 1)"},
      {"ink", "COLOUR", "Of the dots (default: black, or white on a dark background)"},
      seed_option(),
      area_option()};
  return options;
}

Plan plan_stipple(const Settings& settings, const GivenInputs& given) {
  const auto dots = static_cast<double>(integer_setting(settings, "dots", 1, most_dots).value_or(50000));
  const double size = number_setting(settings, "dot-size", 0.05, 3).value_or(1);
  Plan plan;
  const auto picture = settings.contains("photo") ? take_pictures(settings, "photo", given, plan).front()
                                                  : std::make_shared<const Picture>(shaded_ball());
  const Point extent{1.0 * picture->width, 1.0 * picture->height};
  const PlaneView view = view_of_area(settings, {0, 0, extent.x, extent.y});
  const Colour ink = ink_of(settings, view.background);
  const double side = std::max(extent.x, extent.y);
  const double share_of_tile = extent.x * extent.y / side / side;
  const auto stipple = std::make_shared<Stipple>(
      Stipple{view, extent,
              ToneMap(*picture, std::min(3 * std::sqrt(dots / share_of_tile), longest_tone_map_side), ink,
                      view.background),
              ink, seed_of(settings)});
  if (stipple->tones.mean() < 1e-4)
    fail(Fault::usage, "the picture is blank, and needs no dots of this --ink on this --background");
  stipple->full_count = dots / stipple->tones.mean() / share_of_tile;
  stipple->dot_radius = size * side / std::sqrt(std::numbers::pi * stipple->full_count);
  const double crowd =
      stipple->full_count * stipple->tones.most() / (side * view.scale) / (side * view.scale);
  if (crowd > 4 && dots > 1e6)
    fail(Fault::usage, "a pixel would hold {:.3g} dots, and may hold 4; lower --dots, or raise --size",
         crowd);
  view.require_motifs_within_floats(stipple->dot_radius);

  plan.job.settings = {{"dots", fmt::format("{:.0f}", dots)},
                       {"dot-size", fmt::format("{}", size)},
                       {"seed", std::to_string(stipple->seed)}};
  if (ink != ink_of({}, view.background)) plan.job.settings["ink"] = format_background(ink);
  view.complete(plan, "stipple");
  offer_motifs(plan, [stipple] {
    return MotifPattern{
        stipple->view.shape,
        stipple->view.background,
        {{Figure::ring(0)}},
        stipple->dot_radius * stipple->view.scale,
        [stipple](const Area& area, const TakePlacement& take) { stipple->list(area, take); }};
  });
  return plan;
}

}  // namespace whorl
