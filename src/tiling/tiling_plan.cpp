#include "tiling/tiling_plan.hpp"

#include "base/error.hpp"
#include "codec/decode_picture.hpp"
#include "codec/image_writers.hpp"
#include "job/canvas.hpp"
#include "plane/shared_options.hpp"
#include "tiling/contour_tiles.hpp"
#include "tiling/photo_tiles.hpp"
#include "tiling/plain_patches.hpp"
#include "tiling/texture_painter.hpp"

namespace whorl {
namespace {

constexpr int longest_atlas_side = 16384;
constexpr int least_patch = 8;

/// Where the tiles' pictures come from.
struct TileSource {
  AtlasLayout layout;
  /// May be slow.
  std::function<std::shared_ptr<const Picture>()> atlas;
  /// With the settings, inputs, groundwork and warnings.
  Plan plan;
};

AtlasLayout layout_to_make(const Settings& settings, TileKind kind, int usual_colours, int usual_side) {
  const auto colours = integer_setting(settings, "colors", 2, most_tile_colours).value_or(usual_colours);
  const std::int64_t most = longest_atlas_side / (colours * colours);
  const auto side =
      integer_setting(settings, "patch", least_patch, most).value_or(std::min<int>(usual_side, most));
  return AtlasLayout::packed({kind, static_cast<int>(colours)}, static_cast<int>(side / 2 * 2));
}

TileSource built_in_source(const Settings& settings) {
  refuse_settings(settings, {"layout", "keep-shading"}, "with the built-in tiles");
  const bool is_wang = choice_setting(settings, "tiling", {"auto", "corner", "wang"}) == 2;
  const AtlasLayout layout = layout_to_make(settings, is_wang ? TileKind::wang : TileKind::corner, 3, 128);
  const Palette palette = palette_of(settings);
  TileSource source{layout, [=] { return std::make_shared<Picture>(contour_tiles(layout, palette)); }, {}};
  // The studio fills its controls from these, and defaults there would clash with a picture chosen later.
  Settings& filled = source.plan.job.settings;
  if (is_wang) filled["tiling"] = "wang";
  if (layout.set.colours != 3) filled["colors"] = std::to_string(layout.set.colours);
  if (layout.side != 128) filled["patch"] = std::to_string(layout.side);
  if (palette.text() != palette_of({}).text()) filled["palette"] = palette.text();
  return source;
}

TileSource atlas_source(const Settings& settings, const GivenInputs& given) {
  refuse_settings(settings, {"photo", "patch", "keep-shading", "palette"}, "with --atlas");
  TileSource source;
  const auto atlas = take_pictures(settings, "atlas", given, source.plan).front();
  const AtlasReading reading = read_atlas(*atlas, settings);
  source.layout = reading.layout;
  source.atlas = [picture = atlas] { return std::shared_ptr(picture); };
  source.plan.job.settings = reading.settings;
  if (reading.shows_seams) {
    source.plan.warnings.emplace_back(
        "the atlas's tiles do not join in this layout, so seams will show; check --tiling, --colors and "
        "--layout, "
        "or give a plain photograph with --photo");
  }
  return source;
}

TileSource photo_source(const Settings& settings, const GivenInputs& given) {
  refuse_settings(settings, {"layout", "palette"}, "with --photo");
  if (choice_setting(settings, "tiling", {"auto", "corner", "wang"}) == 2)
    fail(Fault::usage, "--photo makes corner tiles; leave out --tiling, or give Wang tiles with --atlas");
  TileSource source;
  const auto photo = take_pictures(settings, "photo", given, source.plan).front();
  const int shorter = std::min(photo->width, photo->height);
  const int usual_side = std::clamp(shorter / 6, least_patch, 512);
  const AtlasLayout layout = source.layout = layout_to_make(settings, TileKind::corner,
                                                            usual_side <= 100   ? 6
                                                            : usual_side <= 256 ? 4
                                                                                : 3,
                                                            usual_side);
  if (2 * layout.side > shorter) {
    fail(Fault::usage,
         "the photograph has {}x{} pixels, and must be twice as wide and high as a --patch of {}",
         photo->width, photo->height, layout.side);
  }
  const bool keeps_shading = switch_setting(settings, "keep-shading");
  const std::int64_t seed = seed_of(settings);
  const int bits = canvas_of(settings).bits;
  Job& job = source.plan.job;
  job.settings = {{"colors", std::to_string(layout.set.colours)}, {"patch", std::to_string(layout.side)}};
  if (keeps_shading) job.settings["keep-shading"] = "true";
  Settings facts = job.identity();
  facts.insert({{"seed", std::to_string(seed)}, {"bits", std::to_string(bits)}});
  job.groundwork = std::make_shared<Groundwork>("tiles.png", facts, [=] {
    return encode_png(photo_tiles(keeps_shading ? *photo : evenly_lit(*photo, layout.side), layout, seed),
                      Compression::fast);
  });
  source.atlas = [groundwork = job.groundwork, bits] {
    return std::make_shared<Picture>(decode_picture(*groundwork->result(), "tiles.png", bits).picture);
  };
  return source;
}

}  // namespace

const Options& tiling_options() {
  static const Options options =
      Options{
          photo_option(),
          {"atlas", "FILE", "A picture of a complete set of Wang or corner tiles", true},
          {"tiling", "auto|corner|wang", "Whether tiles agree at corners or along edges"},
          colours_option(),
          {"layout", "ORDER", "Of an atlas's tiles: auto, packed, indexed, or their indices row by row"},
          {"patch", "PIXELS", "The side of the tiles that are made (default: a sixth of the photograph's)"},
          {"keep-shading", "", "Do not even out the photograph's light"},
          palette_option()} +
      tile_view_options();
  return options;
}

Plan plan_tiling(const Settings& settings, const GivenInputs& given) {
  TileSource source = settings.contains("atlas")   ? atlas_source(settings, given)
                      : settings.contains("photo") ? photo_source(settings, given)
                                                   : built_in_source(settings);
  const AtlasLayout layout = source.layout;
  const TileView view = view_of_tiles(settings, layout.set, [&](PixelSize) { return layout.side; });
  Plan plan = std::move(source.plan);
  view.complete(plan, "tiles");
  plan.enlargement = view.tile_px / layout.side;
  plan.painter_on = [view, layout, atlas = source.atlas](const Device& device) {
    return make_texture_painter(view, *atlas(), layout, device);
  };
  plan.exports["save-tiles"] = {".png", [layout, atlas = source.atlas](TextSink& out) {
                                  out.print("{}", text_of(encode_png(repacked(*atlas(), layout))));
                                }};
  return plan;
}

}  // namespace whorl
