#include "patterns/rotation/free/free_painter.hpp"

#include <cmath>
#include <set>

#include "base/error.hpp"
#include "job/canvas.hpp"
#include "patterns/common/formula/expression.hpp"
#include "patterns/rotation/free/subtrees.hpp"
#include "patterns/rotation/prototile/framing.hpp"
#include "patterns/rotation/prototile/options.hpp"

namespace whorl::rotation {
namespace {

/// The host's doubles then place a tile to a hundredth of a pixel, and the kernel's floats tell tiles apart.
constexpr double largest_extent_px = 0x1p40;
constexpr double smallest_tile_px = 1e-5;
/// To filter first changes the tone of larger tiles by under 2 of 255, even under duplicates.
constexpr double largest_tile_of_points = 2048;

const Option order_option{
    "order", integer_value("R", 2, max_order), "Turns in a full circle", {.usually = "the method's"}};
const Option pivot_x_option{
    "pivot-x", text_value("EXPR"), "The x of the pivot in iteration l", {.usual = "2^l"}};
const Option pivot_y_option{"pivot-y", text_value("EXPR"), "The y of that pivot", {.usual = "1"}};

std::vector<Offset> read_pivots(OptionReader& options, int iterations) {
  std::vector<Offset> pivots(iterations);
  for (const auto& [option, axis] :
       {std::pair(pivot_x_option, &Offset::x), std::pair(pivot_y_option, &Offset::y)}) {
    std::string text = options.get(option);
    const Expression formula = parse_expression(text, {"l"}, option.name);
    std::erase_if(text, [](unsigned char c) { return c <= ' '; });
    options.settle(option, text);
    for (std::size_t level = 1; level <= pivots.size(); ++level) {
      const double value = formula.evaluate(std::array{static_cast<double>(level)});
      if (!(std::abs(value) < 1e100)) {
        fail(Fault::usage, "--{} gives {} for l = {}; it must be a number smaller than 1e100 for l = 1 to {}",
             option.name, std::isnan(value) ? "no number" : fmt::format("{:g}", value), level, pivots.size());
      }
      pivots[level - 1].*axis = value;
    }
  }
  return pivots;
}

void require_precision(const FreeRule& rule, double tile_px) {
  const Offset pivot = rule.last_pivot();
  double extent = std::max(std::abs(pivot.x), std::abs(pivot.y));
  for (int level = 0; level <= rule.iterations(); ++level) extent = std::max(extent, rule.radius(level));
  if (tile_px < smallest_tile_px) {
    fail(Fault::usage,
         "a free rule's tiles must be at least {} pixels wide, not {:g}; use fewer --iterations or a larger "
         "--tile-px",
         smallest_tile_px, tile_px);
  }
  if (extent * tile_px / 2 > largest_extent_px) {
    fail(Fault::usage,
         "this pattern reaches {:.3g} pixels, and a free rule is precise only to 2^40; use fewer "
         "--iterations or a smaller --tile-px",
         extent * tile_px / 2);
  }
}

/// Whether its first few thousand tiles have two in nearly the same place.
bool has_duplicates(const FreeRule& rule) {
  int levels = 0;
  for (int tiles = rule.order(); tiles <= 50000 && levels < rule.iterations(); tiles *= rule.order())
    ++levels;
  std::vector<Subtree> copies(1);
  for (int level = levels; level > 0; --level) {
    std::set<std::tuple<double, double, int>> places;
    for (const auto& [centre, whole] : std::exchange(copies, {})) {
      for (int rotation = 0; rotation < rule.order(); ++rotation) {
        const Offset own{centre.x - rule.step(level, rotation).x, centre.y - rule.step(level, rotation).y};
        if (!places.emplace(std::round(own.x * 61), std::round(own.y * 61), rotation).second) return true;
        copies.push_back({own, rotation});
      }
    }
  }
  return false;
}

class FreePattern final : public Pattern {
 public:
  FreePattern(FreeArtwork artwork, SvgPrototile drawing)
      : artwork_(std::move(artwork)), drawing_(std::move(drawing)) {}

  [[nodiscard]] std::unique_ptr<PixelSource> painter(const Device& device) const override {
    return make_free_painter(artwork_, device, fastest_walk(artwork_));
  }

  [[nodiscard]] Reference reference(const Context& /*context*/) const override {
    return [this, sampler = TextureSampler(artwork_.prototile, artwork_.pixels_per_unit)](std::int64_t x,
                                                                                          std::int64_t y) {
      const Offset middle{static_cast<double>(x) + 0.5, static_cast<double>(y) + 0.5};
      return over(colour_at(artwork_, sampler, {artwork_.last_pivot, 0}, artwork_.rule.iterations(), middle),
                  premultiplied(artwork_.background.data()));
    };
  }

  [[nodiscard]] bool has_vector_form() const override { return true; }
  /// Hidden tiles are placed too, as nothing tells which they are.
  [[nodiscard]] VectorArt vector_art(const Context& /*context*/) const override {
    const std::vector<Subtree> tiles = tiles_in_image(artwork_);
    VectorArt art = art_with_tile(artwork_.prototile, artwork_.tile_shape, artwork_.mask,
                                  artwork_.pixels_per_unit, artwork_.background);
    for (auto tile = tiles.rbegin(); tile != tiles.rend(); ++tile)
      art.placings.push_back({tile_symbol, Affine::shift(tile->centre.x, tile->centre.y) *
                                               Affine::turn(360.0 * tile->rotation / artwork_.rule.order())});
    put_svg_in_tile(art, drawing_);
    return art;
  }

 private:
  FreeArtwork artwork_;
  SvgPrototile drawing_;
};

}  // namespace

Options free_rule_options() {
  return in_group("The pattern", {order_option, pivot_x_option, pivot_y_option,
                                  iterations_option.described("Steps of copying and turning",
                                                              "the most that make up to 20,000 tiles")});
}

FreeRule read_free_rule(OptionReader& options) {
  const Method method = options.get(method_option);
  const auto order = static_cast<int>(options.get(order_option, order_of(method)));
  // At most 20,000 tiles by default.
  const auto iterations =
      static_cast<int>(options.get(iterations_option, static_cast<int>(std::log(20000) / std::log(order))));
  return {order, read_pivots(options, iterations), method, options.get(mask_option)};
}

FreeArtwork free_artwork(OptionReader& options, Plate plate) {
  const Method method = options.get(method_option);
  const Mask mask = options.get(mask_option);
  const FreeRule rule = read_free_rule(options);
  const Viewport view = choose_viewport(
      options, {method, false, [&](int /*iterations*/) { return rule.reach(); }, {}, rule.iterations()},
      plate.picture.width);
  const double pixels_per_unit = view.tile_px.approximate() / 2;
  require_precision(rule, view.tile_px.approximate());

  const Offset pivot = rule.last_pivot();
  const Offset middle =
      view.centre ? Offset{view.centre->x.approximate(), view.centre->y.approximate()} : pivot;
  const auto pixel_of = [&](double from_middle, std::int64_t side) {
    return static_cast<double>(side) / 2 +
           std::clamp(from_middle * pixels_per_unit, -4 * largest_extent_px, 4 * largest_extent_px);
  };
  FreeArtwork artwork{rule,
                      read_prototile(options, std::move(plate.picture), Duplicates::laid_one_by_one),
                      method,
                      mask,
                      pixels_per_unit,
                      {pixel_of(pivot.x - middle.x, view.width), pixel_of(pivot.y - middle.y, view.height)},
                      plate.canvas.background,
                      plate.canvas.shape_for({view.width, view.height}),
                      middle};
  artwork.takes_points = artwork.prototile.opacity == Opacity::uneven &&
                         2 * pixels_per_unit <= largest_tile_of_points &&
                         (artwork.prototile.has_edges_on_edges() || has_duplicates(rule));
  survey(artwork);
  return artwork;
}

Plan plan_free_rule(OptionReader& options, Plate plate) {
  const SvgPrototile drawing = plate.drawing;
  FreeArtwork artwork = free_artwork(options, std::move(plate));
  const auto [x, y] = artwork.middle;
  const double pixels_per_unit = artwork.pixels_per_unit;
  Plan plan;
  plan.job.shape = artwork.shape;
  plan.job.renderer = artwork.takes_points ? 6 : 4;
  plan.camera = {Decimal::near(x, 17).text(), Decimal::near(y, 17).text(), pixels_per_unit};
  plan.enlargement = artwork.prototile.enlargement(pixels_per_unit);
  plan.pattern = std::make_shared<FreePattern>(std::move(artwork), drawing);
  return plan;
}

}  // namespace whorl::rotation
