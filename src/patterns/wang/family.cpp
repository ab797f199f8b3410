#include "patterns/common/family.hpp"
#include "base/bytes.hpp"
#include "base/error.hpp"
#include "base/profile.hpp"
#include "base/recent.hpp"
#include "codec/image_writers.hpp"
#include "codec/read/decode_picture.hpp"
#include "image/light.hpp"
#include "job/canvas.hpp"
#include "patterns/common/even_light.hpp"
#include "patterns/common/input_picture.hpp"
#include "patterns/common/shared_options.hpp"
#include "patterns/wang/atlas.hpp"
#include "patterns/wang/plain_patches.hpp"
#include "patterns/wang/tiling.hpp"

namespace whorl::wang {
namespace {

constexpr int longest_atlas_side = 16384;
constexpr int least_patch = 8;

const Option atlas_option{
    "atlas", path_value("FILE"), "A picture of a set of Wang or corner tiles", {.role = Role::input}};
const Option patch_option{"patch",
                          integer_value("PIXELS", least_patch, longest_atlas_side / 4),
                          "The side of the tiles that are made",
                          {.usually = "a sixth of the photograph's"}};

const Option construction_option{"construction",
                                 choice_value<Construction>({{"none", Construction::none},
                                                             {"diagonal", Construction::diagonal},
                                                             {"horizontal", Construction::horizontal},
                                                             {"vertical", Construction::vertical},
                                                             {"rotation", Construction::rotation},
                                                             {"subdivision", Construction::subdivision}},
                                                            "WAY"),
                                 "Make corner tiles of Ammann's",
                                 {.omits_default = true}};
const Option save_shader_option{"save-shader",
                                path_value("FILE.glsl"),
                                "Write a GLSL function that samples the atlas of --save-tiles endlessly",
                                {.role = Role::run}};

/// The tiles, and where their pictures come from.
struct AtlasSource {
  AtlasGrid grid;
  /// May be slow.
  std::function<std::shared_ptr<const Picture>(const Context&)> atlas;
  std::shared_ptr<Groundwork> groundwork{};
  int renderer = 1;
};

class TilingPattern final : public Pattern {
 public:
  TilingPattern(GridView view, std::optional<ListedSet> listed, AtlasSource source, Filtering filtering)
      : view_(std::move(view)),
        listed_(std::move(listed)),
        source_(std::move(source)),
        filtering_(filtering) {
    if (!filtering.is_linear) return;
    view_.shape = shape_for_light(view_.shape);
    view_.background = {};
  }

  [[nodiscard]] std::unique_ptr<PixelSource> painter(const Device& device) const override {
    auto atlas = source_.atlas(device.context());
    if (filtering_.is_linear) atlas = std::make_shared<Picture>(LightCurve::srgb()->in_light(*atlas));
    return make_texture_painter(view_, laid(device.context()), *atlas, source_.grid, device,
                                filtering_.is_crisp);
  }
  [[nodiscard]] Reference reference(const Context& context) const override {
    return texture_reference(view_, laid(context), source_.atlas(context), source_.grid);
  }

 private:
  [[nodiscard]] TileFinder laid(const Context& context) const {
    return listed_ ? listed_->lay(context, view_) : lay_complete_set(view_);
  }

  GridView view_;
  std::optional<ListedSet> listed_;
  AtlasSource source_;
  Filtering filtering_;
};

/// Nothing for a complete set.
std::optional<ListedSet> read_listed_set(OptionReader& options) {
  const Tiling tiling = options.get(tiling_option);
  std::optional<ListedSet> set;
  if (tiling == Tiling::ammann) {
    options.refuse({colours_option}, "with --tiling ammann, whose tiles are fixed");
    set = ammann_set(options.get(construction_option));
  } else if (tiling == Tiling::compact || tiling == Tiling::scanline) {
    const auto colours = static_cast<int>(options.get(colours_option.omitted_at("3")));
    set = tiling == Tiling::compact ? compact_set(colours) : scanline_set(colours);
  }
  if (set)
    options.refuse(
        set->can_wrap ? Options{layout_option} : Options{layout_option, wrap_option, repeat_option},
        "with --tiling " + tiling_option.name_of(tiling));
  return set;
}

TileKind read_complete_kind(OptionReader& options) {
  if (options.get(tiling_option) == Tiling::wang) return TileKind::wang;
  options.omit(tiling_option);
  return TileKind::corner;
}

AtlasGrid grid_to_make(OptionReader& options, const std::optional<ListedSet>& listed, int usual_colours,
                       int usual_side) {
  AtlasGrid grid = listed ? AtlasGrid::listing(*listed, 0)
                          : AtlasGrid::packed({read_complete_kind(options),
                                               static_cast<int>(options.get(colours_option, usual_colours))},
                                              0);
  const int most = longest_atlas_side / grid.columns;
  grid.side = static_cast<int>(
      options.get(patch_option.between(least_patch, most), std::min(usual_side, most)) / 2 * 2);
  options.settle(patch_option, std::to_string(grid.side));
  return grid;
}

AtlasSource built_in_source(OptionReader& options, const std::optional<ListedSet>& listed) {
  constexpr int usual_colours = 3;
  constexpr int usual_side = 128;
  options.refuse({layout_option, keep_shading_option}, "with the built-in tiles");
  const AtlasGrid grid = grid_to_make(options, listed, usual_colours, usual_side);
  // Released identities leave these defaults out.
  if (grid.set.colours == usual_colours) options.omit(colours_option);
  if (grid.side == usual_side) options.omit(patch_option);
  const Palette palette = read_palette(options, palette_option.omitted_at(palette_option.usual));
  const bool has_many_colours =
      grid.set.kind == TileKind::corner && (listed || grid.set.colours == most_tile_colours);
  AtlasSource source{
      grid, [=](const Context& context) {
        return std::make_shared<Picture>(contour_tiles(
            context, grid, palette, has_many_colours ? Levels::amid_bands : Levels::end_to_end));
      }};
  if (has_many_colours && !listed) source.renderer = 2;
  return source;
}

AtlasGrid listing_of(const Picture& atlas, const ListedSet& set) {
  AtlasGrid grid = AtlasGrid::listing(set, atlas.width / AtlasGrid::listing(set, 0).columns);
  const std::int64_t rows = ceil_div(std::ssize(set.tiles), grid.columns);
  if (atlas.width != grid.columns * grid.side || atlas.height != rows * grid.side) {
    fail(Fault::usage,
         "the atlas has {}x{} pixels, and this set needs {} square tiles in {} columns and {} rows; start "
         "from one of --save-tiles",
         atlas.width, atlas.height, set.tiles.size(), grid.columns, rows);
  }
  return grid;
}

AtlasSource atlas_source(OptionReader& options, const std::optional<ListedSet>& listed) {
  options.refuse({photo_option, patch_option, keep_shading_option, palette_option}, "with --atlas");
  const auto atlas = read_pictures(options, atlas_option).front().picture;
  const AtlasReading reading =
      listed ? AtlasReading{listing_of(*atlas, *listed)} : read_atlas(*atlas, options);
  if (reading.shows_seams) {
    options.warn(
        "the atlas's tiles do not join in this layout, so seams will show; check --tiling, --colors and "
        "--layout, or give a plain photograph with --photo");
  }
  return {reading.grid, [atlas](const Context& /*context*/) { return std::shared_ptr(atlas); }};
}

AtlasSource photo_source(OptionReader& options, const std::optional<ListedSet>& listed) {
  options.refuse({layout_option, palette_option}, "with --photo");
  if ((listed ? listed->kind : read_complete_kind(options)) == TileKind::wang) {
    fail(Fault::usage,
         "--photo makes corner tiles; leave out --tiling, add a --construction to ammann, or give Wang tiles "
         "with --atlas");
  }
  const auto photo = read_pictures(options, photo_option).front().picture;
  const int shorter = std::min(photo->width, photo->height);
  const int usual_side = std::clamp(shorter / 6, least_patch, 512);
  const int usual_colours = usual_side <= 100 ? 6 : usual_side <= 256 ? 4 : 3;
  const AtlasGrid grid = grid_to_make(options, listed, usual_colours, usual_side);
  if (2 * grid.side > shorter) {
    fail(Fault::usage,
         "the photograph has {}x{} pixels, and must be twice as wide and high as a --patch of {}",
         photo->width, photo->height, grid.side);
  }
  const bool keeps_shading = options.get(keep_shading_option);
  const std::int64_t seed = options.get(seed_option);
  const std::string key = fmt::format("feathered cells {} {} {} {} {} {} {} {}",
                                      digest_of(photo->deep.empty() ? photo->rgba : bytes_of(photo->deep)),
                                      photo->width, grid.set.colours, digest_of(bytes_of(grid.listed)),
                                      grid.side, grid.columns, keeps_shading, seed);
  const auto made = [=](const Context& context) {
    static Recent<std::string, Picture> recent(1);
    const StageTimer timer(Stage::prepare);
    return recent.get(key, [&] {
      return keeps_shading ? photo_tiles(context, *photo, grid, seed)
                           : photo_tiles(context, evenly_lit(context, *photo, grid.side), grid, seed);
    });
  };
  const auto groundwork = std::make_shared<Groundwork>("tiles.png", key, [=](const Context& context) {
    return encode_png(*made(context), Compression::fast);
  });
  const auto atlas =
      [=, bits = options.canvas().bits](const Context& context) -> std::shared_ptr<const Picture> {
    // Only a store needs the file.
    if (!groundwork->has_result() && photo->deep.empty()) return made(context);
    return std::make_shared<Picture>(
        decode_picture(context, *groundwork->result(context), groundwork->file_name(), {bits}).picture);
  };
  return {grid, atlas, groundwork, 2};
}

Plan plan_tiling(OptionReader& options) {
  const std::optional<ListedSet> listed = read_listed_set(options);
  const AtlasSource source = options.has(atlas_option)   ? atlas_source(options, listed)
                             : options.has(photo_option) ? photo_source(options, listed)
                                                         : built_in_source(options, listed);
  const AtlasGrid grid = source.grid;
  const GridView view = view_of_grid(options, grid.set, [&](PixelSize) { return grid.side; });
  if (listed && listed->require_reach) listed->require_reach(view);

  Plan plan = view.start_plan();
  plan.job.groundwork = source.groundwork;
  plan.job.renderer = source.renderer;
  plan.picture_name = "tile set";
  plan.enlargement = view.tile_px / grid.side;
  // Tiles are as large as the atlas's unless the user says otherwise.
  if (options.has(atlas_option) && plan.enlargement > 1)
    options.svg_sizes().shows(options.get(atlas_option), plan.enlargement);
  const Filtering filtering = read_filtering(options);
  plan.pattern = std::make_shared<TilingPattern>(view, listed, source, filtering);
  if (filtering.is_linear) plan.pattern = encoded_from_light(plan.pattern, view.shape, view.background);
  plan.exports = {{save_tiles_option.name, ".png", [source](const Context& context, TextSink& out) {
                     out.print("{}", text_of(encode_png(repacked(*source.atlas(context), source.grid))));
                   }}};
  // Only a complete set has a packing, in which a GPU's filter finds the right neighbours.
  if (!listed)
    plan.exports.push_back(
        {save_shader_option.name, ".glsl",
         [view](const Context& /*context*/, TextSink& out) { write_shader(out, view.tiling); }});
  return plan;
}

}  // namespace

Family wang_family() {
  return {
      .name = "tiles",
      .summary = "Wang or corner tiles, which spread a texture without repeating it",
      .options = Options{photo_option.described("A photograph of a texture to make tiles of"), atlas_option,
                         tiling_option, construction_option, colours_option, layout_option, patch_option,
                         keep_shading_option,
                         palette_option.described("The built-in tiles' colours: " + palette_option.help)} +
                 picture_options() + grid_view_options(),
      .plan = plan_tiling,
      .aim = aim_at_grid,
      .picture_option = photo_option.name,
      .exports = {save_tiles_option, save_shader_option},
      .checks = {{{"tile-px", "200.5"}}}};
}

}  // namespace whorl::wang
