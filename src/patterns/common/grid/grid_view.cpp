#include "patterns/common/grid/grid_view.hpp"

#include <cmath>

#include "base/decimal.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "job/canvas.hpp"
#include "patterns/common/shared_options.hpp"

namespace whorl {
namespace {

constexpr double widest_tile_px = 1e6;

Option<double> grid_tile_px_option() {
  return {tile_px_option.name, number_value("P", 1, widest_tile_px), tile_px_option.help, tile_px_option};
}

/// The tile that holds a coordinate, within the period, and the way into it. Exact for any count of digits.
std::pair<std::int64_t, double> split_coordinate(const Decimal& coordinate, std::int64_t period) {
  const std::string text = coordinate.text();
  const std::size_t point = std::min(text.find('.'), text.size());
  std::int64_t tile = 0;
  for (std::size_t at = coordinate.is_negative() ? 1 : 0; at < point; ++at)
    tile = (tile * 10 + text[at] - '0') % period;
  const double fraction = parse_number("0" + text.substr(point, 18)).value_or(0);
  if (!coordinate.is_negative()) return {tile, fraction};
  return fraction == 0 ? std::pair(-tile, 0.0) : std::pair(-tile - 1, 1 - fraction);
}

std::optional<std::array<std::int64_t, 2>> read_wrap(OptionReader& options) {
  const auto text = options.find(wrap_option);
  if (!text) return std::nullopt;
  const std::vector<std::string> parts = split(replaced(plain_spelling(*text), ",", "x"), 'x');
  const std::array periods = {parse_integer(parts.front()).value_or(0),
                              parse_integer(parts.back()).value_or(0)};
  if (parts.size() > 2 || std::min(periods[0], periods[1]) < 1 ||
      std::max(periods[0], periods[1]) > 1000000000)
    fail(Fault::usage, "--wrap is '{}'; use counts of tiles such as 8 or 12x8, up to 1000000000", *text);
  options.settle(wrap_option, fmt::format("{}x{}", periods[0], periods[1]));
  return periods;
}

/// Tiles are square, so they must fit both sides to half a pixel.
std::array<std::int64_t, 2> periods_of_repeat(PixelSize size, double tile_px) {
  const auto width = static_cast<double>(size.width);
  std::array<std::int64_t, 2> best{};
  const auto change = [&](std::int64_t across) {
    return std::abs(std::log(width / static_cast<double>(across) / tile_px));
  };
  for (std::int64_t across = 1;
       across <= std::min<std::int64_t>(3 * std::llround(width / tile_px + 1), size.width); ++across) {
    const std::int64_t down = std::llround(static_cast<double>(size.height * across) / width);
    if (2 * std::abs(down * size.width - size.height * across) <= across &&
        (best[0] == 0 || change(across) < change(best[0])))
      best = {across, down};
  }
  if (best[0] == 0)
    fail(Fault::usage,
         "no square tiles near {:.0f} pixels fill {}x{}; give a --size in a simple ratio, such as 3:2",
         tile_px, size.width, size.height);
  return best;
}

std::optional<double> read_tile_px(OptionReader& options) {
  if (options.has(tile_px_option)) options.refuse({tile_size_option}, "with --tile-px");
  const auto exact = options.find_printed_length(tile_size_option);
  if (!exact) return options.find(grid_tile_px_option());
  if (*exact < 1 || *exact > widest_tile_px)
    fail(Fault::usage, "--tile-size is '{}', or {:.3g} pixels; use 1 to 1000000 pixels",
         options.get(tile_size_option), *exact);
  return *exact >= 100 ? std::round(*exact) : *exact;
}

}  // namespace

Plan GridView::start_plan() const {
  Plan plan;
  plan.job.shape = shape;
  plan.camera = camera;
  plan.notes = notes;
  return plan;
}

Options grid_view_options() {
  return Options{seed_option} +
         in_group("The view", {grid_tile_px_option(), tile_size_option,
                               center_option.described(center_option.help + ", in tiles", "0,0"), wrap_option,
                               repeat_option});
}

GridView view_of_grid(OptionReader& options, const CompleteSet& set,
                      const std::function<double(PixelSize)>& usual_tile_px) {
  const Canvas& canvas = options.canvas();
  auto wrap = read_wrap(options);
  const std::optional<double> chosen = read_tile_px(options);
  PixelSize trim = canvas.trim.value_or(default_image_size);
  GridView view;
  view.tile_px = chosen ? *chosen : usual_tile_px(trim);
  if (repeats_straight(options)) {
    options.refuse({wrap_option}, "with --repeat");
    const double asked = view.tile_px;
    wrap = periods_of_repeat(trim, asked);
    view.tile_px = static_cast<double>(trim.width) / static_cast<double>((*wrap)[0]);
    options.settle(wrap_option, fmt::format("{}x{}", (*wrap)[0], (*wrap)[1]));
    view.notes = {fmt::format("repeat: tiles are {:.1f} pixels wide ({:+.1f}%)", view.tile_px,
                              100 * (view.tile_px / asked - 1))};
  } else if (wrap && !canvas.trim) {
    if (!chosen) view.tile_px = std::max(std::round(view.tile_px), 1.0);
    trim = {std::llround(view.tile_px * static_cast<double>((*wrap)[0])),
            std::llround(view.tile_px * static_cast<double>((*wrap)[1]))};
  } else if (wrap && !chosen) {
    view.tile_px = static_cast<double>(trim.width) / static_cast<double>((*wrap)[0]);
  }
  if (view.tile_px < 1 || view.tile_px > widest_tile_px)
    fail(Fault::usage, "a tile would be {:.3g} pixels wide, and may be 1 to 1000000; give --tile-px",
         view.tile_px);

  const PixelSize size = canvas.with_bleed(trim);
  view.shape = canvas.shape_for(size);
  view.background = canvas.background;
  view.seed = options.get(seed_option);
  view.tiling = {set, LongPeriodHash(view.seed)};
  if (wrap) view.tiling.periods = *wrap;
  const PatternPoint middle =
      parse_pattern_point(options.find(center_option).value_or("0,0"), center_option.name);
  for (const int axis : {0, 1}) {
    const auto [tile, fraction] =
        split_coordinate(axis == 0 ? middle.x : middle.y, view.tiling.periods[axis]);
    const double start =
        static_cast<double>(axis == 0 ? size.width : size.height) / 2 - fraction * view.tile_px;
    view.middle_tile[axis] = tile;
    // Tiles of whole pixels stay sharp.
    view.middle_start[axis] = view.tile_px == std::floor(view.tile_px) ? std::floor(start + 0.5) : start;
  }

  options.settle(tile_px_option, fmt::format("{}", view.tile_px));
  options.settle(center_option, middle.x.text() + "," + middle.y.text());
  view.camera = {middle.x.text(), middle.y.text(), view.tile_px};
  return view;
}

Settings aim_at_grid(const Camera& camera, PixelSize /*size*/) {
  return {{center_option.name, camera.x + "," + camera.y},
          {tile_px_option.name, Decimal::near(camera.scale, 8).text()}};
}

}  // namespace whorl
