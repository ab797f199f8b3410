#include "patterns/rotation/paint/painters.hpp"

#include <cmath>
#include <cstring>

#include "base/profile.hpp"
#include "codec/read/svg_pen.hpp"
#include "patterns/rotation/lattice/block_grid.hpp"
#include "patterns/rotation/lattice/facet.hpp"
#include "patterns/rotation/lattice/stack.hpp"

namespace whorl::rotation {
namespace {

/// The image is always cut into these same patches, as Cairo's rounding depends on where it clips.
constexpr PixelSize patch_size{512, 32};

using Pixels = std::vector<std::uint32_t>;

/// A block and a facet of it.
using FacetPlace = std::pair<LatticePoint, int>;

/// What the patches of an image share.
struct SvgScene {
  explicit SvgScene(const RotationArtwork& pattern)
      : artwork(pattern),
        axes(axes_of(artwork.view, artwork.rules.side(), 0)),
        tree(artwork.rules),
        picture(add_adjusted_svg(art, artwork.drawing)) {}

  const RotationArtwork& artwork;
  Axes axes;
  IndexTree tree;
  VectorArt art;
  int picture;
};

class SvgPatch {
 public:
  SvgPatch(const SvgScene& scene, SvgPen& pen, const Region& patch)
      : scene_(scene),
        artwork_(scene.artwork),
        pen_(pen),
        first_{scene.axes.x.block_at(patch.x), scene.axes.y.block_at(patch.y)},
        block_px_{scene.axes.x.block_px(), scene.axes.y.block_px()},
        corner_{static_cast<double>(scene.axes.x.edge(first_.column) - patch.x * 256) / 256,
                static_cast<double>(scene.axes.y.edge(first_.row) - patch.y * 256) / 256} {}

  /// Paints a part of the patch, whose first pixel is at `target`.
  void paint(const Region& part, std::uint8_t* target, std::size_t stride) {
    const int bytes = artwork_.shape.pixel_bytes();
    if (const auto place = only_facet_in(part)) {
      PaintedStack& painted = painted_stack_at(*place);
      for (std::int64_t y = 0; y < part.height; ++y)
        paint_run(painted, (part.y + y) * patch_size.width + part.x, part.width, target + y * stride);
    } else if (part.area() == 1) {
      store(mean_of_points(part.x, part.y), target);
    } else if (part.width >= part.height) {
      const std::int64_t half = part.width / 2;
      paint({part.x, part.y, half, part.height}, target, stride);
      paint({part.x + half, part.y, part.width - half, part.height}, target + half * bytes, stride);
    } else {
      const std::int64_t half = part.height / 2;
      paint({part.x, part.y, part.width, half}, target, stride);
      paint({part.x, part.y + half, part.width, part.height - half}, target + half * stride, stride);
    }
  }

 private:
  /// The tiles on a facet, top first, and their pixels.
  struct PaintedStack {
    std::vector<std::pair<Placement, const Pixels*>> tiles;
    std::optional<Stack> duplicates;
    /// A drawing has few colours, and deep stacks take long.
    std::map<std::array<std::uint32_t, max_places>, Rgba> known;
  };

  [[nodiscard]] FacetPlace facet_under(double x, double y) const {
    const double u = (x - corner_.x) / block_px_.x;
    const double v = (y - corner_.y) / block_px_.y;
    const LatticePoint block =
        first_ + LatticePoint{std::llround(std::floor(u)), std::llround(std::floor(v))};
    return {block, facet_at(artwork_.view.method, artwork_.rules.mask(), is_mirrored(block),
                            u - std::floor(u), v - std::floor(v))};
  }

  /// Facets are convex, so the corners tell.
  [[nodiscard]] std::optional<FacetPlace> only_facet_in(const Region& part) const {
    const auto under = [&](bool is_right, bool is_low) {
      return facet_under(static_cast<double>(is_right ? part.right() : part.x) + (is_right ? -1e-3 : 1e-3),
                         static_cast<double>(is_low ? part.bottom() : part.y) + (is_low ? -1e-3 : 1e-3));
    };
    const FacetPlace place = under(false, false);
    if (under(true, false) != place || under(false, true) != place || under(true, true) != place)
      return std::nullopt;
    return place;
  }

  PaintedStack& painted_stack_at(const FacetPlace& place) {
    const auto [entry, is_new] = painted_stacks_.try_emplace(place);
    PaintedStack& painted = entry->second;
    if (!is_new) return painted;
    const auto& [block, facet] = place;
    const BlockRules& rules = artwork_.rules;
    const LayoutId layout = layouts_in(rules, artwork_.view.iterations, 0, {block, block}).front();
    for (const Placement tile : rules.tiles_on(layout, facet)) {
      painted.tiles.emplace_back(tile, &pixels_of({tile.centre + block - first_, tile.rotation}));
      if (!artwork_.is_translucent()) break;
    }
    if (artwork_.shows_duplicates())
      painted.duplicates.emplace(scene_.tree, artwork_.view.iterations, block, facet);
    return painted;
  }

  /// The tile's centre counts from the first block.
  const Pixels& pixels_of(const Placement& tile) {
    Pixels& pixels = tiles_[tile];
    if (!pixels.empty()) return pixels;
    const Prototile& prototile = artwork_.prototile;
    const Offset pitch = lattice_pitch(artwork_.view.method);
    const Affine to = Affine::shift(corner_.x + static_cast<double>(tile.centre.column) * block_px_.x,
                                    corner_.y + static_cast<double>(tile.centre.row) * block_px_.y) *
                      Affine::scale(block_px_.x / pitch.x, block_px_.y / pitch.y) *
                      Affine::turn(360.0 * tile.rotation / order_of(artwork_.view.method)) *
                      Affine::scale(1 / prototile.density.x, 1 / prototile.density.y) *
                      Affine::shift(-prototile.picture.width / 2.0, -prototile.picture.height / 2.0);
    return pixels = pen_.drawn(scene_.art, {scene_.picture, to}, patch_size);
  }

  [[nodiscard]] Rgba colour_of(std::uint32_t pixel) const {
    const auto channel = [&](int shift) { return static_cast<float>(pixel >> shift & 255) / 255; };
    Rgba colour{channel(16), channel(8), channel(0), channel(24)};
    const SvgPrototile& drawing = artwork_.drawing;
    if (drawing.is_linear) colour = LightCurve::srgb()->in_light(straight(colour));
    if (drawing.adjustment.is_opaque) colour = over(colour, {1, 1, 1, 1});
    return colour * static_cast<float>(drawing.adjustment.opacity);
  }

  Rgba composited(PaintedStack& painted, std::int64_t pixel) const {
    Rgba colour;
    if (painted.duplicates) {
      std::array<std::uint32_t, max_places> key{};
      std::ranges::transform(painted.tiles, key.begin(),
                             [&](const auto& tile) { return (*tile.second)[pixel]; });
      const auto [known, is_new] = painted.known.try_emplace(key);
      if (is_new)
        known->second = painted.duplicates->composited([&](const Placement& wanted) {
          const auto tile =
              std::ranges::find_if(painted.tiles, [&](const auto& each) { return each.first == wanted; });
          return tile == painted.tiles.end() ? Rgba() : colour_of(key[tile - painted.tiles.begin()]);
        });
      colour = known->second;
    } else {
      for (const auto& tile : painted.tiles) colour = over(colour, colour_of((*tile.second)[pixel]));
    }
    return over(colour, premultiplied(artwork_.background.data()));
  }

  void paint_run(PaintedStack& painted, std::int64_t first, std::int64_t count, std::uint8_t* target) const {
    std::array<std::uint32_t, patch_size.width> changes{1};
    for (const auto& tile : painted.tiles) {
      const std::uint32_t* pixels = tile.second->data() + first;
      for (std::int64_t at = 1; at < count; ++at) changes[at] |= pixels[at] ^ pixels[at - 1];
    }
    const std::int64_t bytes = artwork_.shape.pixel_bytes();
    for (std::int64_t start = 0, end = 1; start < count; start = end++) {
      while (end < count && changes[end] == 0) ++end;
      std::uint8_t* run = target + start * bytes;
      store(composited(painted, first + start), run);
      for (std::int64_t done = 1; done < end - start; done *= 2)
        std::memcpy(run + done * bytes, run, std::min(done, end - start - done) * bytes);
    }
  }

  /// For a pixel that the edge of a facet crosses.
  Rgba mean_of_points(std::int64_t x, std::int64_t y) {
    constexpr int points = 32;
    std::map<FacetPlace, int> shares;
    for (int point = 0; point < points; ++point)
      ++shares[facet_under(static_cast<double>(x) + (point + 0.5) / points,
                           static_cast<double>(y) + (point * 7 % points + 0.5) / points)];
    Rgba mean;
    for (const auto& [place, share] : shares)
      mean += composited(painted_stack_at(place), y * patch_size.width + x) *
              (static_cast<float>(share) / points);
    return mean;
  }

  void store(const Rgba& colour, std::uint8_t* pixel) const {
    if (artwork_.shape.bits == 8) return store_pixel(colour, pixel, artwork_.shape.channels);
    store_pixel(colour, reinterpret_cast<std::uint16_t*>(pixel), artwork_.shape.channels);
  }

  const SvgScene& scene_;
  const RotationArtwork& artwork_;
  SvgPen& pen_;
  LatticePoint first_;
  Offset block_px_;
  /// Of the first block, in the patch.
  Offset corner_;
  std::map<Placement, Pixels> tiles_;
  std::map<FacetPlace, PaintedStack> painted_stacks_;
};

class SvgPainter final : public PixelSource {
 public:
  SvgPainter(const RotationArtwork& artwork, Context context)
      : scene_(artwork), context_(std::move(context)) {}

  [[nodiscard]] const ImageShape& shape() const override { return scene_.artwork.shape; }
  [[nodiscard]] std::unique_ptr<PixelReader> open_reader() const override {
    return std::make_unique<Reader>(*this);
  }

 private:
  struct Reader final : PixelReader {
    explicit Reader(const SvgPainter& source)
        : painter(source),
          pen(make_svg_pen(*source.scene_.artwork.drawing.svg, source.scene_.artwork.shows_duplicates())) {}

    PixelView read(const Region& region) override {
      const StageTimer timer(Stage::raster);
      const std::int64_t bytes = painter.shape().pixel_bytes();
      pixels.resize(region.area() * bytes);
      const Pieces pieces(region, patch_size);
      for (std::int64_t index = 0; index < pieces.count(); ++index) {
        painter.context_.throw_if_stopped();
        const Region piece = pieces[index];
        const Region part{piece.x % patch_size.width, piece.y % patch_size.height, piece.width, piece.height};
        SvgPatch(painter.scene_, *pen,
                 {piece.x - part.x, piece.y - part.y, patch_size.width, patch_size.height})
            .paint(part, &pixels[((piece.y - region.y) * region.width + piece.x - region.x) * bytes],
                   region.width * bytes);
      }
      return {pixels.data(), static_cast<std::size_t>(region.width * bytes)};
    }

    const SvgPainter& painter;
    std::unique_ptr<SvgPen> pen;
    Bytes pixels;
  };

  SvgScene scene_;
  Context context_;
};

}  // namespace

std::unique_ptr<PixelSource> make_svg_painter(const RotationArtwork& artwork, const Context& context) {
  return std::make_unique<SvgPainter>(artwork, context);
}

}  // namespace whorl::rotation
