#include "patterns/rotation/artwork/design_options.hpp"

#include <cmath>

#include "base/pipeline.hpp"
#include "patterns/common/even_light.hpp"
#include "patterns/rotation/lattice/coordinates.hpp"
#include "patterns/rotation/lattice/snap.hpp"
#include "patterns/rotation/lattice/stack.hpp"
#include "patterns/rotation/prototile/options.hpp"

namespace whorl::rotation {
namespace {

/// From 0 in a tile's middle to 1 on its edge.
double share_of_the_way_out(Method method, Offset offset) {
  if (method == Method::three_way) return std::max(std::abs(offset.x), std::abs(offset.y));
  const double slant = std::sqrt(0.75) * offset.x;
  const auto [least, most] = std::minmax({offset.y, slant - offset.y / 2, -slant - offset.y / 2});
  return (method == Method::five_way ? std::max(most, -least) : std::min(most, -least)) /
         lattice_pitch(method).y;
}

/// The mean alpha of the parts that are partly clear, if they are many.
double wash_alpha(const Prototile& prototile) {
  if (prototile.opacity == Opacity::uneven && prototile.is_line_art()) return 0;
  double sum = 0;
  double count = 0;
  for (std::size_t at = 3; at < prototile.picture.rgba.size(); at += 4) {
    const int alpha = prototile.picture.rgba[at];
    sum += alpha < 250 ? alpha : 0;
    count += alpha > 0 && alpha < 250 ? 1 : 0;
  }
  return sum / 255 / std::max(count, 1.0) * prototile.faintness;
}

}  // namespace

void read_blend(OptionReader& options, Prototile& prototile) {
  if (!options.get(blend_option)) return;
  options.refuse({layer_option, show_option, depth_option}, "with --blend");
  if (prototile.opacity != Opacity::opaque || options.get(mask_option) != Mask::shape)
    fail(Fault::usage,
         "--blend needs a picture that is opaque all over its tile, and --mask shape; add --opaque, or let "
         "it cover the tile");
  Picture& picture = prototile.picture;
  if (!options.get(keep_shading_option))
    picture =
        evenly_lit(options.context(), picture, std::max(std::min(picture.width, picture.height) / 2, 1));
  const Method method = options.get(method_option);
  std::vector<Rgba> sums(picture.height);
  run_in_parallel(options.context(), picture.height, [&](int /*thread*/, std::int64_t row) {
    const auto y = static_cast<int>(row);
    for (int x = 0; x < picture.width; ++x) {
      const Offset offset{(x + 0.5 - picture.width / 2.0) / prototile.density.x,
                          (y + 0.5 - picture.height / 2.0) / prototile.density.y};
      // A solid pixel would hide the others, and a clear one has no colour.
      const auto nearness =
          static_cast<float>(std::clamp(1 - share_of_the_way_out(method, offset), 1 / 255.0, 254 / 255.0));
      sums[y] += picture.colour_at(x, y) * (nearness * nearness * nearness);
      picture.rgba[picture.index_of(x, y) + 3] = quantised(nearness, 255);
      if (!picture.deep.empty()) picture.deep[picture.index_of(x, y) + 3] = quantised(nearness, 65535);
    }
  });
  Rgba sum;
  for (const Rgba& row : sums) sum += row;
  prototile.blend = sum * (1 / sum.alpha);
  prototile.opacity = Opacity::uneven;
}

void read_repeat(OptionReader& options, RotationArtwork& artwork, Plan& plan) {
  const RepeatKind kind = options.get(repeat_option);
  if (kind == RepeatKind::none) return;
  options.refuse({snap_option, layer_option, show_option}, "with --repeat");
  if (plan.job.has_depth) fail(Fault::usage, "--depth does not work with --repeat; leave it out");
  Viewport& view = artwork.view;
  // Plans for light and inks have a canvas of their own, which has no bleed.
  PixelSize size = options.canvas().without_bleed({view.width, view.height});
  if (kind == RepeatKind::half_drop && size.height % 2 != 0) {
    ++size.height;
    artwork.shape = artwork.shape.with_size({view.width, ++view.height});
    plan.notes.emplace_back("repeat: the image is one pixel higher, so that half of it is whole pixels");
  }
  const double asked = view.tile_px.approximate();
  RepeatFrame frame = repeat_frame(view.method, size, asked, kind == RepeatKind::half_drop);
  const double tile_px = 2.0 * columns_per_unit(view.method) * static_cast<double>(size.width) /
                         static_cast<double>(frame.blocks.column);
  if (tile_px < smallest_repeated_tile)
    fail(Fault::usage,
         "the tiles of a repeat must be {} pixels wide or more, and these are {:.3g}; raise --size, --dpi or "
         "the tile's size",
         smallest_repeated_tile, tile_px);
  std::optional<RepeatPlace> place;
  for (; !place; ++view.iterations) {
    frame.corner = middle_of(view).block - LatticePoint{frame.blocks.column / 2, frame.blocks.row / 2};
    // The cells along a pattern's own edge have fewer tiles.
    const LatticePoint margin{40, 40};
    const bool is_last = options.has(iterations_option) || view.iterations == max_iterations;
    if (is_last || is_covered(artwork.rules, view.iterations, 0,
                              {frame.corner - margin, frame.corner + frame.blocks + margin}))
      place = best_place(view.method, view.iterations, frame);
    if (!place && is_last)
      fail(Fault::usage, "the pattern does not fill this repeat; raise --iterations, or move --center");
  }
  options.settle(iterations_option, std::to_string(--view.iterations));
  frame.corner = place->corner;
  view.repeat = frame;
  view.tile_px = Decimal::near(tile_px, 10);
  artwork.repeat =
      std::make_shared<Repeat>(artwork.rules, view.iterations, frame, artwork.shows_duplicates());

  const Canvas& canvas = options.canvas();
  plan.notes.push_back(
      fmt::format("repeat: tiles are {} wide ({:+.1f}%), rows are {:+.1f}% in height, and {} of {} cells "
                  "differ from the true pattern",
                  canvas.is_print ? format_length(std::round(canvas.length_of(tile_px) * 10) / 10)
                                  : fmt::format("{:.1f} pixels", tile_px),
                  100 * (tile_px / asked - 1), 100 * (row_stretch(view) - 1), place->differing_cells,
                  frame.blocks.column * frame.blocks.row));
  const PatternPoint corner = pattern_point(view.method, view.origin() + frame.corner);
  const auto bleed = static_cast<double>(canvas.bleed_px());
  plan.coordinates = {
      {corner.x.text(), corner.y.text()}, {bleed, bleed}, {2 / tile_px, 2 / tile_px / row_stretch(view)}};
}

std::optional<std::string> note_on_washes(const RotationArtwork& artwork) {
  const double alpha = artwork.shows_duplicates() && !artwork.repeat ? wash_alpha(artwork.prototile) : 0;
  if (alpha == 0 || artwork.tile_px() < 1) return std::nullopt;
  const IndexTree tree(artwork.rules);
  const BlockRange cells = cells_in(artwork.view);
  constexpr int steps = 8;
  int solid = 0;
  for (int at = 0; at < steps * steps; ++at) {
    const LatticePoint block = cells.first + LatticePoint{cells.columns() * (at % steps) / steps,
                                                          cells.rows() * (at / steps) / steps};
    const auto layers = static_cast<double>(Stack(tree, artwork.view.iterations, block, 0).layers());
    solid += layers > max_places && std::pow(1 - alpha, layers / 6) < 0.1 ? 1 : 0;
  }
  if (solid == 0) return std::nullopt;
  return fmt::format(
      "note: 5-way tiles pile up, so washes turn solid in about {}% of this image; --stack once keeps them "
      "washes",
      100 * solid / (steps * steps));
}

}  // namespace whorl::rotation
