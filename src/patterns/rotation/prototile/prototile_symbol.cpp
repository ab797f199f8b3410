#include "patterns/rotation/prototile/prototile_symbol.hpp"

#include <cmath>

#include "codec/read/svg_text.hpp"
#include "image/picture_motion.hpp"

namespace whorl::rotation {
namespace {

/// The group that has the frame of the adjusted picture.
constexpr int frame_symbol = 1;

/// The steps of `adjusted`, done with copies of a symbol.
struct AdjustedSymbol {
  VectorArt& art;
  int symbol;
  double width;
  double height;

  void group(std::vector<Placing> parts) {
    symbol = art.add_group(rectangle_polygon(width, height), std::move(parts));
  }

  /// So many frames to the right and down, as a mirror image in every other one.
  [[nodiscard]] Affine reflected(int across, int down) const {
    return Affine::shift((across + (across & 1)) * width, (down + (down & 1)) * height) *
           Affine::scale((across & 1) != 0 ? -1 : 1, (down & 1) != 0 ? -1 : 1);
  }

  void mirror() {
    std::vector<Placing> parts = {
        {symbol}, {symbol, reflected(1, 0)}, {symbol, reflected(0, 1)}, {symbol, reflected(1, 1)}};
    width *= 2;
    height *= 2;
    group(std::move(parts));
  }

  void turn_quarters(int quarters) {
    const Affine to_middle = Affine::shift(-width / 2, -height / 2);
    if (quarters % 2 != 0) std::swap(width, height);
    group({{symbol, Affine::shift(width / 2, height / 2) * Affine::turn(90 * quarters) * to_middle}});
  }

  void turn(double degrees) {
    if (degrees == 0) return;
    const Affine about_middle =
        Affine::shift(width / 2, height / 2) * Affine::turn(degrees) * Affine::shift(-width / 2, -height / 2);
    const auto frames = [&](double side) {
      return static_cast<int>(std::ceil((std::hypot(width, height) / side - 1) / 2));
    };
    std::vector<Placing> parts;
    for (int down = -frames(height); down <= frames(height); ++down) {
      for (int across = -frames(width); across <= frames(width); ++across)
        parts.push_back({symbol, about_middle * reflected(across, down)});
    }
    group(std::move(parts));
  }

  void pad(Offset shift) {
    const auto [frame, place] = padding_for({std::llround(width), std::llround(height)}, shift.x, shift.y);
    if (frame == place.size()) return;
    width = static_cast<double>(frame.width);
    height = static_cast<double>(frame.height);
    group({{symbol, Affine::shift(static_cast<double>(place.x), static_cast<double>(place.y))}});
  }

  void slide(double across, double down) {
    if (across == 0 && down == 0) return;
    std::vector<Placing> parts;
    for (const double y : {std::floor(down), std::floor(down) + 1}) {
      for (const double x : {std::floor(across), std::floor(across) + 1})
        parts.push_back({symbol, Affine::shift((across - x) * width, (down - y) * height)});
    }
    group(std::move(parts));
  }
};

}  // namespace

std::vector<Offset> tile_outline(Method method, Mask mask) {
  const Offset box = half_box(method);
  if (method == Method::three_way || mask == Mask::none)
    return {{-box.x, -box.y}, {box.x, -box.y}, box, {-box.x, box.y}};
  std::vector<Offset> points;
  for (int sixth = 0; sixth < 6; ++sixth) {
    const bool is_star = method == Method::two_way;
    if (is_star) points.push_back(turned(Method::five_way, Offset{0, -box.y}, sixth + 1));
    points.push_back(turned(Method::five_way, Offset{is_star ? 2.0 / 3 : 1, 0}, sixth));
  }
  return points;
}

VectorArt art_with_tile(const Prototile& prototile, Method method, Mask mask, double pixels_per_unit,
                        Colour background) {
  const Picture& picture = prototile.picture;
  const Offset scale{pixels_per_unit / prototile.density.x, pixels_per_unit / prototile.density.y};
  // What the box cuts off is left out, but for a pixel or two.
  const auto margin = [](int side, double half_box) {
    return std::max<std::int64_t>(std::llround(side / 2.0 - half_box) - 2, 0);
  };
  const std::int64_t left = margin(picture.width, prototile.half_box.x * prototile.density.x);
  const std::int64_t top = margin(picture.height, prototile.half_box.y * prototile.density.y);
  const Region part{left, top, picture.width - 2 * left, picture.height - 2 * top};
  const Offset extent{static_cast<double>(part.width), static_cast<double>(part.height)};

  VectorArt art{{}, {}, background, prototile.takes_nearest(pixels_per_unit)};
  const int pixels = art.add_picture(
      resized(picture, part, {embedded_side(part.width, scale.x), embedded_side(part.height, scale.y)}));
  const std::array size = art.symbols[pixels].size;
  art.add_group(rectangle_polygon(picture.width, picture.height),
                {{pixels, Affine::shift(static_cast<double>(left), static_cast<double>(top)) *
                              Affine::scale(extent.x / size[0], extent.y / size[1])}});
  Polygon outline;
  for (const Offset corner : tile_outline(method, mask))
    outline.push_back({corner.x * pixels_per_unit, corner.y * pixels_per_unit});
  art.add_group(outline, {{frame_symbol, Affine::scale(scale.x, scale.y) *
                                             Affine::shift(-picture.width / 2.0, -picture.height / 2.0)}});
  return art;
}

int add_adjusted_svg(VectorArt& art, const SvgPrototile& prototile) {
  const auto& [mirrors, quarter_turns, motion, is_opaque, opacity, shift] = prototile.adjustment;
  AdjustedSymbol picture{art, art.add_svg(prototile.svg, prototile.width, prototile.height),
                         1.0 * prototile.width, 1.0 * prototile.height};
  picture.slide(prototile.motion.across, prototile.motion.down);
  picture.turn(prototile.motion.degrees);
  if (mirrors) picture.mirror();
  if (quarter_turns != 0) picture.turn_quarters(quarter_turns);
  picture.turn(motion.degrees);
  picture.slide(motion.across, motion.down);
  picture.pad(shift);
  return picture.symbol;
}

void put_svg_in_tile(VectorArt& art, const SvgPrototile& prototile) {
  if (!prototile.svg) return;
  int picture = add_adjusted_svg(art, prototile);
  if (prototile.adjustment.is_opaque) {
    const Polygon frame = art.symbols[picture].outline[0];
    picture = art.add_group(frame, {{art.add({.outline = {frame}}), {}, {255, 255, 255, 255}}, {picture}});
  }
  art.symbols[frame_symbol].parts = {{picture, {}, {}, prototile.adjustment.opacity}};
}

double SvgPrototile::coarsest_pixel() const {
  return svg && is_svg(*svg) ? checked_svg(*svg, "the drawing").coarsest_pixel * width : 0;
}

}  // namespace whorl::rotation
