#include "patterns/fill/solid_placer.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "job/text_encoding.hpp"
#include "patterns/common/shared_options.hpp"
#include "patterns/fill/filled_view.hpp"

namespace whorl::fill {
namespace {

constexpr std::int64_t most_solids = 200000;

SolidSpec read_solid_spec(OptionReader& options, const Spread& orientation) {
  const RegionKind kind = options.get(region_option);
  if (kind == RegionKind::periodic) options.refuse({region_option}, "as periodic with --dimensions 3");
  if (read_symmetry(options)) options.refuse({symmetry_option()}, "with --dimensions 3");
  const bool is_round = kind == RegionKind::circle || kind == RegionKind::sphere;
  options.settle(region_option, is_round ? "sphere" : "box");
  const Point front = is_round ? Point{1, 1} : read_rectangle(options);
  SolidSpec spec{
      {front.x, front.y, std::min(front.x, front.y)}, is_round, {}, orientation, options.get(seed_option)};
  const std::vector<std::string> shapes = shape_texts(options);
  for (const std::string& text : shapes) spec.forms.push_back(parse_solid(text));
  if (shapes.empty() || shapes == std::vector<std::string>{"sphere"}) {
    spec.forms.resize(1);
    options.omit(shape_option);
  } else {
    options.settle(shape_option, list_as_text(shapes));
  }
  return spec;
}

/// The defaults are ones that rarely halt.
Quota read_solid_quota(OptionReader& options, const SolidSpec& spec) {
  double usual = 1.12;
  for (const Solid& form : spec.forms)
    usual = std::min(usual, form.kind == Solid::Kind::torus  ? 1.005 + form.tube * form.tube
                            : form.kind == Solid::Kind::cube ? 1.08
                                                             : 1.12);
  const auto first_fits = [&](const AreaRule& rule) {
    for (int index = 0; index < std::ssize(spec.forms); ++index) {
      if (spec.radius_of(index, rule) > 0.3 * spec.size.z) return false;
    }
    return true;
  };
  return read_quota(options, std::round(usual * 1000) / 1000, first_fits, 5000, most_solids);
}

std::string format_solids(const std::vector<PlacedSolid>& solids) {
  std::string text = "x,y,z,radius,qx,qy,qz,qw\n";
  for (const PlacedSolid& each : solids) {
    const auto& [vector, scalar] = each.turn;
    text += fmt::format("{},{},{},{},{},{},{},{}\n", each.centre.x, each.centre.y, each.centre.z, each.radius,
                        vector.x, vector.y, vector.z, scalar);
  }
  return text;
}

struct SolidFill {
  SolidSpec spec;
  Quota quota;
  MotifSet looks;
  PlaneView view;
  std::shared_ptr<Groundwork> groundwork;
  std::int64_t shown = 0;

  /// Coloured, and in pixels.
  [[nodiscard]] std::vector<PlacedSolid> solids(const Context& context) const {
    std::vector<PlacedSolid> all;
    read_number_table(*groundwork->result(context), groundwork->file_name(),
                      {"x", "y", "z", "radius", "qx", "qy", "qz", "qw"}, [&](std::span<const double> row) {
                        const std::int64_t index = std::ssize(all);
                        if (index == shown) return;
                        const auto form = static_cast<int>(index % std::ssize(spec.forms));
                        Random random{spec.seed, index, 1};
                        const ColourKeys keys{index, quota.rule.smallness_of(index, quota.count), form,
                                              spec.orientation.pick(index / std::ssize(spec.forms), random)};
                        all.push_back({{view.pixel_x(row[0]), view.pixel_y(row[1]), row[2] * view.scale},
                                       row[3] * view.scale,
                                       {{row[4], row[5], row[6]}, row[7]},
                                       form,
                                       looks.colour_for(keys, random)});
                      });
    return all;
  }

  [[nodiscard]] MotifArtwork slice(const Context& context, double depth) const {
    std::vector<Motif> sections = {{Figure::ring(0)}};
    std::vector<PlacedMotif> placed;
    const Area image{0, 0, static_cast<double>(view.shape.size.width),
                     static_cast<double>(view.shape.size.height)};
    for (const PlacedSolid& each : solids(context)) {
      context.throw_if_stopped();
      const Point centre{each.centre.x, each.centre.y};
      if (!image.grown(each.radius + 1).holds(centre)) continue;
      const auto section =
          section_of(spec.forms[each.form], each, depth * spec.size.z * view.scale, each.radius);
      if (!section) continue;
      if (!section->is_round()) sections.push_back({section});
      placed.push_back(section->is_round() ? PlacedMotif{centre, each.radius * section->radius(), each.colour}
                                           : PlacedMotif{centre, each.radius, each.colour,
                                                         static_cast<int>(sections.size()) - 1});
    }
    return {.shape = view.shape,
            .background = view.background,
            .motifs = sections,
            .list = motif_lister(placed, image, {}),
            .filtering = looks.filtering};
  }

  [[nodiscard]] SolidArtwork in_the_box(const Context& context) const {
    std::vector<PlacedSolid> all = solids(context);
    const Area image{0, 0, static_cast<double>(view.shape.size.width),
                     static_cast<double>(view.shape.size.height)};
    std::erase_if(all, [&](const PlacedSolid& each) { return !image.holds({each.centre.x, each.centre.y}); });
    return {view.shape.size, spec.forms, [all](const TakeSolid& take) { std::ranges::for_each(all, take); },
            static_cast<double>(all.size())};
  }
};

}  // namespace

Plan plan_solid_fill(OptionReader& options, std::optional<double> time) {
  MotifSet looks = read_motif_looks(options, "random");
  const SolidSpec spec = read_solid_spec(options, looks.orientation);
  looks.motifs.resize(spec.forms.size());
  const Quota quota = read_solid_quota(options, spec);
  const PlaneView view = view_of_area(options, {0, 0, spec.size.x, spec.size.y});
  view.require_motifs_within_floats(spec.radius_of(0, quota.rule));
  Plan plan = view.start_plan();
  std::string key = fmt::format("solids {} {} {} {} {}", spec.size.x, spec.size.y, spec.is_round,
                                spec.orientation.text(), spec.seed);
  for (const Solid& form : spec.forms) key += fmt::format(" {} {}", static_cast<int>(form.kind), form.tube);
  plan.job.groundwork = placing_work(
      quota, key,
      [spec](const AreaRule& rule, std::int64_t count, std::int64_t most_trials, Progress& progress) {
        const std::vector<PlacedSolid> solids = place_solids(spec, rule, count, most_trials, progress);
        return Placed{std::ssize(solids), format_solids(solids)};
      });
  const SolidFill fill{spec, quota, looks, view, plan.job.groundwork, read_shown(options, quota, time)};
  plan.job.renderer =
      std::ranges::all_of(spec.forms, [](const Solid& form) { return form.kind == Solid::Kind::sphere; }) ? 1
                                                                                                          : 2;
  offer_motifs(plan, options, [fill, depth = options.get(slice_option)](const Context& context) {
    return fill.slice(context, depth);
  });
  offer_solids(plan, [fill](const Context& context) { return fill.in_the_box(context); });
  return plan;
}

}  // namespace whorl::fill
