#include <cmath>

#include "base/decimal.hpp"
#include "base/error.hpp"
#include "image/picture_motion.hpp"
#include "patterns/common/family.hpp"
#include "patterns/common/input_picture.hpp"
#include "patterns/rotation/artwork/design_options.hpp"
#include "patterns/rotation/free/free_painter.hpp"
#include "patterns/rotation/mesh/formats.hpp"
#include "patterns/rotation/paint/rotation_plan.hpp"
#include "patterns/rotation/prototile/framing.hpp"
#include "patterns/rotation/prototile/options.hpp"
#include "patterns/rotation/prototile/prototile_picture.hpp"
#include "patterns/rotation/prototile/prototile_symbol.hpp"
#include "patterns/rotation/prototile/trial_pictures.hpp"
#include "patterns/rotation/statistics/depth_survey.hpp"
#include "patterns/rotation/table/tile_table.hpp"
#include "patterns/rotation/working_space.hpp"

namespace whorl::rotation {
namespace {

// Three families copy and turn a prototile. They differ in how they plan with its picture.
using PlanWithPicture = Plan (*)(OptionReader&, Plate);

const Option move_option{"move",
                         text_value("X,Y"),
                         "Slide the picture so far over all frames, in its widths and heights",
                         {.role = Role::motion}};
const Option turn_option{"turn",
                         text_value("DEGREES"),
                         "Turn it so far over all frames",
                         {.usually = "360, or 0 with --move", .role = Role::motion}};

double within_a_million(const Decimal& number, const AnyOption& option) {
  if (std::abs(number.approximate()) > 1e6)
    fail(Fault::usage, "--{} is too large; stay within a million", option.name);
  return number.approximate();
}

Motion read_motion(OptionReader& options) {
  const PatternPoint move = parse_pattern_point(options.find(move_option).value_or("0,0"), move_option.name);
  const std::string text = options.find(turn_option).value_or(options.has(move_option) ? "0" : "360");
  const auto turn = Decimal::parse(text);
  if (!turn) fail(Fault::usage, "--turn is '{}'; use a number of degrees, such as 360", text);
  return {within_a_million(move.x, move_option), within_a_million(move.y, move_option),
          within_a_million(*turn, turn_option)};
}

Options stack_options() {
  return in_group("Beneath the top", {layer_option, show_option, depth_range_option, depth_option});
}

/// `motion` comes before the adjustments, if there is any.
Plan plan_moved(OptionReader& options, PlanWithPicture plan_with, const std::optional<Motion>& motion) {
  const bool has_duplicates =
      plan_with == plan_free_rule || (plan_with == plan_rotation && composites_duplicates(options));
  DecodedPicture input =
      load_prototile(options, options.get(colour_space_option) == WorkingSpace::source, has_duplicates);
  const JobInput& file = options.inputs().at(prototile_option.name).front();
  const SvgPrototile drawing{file.svg,
                             input.picture.width,
                             input.picture.height,
                             read_adjustment(options),
                             motion.value_or(Motion()),
                             options.get(linear_light_option)};
  Plan plan = plan_in_working_space(
      options, std::move(input), [&](OptionReader& each, Picture picture, const Canvas& canvas) {
        if (motion) picture = moved(picture, *motion, read_filtering(each).is_crisp);
        return plan_with(each, {adjusted(std::move(picture), each), canvas, drawing});
      });
  plan.picture_name = prototile_option.name;
  options.svg_sizes().shows(file.given_name, plan.enlargement);
  return plan;
}

template <PlanWithPicture plan_with>
Plan plan_still(OptionReader& options) {
  return plan_moved(options, plan_with, std::nullopt);
}

template <PlanWithPicture plan_with>
Plan plan_prototile_frame(OptionReader& options, double time) {
  options.refuse({show_option, depth_option}, "with --frames");
  const Motion motion = read_motion(options);
  return plan_moved(options, plan_with,
                    Motion{motion.across * time, motion.down * time, motion.degrees * time});
}

Options painted_prototile_options() {
  return prototile_options() + in_group("The prototile", picture_options() + Options{colour_space_option});
}

Options edge_options() {
  return in_group("The prototile", {cut_out_option, hard_edges_option});
}

Settings aim_at_prototiles(const Camera& camera, PixelSize /*size*/) {
  return {{center_option.name, camera.x + "," + camera.y},
          {tile_px_option.name, Decimal::near(2 * camera.scale, 8).text()}};
}

/// A row for each method.
std::vector<Variation> variations_under(const std::vector<std::string>& methods) {
  const std::vector<Variation> adjustments = {{"as it is", {}},
                                              {"turned 30°", {{"rotate", "30"}}},
                                              {"turned 90°", {{"rotate", "90"}}},
                                              {"slid across", {{"offset", "0.5,0"}}},
                                              {"slid aslant", {{"offset", "0.25,0.25"}}},
                                              {"mirrored", {{"mirror", "true"}}}};
  std::vector<Variation> all;
  for (const std::string& method : methods) {
    for (Variation each : adjustments) {
      each.changes.insert(
          {{"rotate", ""}, {"offset", ""}, {"mirror", ""}, {"method", method}, {"iterations", ""}});
      all.push_back({fmt::format("{}-way, {}", method, each.label), each.changes});
    }
  }
  return all;
}

template <PlanWithPicture plan_with>
Family prototile_family(const std::string& name, const std::string& summary, const Options& options) {
  return {.name = name,
          .summary = summary,
          .options = options,
          .plan = plan_still<plan_with>,
          .aim = aim_at_prototiles,
          .picture_option = prototile_option.name,
          .edits_picture = true,
          .variations = variations_under({"3", "5", "2"}),
          .motion = {move_option, turn_option},
          .held_by_zoom = {iterations_option},
          .plan_frame = plan_prototile_frame<plan_with>,
          .page_script = "src/patterns/rotation/page.js"};
}

}  // namespace

Family rotation_family() {
  Family family = prototile_family<plan_rotation>(
      "rotation", "Hofstetter Kurt's Inductive Rotation of one picture",
      framing_options() + painted_prototile_options() + edge_options() +
          in_group("The view", {snap_option, repeat_option}) +
          in_group("The prototile", {stack_option, blend_option, keep_shading_option}) + stack_options());
  family.probe = probe_for_studio;
  family.checks = {
      {{"method", "3"}, {"iterations", "8"}, {"tile-px", "120"}},
      {{"method", "2"}, {"iterations", "11"}, {"tile-px", "160.5"}, {"bits", "16"}},
      {{"method", "5"}, {"iterations", "6"}, {"tile-px", "140"}, {"opacity", "0.6"}, {"background", "none"}}};
  const auto deep = [](const char* tile) {
    return Settings{{"method", "5"}, {"iterations", "40"}, {"tile-px", tile}};
  };
  family.trials = {{"small photo", deep("250"), small_photo},
                   {"camera photo", deep("1418"), camera_photo},
                   {"line drawing", deep("250"), line_drawing},
                   {"soft brush", {{"method", "5"}, {"iterations", "9"}, {"tile-px", "600"}}, soft_brush}};
  family.surveys = {pattern_survey(), store_survey()};
  family.surveyed = options_to_survey;
  family.commands = {tiles_command(), probe_command(), mesh_command()};
  return family;
}

Family substitution_family() {
  Family family = prototile_family<plan_substitution>(
      "substitution", "The substitution tiling that the 3-way pattern follows",
      without(framing_options(), {at_tile_option}) + in_group("The view", {snap_option}) +
          painted_prototile_options() + stack_options());
  family.variations = variations_under({"3"});
  family.refusals = {{{at_tile_option}, "with the substitution, whose tiles have no index"}};
  family.checks = {{{"iterations", "8"}, {"tile-px", "120"}}};
  family.trials = {{family.name, {{"iterations", "40"}, {"tile-px", "250"}}}};
  return family;
}

Family free_rule_family() {
  Family family =
      prototile_family<plan_free_rule>("free", "Inductive Rotation with any angle and any pivots",
                                       free_rule_options() + without(framing_options(), {at_tile_option}) +
                                           painted_prototile_options() + edge_options());
  family.surveyed = options_to_survey;
  family.implied_by = without(free_rule_options(), {iterations_option});
  family.refusals = {{stack_options(), "with a free rule, which has no cells"},
                     {{at_tile_option}, "with a free rule"}};
  family.checks = {{{"order", "5"}, {"iterations", "4"}, {"tile-px", "100"}}};
  family.trials = {{family.name, {{"order", "5"}, {"iterations", "9"}, {"tile-px", "250"}}}};
  return family;
}

}  // namespace whorl::rotation
