#include "tiling/tile_view.hpp"

#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"
#include "geometry/decimal.hpp"
#include "job/canvas.hpp"
#include "plane/shared_options.hpp"
#include "scene/pattern_settings.hpp"

namespace whorl {
namespace {

constexpr double widest_tile_px = 1e6;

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

std::optional<std::array<std::int64_t, 2>> wrap_setting(const Settings& settings) {
  const auto text = setting(settings, "wrap");
  if (!text) return std::nullopt;
  const std::vector<std::string> parts = split(replaced(plain_spelling(*text), ",", "x"), 'x');
  const std::array periods = {parse_integer(parts.front()).value_or(0),
                              parse_integer(parts.back()).value_or(0)};
  if (parts.size() > 2 || std::min(periods[0], periods[1]) < 1 ||
      std::max(periods[0], periods[1]) > 1000000000)
    fail(Fault::usage, "--wrap is '{}'; use counts of tiles such as 8 or 12x8, up to 1000000000", *text);
  return periods;
}

std::optional<double> tile_px_setting(const Settings& settings, const Canvas& canvas) {
  if (settings.contains("tile-px")) refuse_settings(settings, {"tile-size"}, "with --tile-px");
  const auto length = setting(settings, "tile-size");
  if (!length) return number_setting(settings, "tile-px", 1, widest_tile_px);
  const double exact = canvas.pixels_in(parse_length(*length, "tile-size"));
  if (exact < 1 || exact > widest_tile_px)
    fail(Fault::usage, "--tile-size is '{}', or {:.3g} pixels; use 1 to 1000000 pixels", *length, exact);
  return exact >= 100 ? std::round(exact) : exact;
}

}  // namespace

void TileView::complete(Plan& plan, const std::string& pattern) const {
  plan.job.settings.insert(settings.begin(), settings.end());
  plan.job.settings["pattern"] = pattern;
  plan.job.shape = shape;
  plan.camera = camera;
}

Option colours_option() {
  return {"colors", "C", "Of corners or edges, 2 to 8; a set has C^4 tiles"};
}

const Options& tile_view_options() {
  static const Options options = {
      find_option(scene_options(), "tile-px"),
      find_option(scene_options(), "tile-size"),
      find_option(scene_options(), "center"),
      seed_option(),
      {"wrap", "MxN", "Repeat after so many tiles; the image is then one repeat, and tiles without a seam"}};
  return options;
}

TileView view_of_tiles(const Settings& settings, const CompleteSet& set,
                       const std::function<double(PixelSize)>& usual_tile_px) {
  const Canvas canvas = canvas_of(settings);
  const auto wrap = wrap_setting(settings);
  const std::optional<double> chosen = tile_px_setting(settings, canvas);
  PixelSize trim = canvas.trim.value_or(default_image_size);
  TileView view;
  view.tile_px = chosen ? *chosen : usual_tile_px(trim);
  if (wrap && !canvas.trim) {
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
  view.seed = seed_of(settings);
  view.tiling = {set, LongPeriodHash(view.seed)};
  if (wrap) view.tiling.periods = *wrap;
  const PatternPoint middle = parse_pattern_point(setting(settings, "center").value_or("0,0"), "center");
  for (const int axis : {0, 1}) {
    const auto [tile, fraction] =
        split_coordinate(axis == 0 ? middle.x : middle.y, view.tiling.periods[axis]);
    const double start =
        static_cast<double>(axis == 0 ? size.width : size.height) / 2 - fraction * view.tile_px;
    view.middle_tile[axis] = tile;
    // Tiles of whole pixels stay sharp.
    view.middle_start[axis] = view.tile_px == std::floor(view.tile_px) ? std::floor(start + 0.5) : start;
  }

  Settings& filled = view.settings = canvas.settings_for(size);
  filled.merge(Settings{{"tile-px", fmt::format("{}", view.tile_px)},
                        {"center", middle.x.text() + "," + middle.y.text()},
                        {"seed", std::to_string(view.seed)}});
  if (wrap) filled["wrap"] = fmt::format("{}x{}", (*wrap)[0], (*wrap)[1]);
  view.camera = {middle.x.text(), middle.y.text(), view.tile_px};
  return view;
}

Settings aim_at_tiles(const Camera& camera, PixelSize /*size*/) {
  return {{"center", camera.x + "," + camera.y}, {"tile-px", Decimal::near(camera.scale, 8).text()}};
}

}  // namespace whorl
