#include "patterns/common/family.hpp"
#include "base/bytes.hpp"
#include "base/error.hpp"
#include "patterns/common/shared_options.hpp"
#include "patterns/common/sweep.hpp"
#include "patterns/fill/filled_view.hpp"
#include "patterns/fill/placer.hpp"
#include "patterns/fill/solid_placer.hpp"
#include "patterns/fill/tracing.hpp"

namespace whorl::fill {
namespace {

/// With their images, in one repeat.
constexpr std::int64_t most_fill_motifs = 2000000;

const Option gap_option{"gap",
                        text_value("LENGTH"),
                        "The least distance between motifs on paper, such as 1mm",
                        {.control = Control::hidden}};

std::vector<Figure> figures_of(const MotifSet& set) {
  std::vector<Figure> figures;
  for (const Motif& motif : set.motifs) {
    if (motif.figure) {
      figures.push_back(*motif.figure);
      continue;
    }
    std::vector<Loop> loops = trace(*motif.picture, motif.part, Traced::alpha, motif.name);
    const Point middle =
        Point{static_cast<double>(motif.part.width), static_cast<double>(motif.part.height)} * 0.5;
    for (Loop& loop : loops) {
      for (Point& corner : loop) corner = (corner - middle) * (1 / motif.pixels_per_unit);
    }
    figures.emplace_back(std::move(loops));
  }
  return figures;
}

/// The radius of the largest motif.
double first_reach(const AreaRule& rule, const Ground& ground, const std::vector<Figure>& figures) {
  double most = 0;
  for (int index = 0; index < std::ssize(figures); ++index) {
    const Figure& figure = figures[index];
    most = std::max(most, figure.radius() * std::sqrt(ground.area * rule.share_of(index) / figure.area()));
  }
  return most;
}

/// The defaults are ones that rarely halt.
Quota read_flat_quota(OptionReader& options, const Ground& ground, const std::vector<Figure>& figures) {
  double usual = 1.3;
  for (const Figure& figure : figures) {
    if (figure.area() < 1.9 || figure.hole() > 0 || figure.loops().size() > 1) usual = std::min(usual, 1.2);
    if (figure.area() < 0.8 || figure.loops().size() > 3) usual = 1.1;
  }
  const double room = ground.room();
  const std::int64_t images = ground.wallpaper ? std::ssize(ground.wallpaper->symmetries()) : 1;
  return read_quota(
      options, usual, [&](const AreaRule& rule) { return first_reach(rule, ground, figures) <= 0.75 * room; },
      std::min<std::int64_t>(5000, 12000 / images), most_fill_motifs / images);
}

/// All that decides where motifs land, beyond the quota.
std::string key_of(const FillSpec& spec) {
  const Ground& ground = spec.ground;
  std::string key = fmt::format("{} {} {} {} {} {} {}", ground.size.x, ground.size.y, ground.area, ground.gap,
                                spec.orientation.text(), spec.seed, spec.first_picture);
  const auto add = [&](const Figure& figure) {
    key += fmt::format("; {} {}", figure.radius(), figure.hole());
    for (const Loop& loop : figure.loops()) key += " " + digest_of(bytes_of(loop));
  };
  if (ground.wall) add(*ground.wall);
  std::ranges::for_each(spec.figures, add);
  return key + (ground.wallpaper ? ground.wallpaper->name() : ground.wall ? "walled" : "periodic");
}

void require_few_repeats(const FillSpec& spec, const PlaneView& view) {
  const double pixels = spec.ground.area * view.scale * view.scale;
  const double repeats = static_cast<double>(view.shape.size.area()) / pixels;
  if (spec.ground.is_periodic() && repeats > 4 && static_cast<double>(spec.count) > 4 * pixels) {
    fail(Fault::usage, "a pixel would hold {:.3g} motifs, and may hold 4; show a smaller --area",
         static_cast<double>(spec.count) / pixels);
  }
}

Plan plan_flat_fill(OptionReader& options, std::optional<double> time) {
  std::vector<std::string> notes;
  Ground ground = read_ground(options, notes);
  const PlaneView view = ground.wallpaper ? ground.wallpaper->view(options)
                                          : view_of_area(options, {0, 0, ground.size.x, ground.size.y});
  if (const auto gap = options.find(gap_option))
    ground.gap = options.canvas().pixels_in(parse_length(*gap, gap_option.name)) / view.scale;
  if (ground.gap > 0.5)
    fail(Fault::usage, "--gap is more than half of the region; lower it, or raise --size");
  const MotifSet motifs = read_motifs(options, fixed_svg_size);
  const std::vector<Figure> figures = figures_of(motifs);
  Quota quota = read_flat_quota(options, ground, figures);
  quota.may_end_early = ground.gap > 0 && !quota.share;
  const auto spec = std::make_shared<const FillSpec>(
      FillSpec{ground, figures, motifs.orientation, quota.rule, quota.count, options.get(seed_option),
               static_cast<std::size_t>(std::ranges::count_if(
                   motifs.motifs, [](const Motif& motif) { return motif.figure.has_value(); }))});

  Plan plan = view.start_plan();
  const double largest = first_reach(quota.rule, ground, figures);
  view.require_motifs_within_floats(largest);
  plan.enlargement = motifs.enlargement_at(largest * view.scale);
  require_few_repeats(*spec, view);

  plan.job.groundwork = placing_work(
      quota, key_of(*spec),
      [spec](const AreaRule& rule, std::int64_t count, std::int64_t most_trials, Progress& progress) {
        FillSpec tried = *spec;
        tried.rule = rule;
        tried.count = count;
        const Landings landings = place_motifs(tried, most_trials, progress);
        return Placed{static_cast<std::int64_t>(landings.counted), format_landings(landings.all)};
      });
  plan.notes.insert(plan.notes.end(), notes.begin(), notes.end());
  plan.job.renderer = motifs.has_polygons() ? 2 : 1;
  offer_motifs(plan, options,
               [spec, motifs, view, shown = read_shown(options, quota, time),
                groundwork = plan.job.groundwork](const Context& context) {
                 const int kinds = static_cast<int>(motifs.motifs.size());
                 MotifArtwork artwork = artwork_of_fill(
                     *spec, parse_landings(*groundwork->result(context), groundwork->file_name(), kinds),
                     motifs, view, shown);
                 artwork.filtering = motifs.filtering;
                 return artwork;
               });
  return plan;
}

/// With a time from 0 to 1, it shows the motifs that were placed by then.
Plan plan_fill(OptionReader& options, std::optional<double> time) {
  if (has_three_dimensions(options)) options.refuse({gap_option}, "with solids");
  return has_three_dimensions(options) ? plan_solid_fill(options, time) : plan_flat_fill(options, time);
}

Plan plan_placing_frame(OptionReader& options, double time) {
  options.refuse({shown_option}, "with --frames, which raise it");
  return plan_fill(options, time + 1 / std::stod(options.get(frames_option)));
}

}  // namespace

Family fill_family() {
  return {.name = "fill",
          .summary = "Ever smaller motifs that fill a region without touching",
          .options = ground_options() +
                     Options{exponent_option, rule_offset_option, count_option, share_option, gap_option,
                             shown_option, seed_option, area_option} +
                     solid_options() + motif_options(),
          .plan = [](OptionReader& options) { return plan_fill(options, std::nullopt); },
          .aim = aim_at_area,
          .picture_option = motif_option.name,
          .exports = {save_points_option, save_mesh_option},
          .plan_frame = plan_placing_frame,
          .checks = {{{"count", "1500"}, {"shape", "circle,square"}}},
          .trials = {{"fill", {{"count", "20000"}, {"shape", "circle,square"}}}}};
}

}  // namespace whorl::fill
