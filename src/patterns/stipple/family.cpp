#include "patterns/common/family.hpp"
#include "base/error.hpp"
#include "image/light.hpp"
#include "patterns/common/input_picture.hpp"
#include "patterns/common/motif/motif_artwork.hpp"

#include "patterns/common/shared_options.hpp"
#include "patterns/stipple/hatching.hpp"
#include "patterns/stipple/overlap.hpp"
#include "patterns/stipple/tone_map.hpp"

namespace whorl::stipple {
namespace {

constexpr std::int64_t most_dots = 1000000000;
constexpr double longest_tone_map_side = 4096;

const Option dots_option{"dots",
                         integer_value("N", 1, most_dots),
                         "About how many dots or strokes the whole picture has",
                         {.usual = "50000"}};
const Option dot_size_option{"dot-size",
                             number_value("R", 0.05, 3),
                             "1 keeps the picture's tones, and less is lighter",
                             {.usual = "1"}};
const Option ink_option{"ink",
                        text_value("COLOUR"),
                        "The dots' colour",
                        {.usually = "black, or white on a dark background", .look = Look::colour}};

enum class PointSet { blue_noise, self_similar };
const Option point_set_option{
    "point-set",
    choice_value<PointSet>({{"blue-noise", PointSet::blue_noise}, {"self-similar", PointSet::self_similar}},
                           "KIND"),
    "Where the dots lie; self-similar ones show a weave",
    {.omits_default = true}};
const Option hatch_option{"hatch", flag_value(), "Draw strokes that follow the picture, in place of dots"};
const Option stroke_length_option{"stroke-length",
                                  number_value("L", 2, 100),
                                  "A stroke's length in its widths",
                                  {.usual = "12", .omits_default = true}};
const Option stroke_angle_option{"stroke-angle",
                                 number_value("DEGREES", -360, 360),
                                 "The strokes' direction where the picture is even, clockwise",
                                 {.usual = "-45", .omits_default = true}};

/// The plane is measured in the picture's pixels, and one tile covers the picture.
struct Stipple {
  PlaneView view;
  Point picture_size;
  /// For strokes, the shares of the densest hatching.
  ToneMap tones;
  Colour ink;
  bool is_linear = false;
  Figure mark = Figure::ring(0);
  std::optional<StrokeDirections> directions{};
  DotField field{};
  /// In the plane.
  double dot_radius = 0;

  [[nodiscard]] double radius_px() const { return dot_radius * view.scale; }

  void list(const DotField& points, const Area& pixels, const std::optional<OverlapCorrection>& correction,
            const TakeMotif& take) const {
    const Area near = view.area_under(pixels, dot_radius);
    const Area area{std::max(near.left, 0.0), std::max(near.top, 0.0), std::min(near.right, picture_size.x),
                    std::min(near.bottom, picture_size.y)};
    if (area.width() < 0 || area.height() < 0) return;
    points.list(
        area, tones.most(), [&](Point place) { return tones.at(place); },
        [&](Point place, double tone) {
          PlacedMotif dot{{view.pixel_x(place.x), view.pixel_y(place.y)}, radius_px(), ink};
          if (correction) dot.painted_share = correction->share_at(tone);
          if (directions) dot.degrees = directions->degrees_at(place);
          take(dot);
        });
  }
};

MotifArtwork artwork_of_dots(const Context& context, const std::shared_ptr<const Stipple>& stipple,
                             bool is_blue, bool corrects) {
  const DotField points =
      is_blue ? stipple->field.in_blue_noise(context, stipple->tones.most()) : stipple->field;
  std::optional<OverlapCorrection> correction;
  if (corrects) correction.emplace(points.sample(context), stipple->dot_radius, stipple->radius_px());
  return {
      .shape = stipple->view.shape,
      .background = stipple->view.background,
      .motifs = {{.figure = stipple->mark, .is_stroke = stipple->directions.has_value()}},
      .largest_radius = stipple->radius_px(),
      .list = [stipple, points, correction](
                  const Area& area, const TakeMotif& take) { stipple->list(points, area, correction, take); },
      .has_overlaps = stipple->directions.has_value(),
      .filtering = {.is_linear = stipple->is_linear}};
}

/// `dots_across` would lie along the picture's longer side, if they were spread evenly.
void turn_to_strokes(Stipple& stipple, OptionReader& options, const Picture& picture, double dots_across) {
  stipple.mark = stroke_figure(options.get(stroke_length_option));
  stipple.directions.emplace(
      ToneMap(picture, std::clamp(dots_across, 16.0, 1024.0), stipple.ink, stipple.view.background),
      stipple.picture_size, options.get(stroke_angle_option));
  stipple.tones.apply(hatching_curve(options.context(), stipple.mark));
}

Colour read_ink(OptionReader& options, Colour paper) {
  const bool is_dark = paper[3] != 0 && paper[0] + paper[1] + paper[2] < 384;
  const std::string usual = is_dark ? "white" : "black";
  const std::string text = options.find(ink_option).value_or(usual);
  const std::optional<Colour> ink = parse_colour(text);
  if (!ink) fail(Fault::usage, "--ink is '{}'; use a colour such as '#102030' or black", text);
  ink == parse_colour(usual) ? options.omit(ink_option) : options.settle(ink_option, format_background(*ink));
  return *ink;
}

Plan plan_stipple(OptionReader& options) {
  const auto dots = static_cast<double>(options.get(dots_option));
  const double size = options.get(dot_size_option);
  options.get(extra_channel_option);
  const bool is_linear = options.get(linear_light_option);
  auto picture = options.has(photo_option)
                     ? read_pictures(options, photo_option, fixed_svg_size).front().picture
                     : std::make_shared<const Picture>(shaded_ball());
  if (is_linear) picture = std::make_shared<const Picture>(LightCurve::srgb()->in_light(*picture));
  const Point extent{1.0 * picture->width, 1.0 * picture->height};
  const PlaneView view = view_of_area(options, {0, 0, extent.x, extent.y});
  const Colour ink = read_ink(options, view.background);
  const double side = std::max(extent.x, extent.y);
  const double share_of_tile = extent.x * extent.y / side / side;
  const auto stipple = std::make_shared<Stipple>(
      Stipple{view, extent,
              ToneMap(*picture, std::min(3 * std::sqrt(dots / share_of_tile), longest_tone_map_side), ink,
                      view.background),
              ink, is_linear});
  if (stipple->tones.mean() < 1e-4)
    fail(Fault::usage, "the picture is blank, and needs no dots of this --ink on this --background");
  const bool hatches = options.get(hatch_option);
  if (hatches) turn_to_strokes(*stipple, options, *picture, std::sqrt(dots / share_of_tile));
  stipple->field = {side, dots / stipple->tones.mean() / share_of_tile, options.get(seed_option)};
  stipple->dot_radius =
      size * side /
      std::sqrt(stipple->mark.area() * stipple->field.full_count / (hatches ? densest_hatching : 1));
  const double crowd =
      stipple->field.full_count * stipple->tones.most() / (side * view.scale) / (side * view.scale);
  if (crowd > 4 && dots > 1e6)
    fail(Fault::usage, "a pixel would hold {:.3g} dots, and may hold 4; lower --dots, or raise --size",
         crowd);
  view.require_motifs_within_floats(stipple->dot_radius);

  Plan plan = view.start_plan();
  const bool is_blue = options.get(point_set_option) == PointSet::blue_noise;
  const bool corrects = !hatches && stipple->radius_px() < largest_corrected_dot;
  offer_motifs(plan, options,
               [=](const Context& context) { return artwork_of_dots(context, stipple, is_blue, corrects); });
  plan.job.renderer = hatches ? 3 : 2;
  return plan;
}

}  // namespace

Family stipple_family() {
  return {
      .name = "stipple",
      .summary = "A picture drawn in dots or strokes of one size",
      .options = {photo_option.described("The picture to stipple", "a shaded ball"), dots_option,
                  dot_size_option, ink_option, point_set_option, hatch_option, stroke_length_option,
                  stroke_angle_option, seed_option, linear_light_option, extra_channel_option, area_option},
      .plan = plan_stipple,
      .aim = aim_at_area,
      .picture_option = photo_option.name,
      .exports = {save_points_option},
      .checks = {{{"dots", "3000"}}},
      .trials = {{"stipple", {{"dots", "100000"}}}}};
}

}  // namespace whorl::stipple
