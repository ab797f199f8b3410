#include "patterns/rotation/paint/rotation_plan.hpp"

#include <cmath>

#include "base/error.hpp"
#include "codec/read/decode_picture.hpp"
#include "job/canvas.hpp"
#include "patterns/rotation/artwork/colour_scale.hpp"
#include "patterns/rotation/artwork/design_options.hpp"
#include "patterns/rotation/lattice/coordinates.hpp"
#include "patterns/rotation/lattice/snap.hpp"
#include "patterns/rotation/paint/painters.hpp"
#include "patterns/rotation/paint/stacks/stack_finder.hpp"
#include "patterns/rotation/prototile/framing.hpp"
#include "patterns/rotation/prototile/options.hpp"
#include "patterns/rotation/prototile/prototile_picture.hpp"

namespace whorl::rotation {
namespace {

BlockRules rules_for(OptionReader& options, const std::optional<CellView>& cells, Opacity opacity,
                     bool is_substitution) {
  const Mask mask = options.get(mask_option);
  if (!is_substitution) {
    const bool looks_beneath = cells || opacity != Opacity::opaque || options.get(depth_option);
    return {options.get(method_option), mask, looks_beneath ? Layers::all : Layers::visible};
  }
  if (options.get(method_option) != Method::three_way)
    fail(Fault::usage, "only 3-way has a substitution; use --method 3");
  if (cells && cells->show == Show::iteration)
    fail(Fault::usage, "the substitution's tiles come from no iteration; use --show rotation or piece");
  return BlockRules::substitution();
}

/// The job keeps the view that was asked for, from which this one follows.
Viewport snapped_view(OptionReader& options, const Outline& outline, Viewport view) {
  while (!options.has(iterations_option) && view.iterations < max_iterations &&
         !outline.covers(snapped(view)))
    ++view.iterations;
  options.settle(iterations_option, std::to_string(view.iterations));
  return snapped(view);
}

/// Says what --snap has changed, and finds the equal panes if there are any.
void share_panes(Plan& plan, const RotationArtwork& artwork) {
  const Viewport& view = artwork.view;
  Viewport asked = view;
  asked.snap.reset();
  const BlockPoint from = middle_of(asked);
  const BlockPoint to = middle_of(view);
  const Offset pitch = lattice_pitch(view.method);
  plan.notes.push_back(
      fmt::format("snap: tiles are {} pixels wide, rows are {:+.2f}% in height, and the middle has moved by "
                  "{:.0f},{:.0f} pixels",
                  view.tile_px.text(), 100 * (row_stretch(view) - 1),
                  (static_cast<double>(to.block.column - from.block.column) + to.u - from.u) * pitch.x *
                      artwork.pixels_per_unit(),
                  (static_cast<double>(to.block.row - from.block.row) + to.v - from.v) * pitch.y *
                      artwork.pixels_per_unit()));
  const Snap& snap = view.snap.value();
  if (snap.level <= artwork.rules.root_level(view.iterations)) {
    const auto span = static_cast<std::int64_t>(power(artwork.rules.side(), snap.level));
    const PatternPoint corner = pattern_point(view.method, view.origin() + snap.corner * span);
    plan.coordinates = {{corner.x.text(), corner.y.text()},
                        {},
                        {pitch.x * static_cast<double>(span) / static_cast<double>(snap.pane.width),
                         pitch.y * static_cast<double>(span) / static_cast<double>(snap.pane.height)}};
  }
  if (artwork.cells || plan.job.has_depth) {
    plan.warnings.emplace_back(
        "what lies beneath the top does not repeat, so every pixel is drawn in spite of --snap");
  } else if (artwork.shows_duplicates()) {
    plan.warnings.emplace_back(
        "translucent 5-way tiles repeat only under --stack once, so every pixel is drawn in spite of --snap");
  } else {
    const auto find = view.is_endless ? panes_of_whole_pattern : equal_panes;
    plan.job.panes =
        std::make_shared<SharedPanes>(find(artwork.rules, view, artwork.is_translucent() ? max_places : 1));
  }
  plan.is_endless = view.is_endless;
}

/// Whether an SVG would need a picture of more pixels than are worth their time and memory.
bool outgrows_its_picture(const RotationArtwork& artwork) {
  if (!artwork.drawing.svg || artwork.cells || artwork.prototile.blend) return false;
  const Picture& picture = artwork.prototile.picture;
  const double longest = artwork.is_translucent() ? 2048 : 4096;
  // A finer picture of it is a power of two as large.
  const double finest = std::exp2(std::floor(std::log2(longest / std::max(picture.width, picture.height))));
  return artwork.prototile.enlargement(artwork.pixels_per_unit()) > 1.01 * std::max(finest, 1.0) &&
         !needs_pixels(*artwork.drawing.svg);
}

class LatticePattern final : public Pattern {
 public:
  explicit LatticePattern(RotationArtwork artwork) : artwork_(std::move(artwork)) {}

  [[nodiscard]] std::unique_ptr<PixelSource> painter(const Device& device) const override {
    return make_rotation_painter(artwork_, device);
  }
  [[nodiscard]] std::unique_ptr<PixelSource> depth_painter(const Device& device) const override {
    return make_depth_painter(artwork_, device);
  }
  [[nodiscard]] Reference reference(const Context& /*context*/) const override {
    return rotation_reference(artwork_);
  }
  [[nodiscard]] bool leaves_gaps() const override {
    return !artwork_.repeat && !lattice_outline(artwork_.rules).covers(artwork_.view);
  }
  [[nodiscard]] std::shared_ptr<const PixelSource> level_painter(const Device& device,
                                                                 const SharedPanes& panes,
                                                                 int level) const override {
    return make_painter_of_view(artwork_, level_of(artwork_.rules, artwork_.view, panes, level), device);
  }
  [[nodiscard]] std::shared_ptr<const PixelSource> smaller_painter(const Device& device,
                                                                   PixelSize size) const override {
    Viewport view = artwork_.view;
    view.squeeze = {
        static_cast<double>(size.width) / static_cast<double>(std::exchange(view.width, size.width)),
        static_cast<double>(size.height) / static_cast<double>(std::exchange(view.height, size.height))};
    return make_painter_of_view(artwork_, view, device);
  }
  [[nodiscard]] bool can_shrink(double share) const override {
    return !artwork_.cells && (!artwork_.repeat || artwork_.tile_px() * share >= smallest_repeated_tile);
  }
  [[nodiscard]] bool has_vector_form() const override {
    return !artwork_.cells && !artwork_.view.snap && !artwork_.prototile.blend;
  }
  [[nodiscard]] VectorArt vector_art(const Context& context) const override {
    VectorArt art = vector_of_tiles(context, artwork_);
    put_svg_in_tile(art, artwork_.drawing);
    return art;
  }

 private:
  RotationArtwork artwork_;
};

Plan plan_on_lattice(OptionReader& options, Plate plate, bool is_substitution) {
  RotationArtwork artwork = rotation_artwork(options, std::move(plate), is_substitution);
  const Viewport& view = artwork.view;
  Plan plan;
  plan.job.has_depth = options.get(depth_option);
  const double asked_scale = artwork.pixels_per_unit();
  if (!is_substitution) read_repeat(options, artwork, plan);
  if (const auto note = note_on_washes(artwork)) plan.notes.push_back(*note);
  if (leaves_paper_blank(options.canvas(), lattice_outline(artwork.rules), view))
    plan.warnings.push_back(blank_paper_warning);
  const PatternPoint middle = view.centre ? *view.centre : pattern_point(view.method, view.origin());
  plan.job.shape = artwork.shape;
  artwork.drawing.is_kept = outgrows_its_picture(artwork);
  plan.job.renderer = renderer_for(artwork);
  plan.camera = {middle.x.text(), middle.y.text(), asked_scale};
  if (artwork.is_flat()) {
    plan.legend = legend_of(artwork.colours);
  } else if (artwork.drawing.is_kept) {
    options.keep_svg(prototile_option);
  } else {
    plan.enlargement = artwork.prototile.enlargement(artwork.pixels_per_unit());
  }
  if (options.canvas().is_print && !artwork.is_flat())
    plan.inner_enlargement =
        artwork.drawing.coarsest_pixel() * artwork.prototile.enlargement(artwork.pixels_per_unit());
  if (view.snap) share_panes(plan, artwork);
  plan.pattern = std::make_shared<LatticePattern>(std::move(artwork));
  return plan;
}

}  // namespace

bool composites_duplicates(OptionReader& options) {
  return has_duplicate_tiles(options.get(method_option)) && !read_cell_view(options) &&
         !options.get(blend_option) && options.get(stack_option) == Stacking::all;
}

RotationArtwork rotation_artwork(OptionReader& options, Plate plate, bool is_substitution) {
  Prototile prototile =
      read_prototile(options, std::move(plate.picture),
                     composites_duplicates(options) ? Duplicates::counted : Duplicates::none);
  const Opacity opacity = prototile.opacity;
  if (!is_substitution) read_blend(options, prototile);
  const bool lays_once =
      prototile.blend || (!is_substitution && has_duplicate_tiles(options.get(method_option)) &&
                          options.get(stack_option) == Stacking::once);
  std::optional<CellView> cells = read_cell_view(options);
  BlockRules rules = rules_for(options, cells, opacity, is_substitution);
  Outline outline = lattice_outline(rules);
  outline.is_substitution = is_substitution;
  outline.may_be_endless = options.get(snap_option);
  Viewport view = choose_viewport(options, outline, prototile.picture.width);
  if (options.get(snap_option)) view = snapped_view(options, outline, view);
  // It refuses what the painters could not sample.
  if (cells || options.get(depth_option)) sample_axes(view);
  if (cells && cells->show == Show::depth) choose_depth_range(*cells, options, rules, view);
  const Canvas& canvas = plate.canvas;
  if (canvas.bits == 16 && cells) fail(Fault::usage, "--layer and --show draw 8 bits; leave out --bits 16");
  return {std::move(prototile),
          std::move(rules),
          view,
          canvas.background,
          canvas.shape_for({view.width, view.height}),
          cells,
          cells && cells->show != Show::picture ? colour_scale(*cells, view) : ColourScale(),
          std::move(plate.drawing),
          lays_once};
}

Plan plan_rotation(OptionReader& options, Plate plate) {
  return plan_on_lattice(options, std::move(plate), false);
}

Plan plan_substitution(OptionReader& options, Plate plate) {
  return plan_on_lattice(options, std::move(plate), true);
}

}  // namespace whorl::rotation
