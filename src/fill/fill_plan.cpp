#include "fill/fill_plan.hpp"

#include "base/error.hpp"
#include "fill/filled_view.hpp"
#include "fill/placements.hpp"
#include "fill/tracing.hpp"
#include "plane/shared_options.hpp"

namespace whorl {
namespace {

constexpr std::int64_t most_fill_motifs = 2000000;

std::vector<Figure> figures_of(const MotifSet& set, const Settings& settings) {
  const std::vector<std::string> files = list_setting(settings, "motif");
  auto file = files.begin();
  std::vector<Figure> figures;
  for (const Motif& motif : set.motifs) {
    if (motif.figure) {
      figures.push_back(*motif.figure);
      continue;
    }
    std::vector<Loop> loops = trace(*motif.picture, motif.part, Traced::alpha, *file++);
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
AreaRule read_rule(const Settings& settings, const Ground& ground, const std::vector<Figure>& figures) {
  double usual = 1.3;
  for (const Figure& figure : figures) {
    if (figure.area() < 1.9 || figure.hole() > 0 || figure.loops().size() > 1) usual = std::min(usual, 1.2);
    if (figure.area() < 0.8 || figure.loops().size() > 3) usual = 1.1;
  }
  const double c = number_setting(settings, "c", 1.001, 3).value_or(usual);
  if (const auto n = number_setting(settings, "n", 0.01, 1e6)) return {c, *n};
  const double room = ground.room();
  double n = 2;
  while (n < 1e5 && first_reach({c, n}, ground, figures) > 0.75 * room) n = std::ceil(n * 1.3);
  return {c, n};
}

std::int64_t read_count(const Settings& settings, const AreaRule& rule) {
  const auto share = number_setting(settings, "share", 0.001, 0.9999);
  if (!share) return integer_setting(settings, "count", 1, most_fill_motifs).value_or(5000);
  refuse_settings(settings, {"count"}, "with --share");
  const std::int64_t count = rule.count_for(*share, most_fill_motifs);
  if (count > most_fill_motifs) {
    fail(Fault::usage, "--share {} takes more than {} motifs, which fill {:.3f}; lower it, or raise --c",
         *share, most_fill_motifs, rule.filled_by(most_fill_motifs));
  }
  return count;
}

void require_few_repeats(const FillOrder& order, const PlaneView& view) {
  const double pixels = order.ground.area * view.scale * view.scale;
  const double repeats = static_cast<double>(view.shape.size.area()) / pixels;
  if (order.ground.is_periodic() && repeats > 4 && static_cast<double>(order.count) > 4 * pixels) {
    fail(Fault::usage, "a pixel would hold {:.3g} motifs, and may hold 4; show a smaller --area",
         static_cast<double>(order.count) / pixels);
  }
}

}  // namespace

const Options& fill_options() {
  static const Options options =
      ground_options() + motif_options() +
      Options{
          {"c", "C", "The area rule's exponent; higher fills faster (default: 1.3, or less for thin motifs)"},
          {"n", "N", "Its offset; higher makes the first motifs smaller (default: 2, or more if needed)"},
          {"count", "N", "Motifs, up to 2000000 (default: 5000)"},
          {"share", "S", "In place of that: the share to fill, such as 0.9"},
          seed_option(),
          area_option()};
  return options;
}

Plan plan_fill(const Settings& settings, const GivenInputs& given) {
  Plan plan;
  const Ground ground = read_ground(settings, given, plan);
  const MotifSet motifs = read_motifs(settings, given, plan);
  const std::vector<Figure> figures = figures_of(motifs, settings);
  const AreaRule rule = read_rule(settings, ground, figures);
  const auto order = std::make_shared<const FillOrder>(
      FillOrder{ground, figures, motifs.orientation, rule, read_count(settings, rule), seed_of(settings)});
  const PlaneView view = view_of_area(settings, {0, 0, ground.size.x, ground.size.y});
  const double largest = first_reach(rule, ground, figures);
  view.require_motifs_within_floats(largest);
  plan.enlargement = motifs.enlargement_at(largest * view.scale);
  require_few_repeats(*order, view);

  Job& job = plan.job;
  job.settings.insert({{"c", fmt::format("{}", rule.c())},
                       {"n", fmt::format("{}", rule.n())},
                       {"count", std::to_string(order->count)},
                       {"seed", std::to_string(order->seed)}});
  Settings facts = job.identity();
  for (const char* only_colours : {"palette", "color-by", "tint"}) facts.erase(only_colours);
  facts["bits"] = std::to_string(view.shape.bits);
  job.groundwork =
      std::make_shared<Groundwork>("placements.csv", facts, [order] { return make_placements(*order); });
  view.complete(plan, "fill");
  plan.notes.push_back(
      fmt::format("{} motifs fill {:.1f}% of the region", order->count, 100 * rule.filled_by(order->count)));
  offer_motifs(plan, [order, motifs, view, groundwork = job.groundwork] {
    const int kinds = static_cast<int>(motifs.motifs.size());
    return pattern_of_fill(*order, parse_placements(*groundwork->result(), groundwork->file_name(), kinds),
                           motifs, view);
  });
  return plan;
}

}  // namespace whorl
