#include "patterns/rotation/prototile/framing.hpp"

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "job/canvas.hpp"
#include "patterns/rotation/lattice/coordinates.hpp"
#include "patterns/rotation/lattice/tile.hpp"
#include "patterns/rotation/prototile/options.hpp"

namespace whorl::rotation {
namespace {

constexpr double smallest_framed_tile_px = 1e-24;
/// Edges, in 1/256 pixel, must fit the kernels' 32-bit integers.
constexpr double largest_tile_px = 1e6;

constexpr PixelSize whole_pattern_frame{4096, 4096};

Decimal parse_tile_px(const std::string& text) {
  const auto tile_px = Decimal::parse(text);
  if (!tile_px || tile_px->approximate() < smallest_framed_tile_px ||
      tile_px->approximate() > largest_tile_px) {
    fail(Fault::usage, "--tile-px is '{}'; use a number from 1e-24 to 1000000, such as 250 or 37.5", text);
  }
  return *tile_px;
}

int cells_across(Method method) {
  return method == Method::two_way ? 3 : 2;
}

/// At most `limit`. Cells of whole pixels make rows repeat exactly, and so compress many times better.
Decimal rounded_tile_px(double limit, Method method) {
  limit = std::min(limit, largest_tile_px);
  if (limit < 16) {
    const Decimal nearest = Decimal::near(limit, 4);
    return nearest.approximate() <= limit ? nearest : Decimal::near(limit * 0.9994, 4);
  }
  const int cells = cells_across(method);
  return Decimal::near(std::floor(limit / cells) * cells, 8);
}

/// Cells of whole pixels here too, where no ruler would show the difference.
Decimal printed_tile_px(double exact, const std::string& text, Method method) {
  if (exact <= 0 || exact > largest_tile_px) {
    fail(Fault::usage, "--tile-size is '{}', or {:.0f} pixels; use a length above 0 and up to 1000000 pixels",
         text, exact);
  }
  const double rounded = std::round(exact / cells_across(method)) * cells_across(method);
  return Decimal::near(std::abs(rounded - exact) <= exact / 200 ? rounded : exact, 7);
}

double fitting_tile_px(Offset reach, PixelSize size) {
  return std::min(static_cast<double>(size.width) / reach.x, static_cast<double>(size.height) / reach.y);
}

/// About nine tiles on the shorter side, but no blurrier than need be.
double pleasing_tile_px(PixelSize size, int prototile_width) {
  const double ninth = static_cast<double>(std::min(size.width, size.height)) / 9;
  return std::clamp<double>(ninth, 48, std::max(prototile_width, 240));
}

bool outgrows_any_image(Offset reach, const Decimal& tile_px) {
  return std::max(reach.x, reach.y) * tile_px.approximate() - 1e-6 > max_image_side;
}

PixelSize whole_pattern_size(Offset reach, const Decimal& tile_px) {
  const double width = std::ceil(reach.x * tile_px.approximate() - 1e-6);
  const double height = std::ceil(reach.y * tile_px.approximate() - 1e-6);
  if (outgrows_any_image(reach, tile_px)) {
    fail(Fault::usage,
         "the whole pattern would be {:.4g} x {:.4g} pixels, and a side may be at most {}; give --size for a "
         "window of it, a smaller --tile-px, or --snap and NAME.html for a page of all of it",
         width, height, max_image_side);
  }
  return {std::max<std::int64_t>(std::llround(width), 1), std::max<std::int64_t>(std::llround(height), 1)};
}

bool covers_image(const Viewport& view, const BlockRules& rules) {
  const PixelSize size{view.width, view.height};
  const Offset reach = pattern_reach(view.method, rules.mask(), view.iterations);
  const double needed =
      std::max(static_cast<double>(size.width) / reach.x, static_cast<double>(size.height) / reach.y);
  if (view.tile_px.approximate() < needed * (1 - 1e-9)) return false;

  // Judge by blocks that are small against the image, however small the tiles are.
  double block_px = view.tile_px.approximate() / 2 / columns_per_unit(view.method);
  int level = 0;
  for (; block_px < std::max(static_cast<double>(std::max(size.width, size.height)) / 512, 0.5); ++level) {
    block_px *= rules.side();
  }
  const auto last_block = [](const Axis& axis, std::int64_t pixels) {
    const std::int64_t block = axis.block_at(pixels);
    return axis.edge(block) >= pixels * 256 ? block - 1 : block;
  };
  const Axes axes = axes_of(view, rules.side(), level);
  return is_covered(rules, view.iterations, level,
                    {{axes.x.block_at(0), axes.y.block_at(0)},
                     {last_block(axes.x, size.width), last_block(axes.y, size.height)}});
}

}  // namespace

Outline lattice_outline(const BlockRules& rules) {
  return {rules.method(), false,
          [&rules](int iterations) { return pattern_reach(rules.method(), rules.mask(), iterations); },
          [&rules](const Viewport& view) { return covers_image(view, rules); }};
}

bool leaves_paper_blank(const Canvas& canvas, const Outline& outline, const Viewport& view) {
  if (!canvas.paper || view.repeat || outline.covers(view)) return false;
  // A print of the whole pattern is meant to show its outline.
  const double fitting = fitting_tile_px(outline.reach(view.iterations), canvas.trim.value());
  return view.centre || std::abs(view.tile_px.approximate() / fitting - 1) > 0.15;
}

Options framing_options() {
  return in_group("The pattern", {method_option, iterations_option.described("Steps of copying and turning",
                                                                             "enough to fill the image")}) +
         in_group("The view",
                  {tile_px_option, tile_size_option,
                   center_option.described(center_option.help, "the last pivot"), at_tile_option});
}

Viewport choose_viewport(OptionReader& options, const Outline& outline, int prototile_width) {
  Viewport view;
  view.method = outline.method;
  view.is_substitution = outline.is_substitution;
  if (const auto centre = options.find(center_option)) view.centre = parse_pattern_point(*centre, "center");
  const auto iterations = options.has(iterations_option)
                              ? options.find(iterations_option)
                              : std::optional<std::int64_t>(outline.usual_iterations);
  view.iterations = static_cast<int>(iterations.value_or(0));
  const auto index = options.find(at_tile_option);
  if (index) {
    if (view.centre) fail(Fault::usage, "--center and --at-tile both name the middle; choose one");
    const Tile tile =
        parse_tile(view.method, static_cast<int>(iterations.value_or(max_iterations)), *index, "at-tile");
    view.centre = pattern_point(view.method, tile.placement.centre);
    view.iterations = std::max(view.iterations, tile.iteration());
  }
  const bool frames_whole = iterations && !index;
  const Offset reach = outline.reach(view.iterations);

  const Canvas& canvas = options.canvas();
  std::optional<PixelSize> size = canvas.trim;
  if (!frames_whole && !size) size = default_image_size;

  if (const auto text = options.find(tile_px_option)) {
    options.refuse({tile_size_option}, "with --tile-px");
    view.tile_px = parse_tile_px(*text);
  } else if (const auto pixels = options.find_printed_length(tile_size_option)) {
    view.tile_px = printed_tile_px(*pixels, options.get(tile_size_option), view.method);
  } else {
    const double limit = !frames_whole ? pleasing_tile_px(*size, prototile_width)
                         : size        ? fitting_tile_px(reach, *size)
                                       : std::min(fitting_tile_px(reach, whole_pattern_frame), 512.0);
    view.tile_px = rounded_tile_px(limit, view.method);
  }
  view.is_endless = !size && outline.may_be_endless && outgrows_any_image(reach, view.tile_px);
  if (view.is_endless) size = default_image_size;
  size = canvas.with_bleed(size ? *size : whole_pattern_size(reach, view.tile_px));
  view.width = size->width;
  view.height = size->height;

  // A window that no pattern fills, such as one across x = 0, gets all there is.
  while (!iterations && view.iterations < max_iterations && !outline.covers(view)) ++view.iterations;

  options.settle(iterations_option, std::to_string(view.iterations));
  options.settle(tile_px_option, view.tile_px.text());
  if (view.centre) options.settle(center_option, view.centre->x.text() + "," + view.centre->y.text());
  return view;
}

}  // namespace whorl::rotation
