#include "patterns/common/motif/motif_artwork.hpp"

#include "base/context.hpp"
#include "base/error.hpp"
#include "image/picture_motion.hpp"

namespace whorl {
namespace {

/// Neither format can tint a picture, so each colour takes a copy.
constexpr std::size_t most_tinted_copies = 256;
constexpr Colour no_tint = {255, 255, 255, 255};

Point image_extent(const MotifArtwork& artwork) {
  return {static_cast<double>(artwork.shape.size.width), static_cast<double>(artwork.shape.size.height)};
}

/// From a grid of small windows, since listing all could take hours.
double estimated_count(const MotifArtwork& artwork) {
  constexpr int across = 16;
  const Point step = image_extent(artwork) * (1.0 / across);
  const Point window{std::min(step.x / 4, 128.0), std::min(step.y / 4, 128.0)};
  double count = 0;
  for (int row = 0; row < across; ++row) {
    for (int column = 0; column < across; ++column) {
      const Point corner = Point{(column + 0.5) * step.x, (row + 0.5) * step.y} - window * 0.5;
      artwork.list({corner.x, corner.y, corner.x + window.x, corner.y + window.y},
                   [&](const PlacedMotif& each) {
                     const Point at = each.centre - corner;
                     if (at.x >= 0 && at.y >= 0 && at.x < window.x && at.y < window.y) ++count;
                   });
    }
  }
  return count * step.x * step.y / (window.x * window.y);
}

void tint(Picture& picture, Colour colour) {
  picture.deep.clear();
  for (std::size_t at = 0; at < picture.rgba.size(); ++at)
    picture.rgba[at] = (picture.rgba[at] * colour[at % 4] + 127) / 255;
}

/// It fits the unit circle.
int add_motif(VectorArt& art, const Motif& motif, Colour colour, double largest_radius) {
  if (motif.figure && motif.figure->is_round()) return art.add({.hole = motif.figure->hole()});
  if (motif.figure) {
    Symbol shape;
    if (motif.is_stroke) shape.spine = {{-1, 0}, {1, 0}};
    for (const Loop& loop : motif.figure->loops()) {
      Polygon& polygon = shape.outline.emplace_back();
      for (const Point corner : loop) polygon.push_back({corner.x, corner.y});
    }
    return art.add(std::move(shape));
  }
  const Point part{static_cast<double>(motif.part.width), static_cast<double>(motif.part.height)};
  Placing content;
  if (motif.svg && colour == no_tint) {
    content = {art.add_svg(motif.svg, motif.picture->width, motif.picture->height),
               Affine::shift(static_cast<double>(-motif.part.x), static_cast<double>(-motif.part.y))};
    if (motif.is_flipped)
      content.to = content.to * Affine::shift(0, motif.picture->height) * Affine::scale(1, -1);
  } else {
    const double share = largest_radius / motif.pixels_per_unit;
    Picture picture =
        resized(*motif.picture, motif.part,
                {embedded_side(motif.part.width, share), embedded_side(motif.part.height, share)});
    if (colour != no_tint) tint(picture, colour);
    content.to = Affine::scale(part.x / picture.width, part.y / picture.height);
    content.symbol = art.add_picture(std::move(picture));
  }
  content.to = Affine::scale(1 / motif.pixels_per_unit, 1 / motif.pixels_per_unit) *
               Affine::shift(-part.x / 2, -part.y / 2) * content.to;
  return art.add_group({{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}, {content});
}

}  // namespace

VectorArt vector_of_motifs(const Context& context, const MotifArtwork& artwork) {
  // Near the limit, the exact count decides.
  if (const double estimate = estimated_count(artwork); estimate > 2 * most_placings)
    require_few_placings(estimate, true);
  const Point extent = image_extent(artwork);
  std::vector<PlacedMotif> all;
  double count = 0;
  artwork.list({0, 0, extent.x, extent.y}, [&](const PlacedMotif& each) {
    context.throw_if_stopped();
    const Point nearest{std::clamp(each.centre.x, 0.0, extent.x), std::clamp(each.centre.y, 0.0, extent.y)};
    if (length(each.centre - nearest) < each.radius && ++count <= most_placings) all.push_back(each);
  });
  require_few_placings(count, false);
  if (artwork.has_overlaps)
    std::stable_sort(all.begin(), all.end(),
                     [](const PlacedMotif& a, const PlacedMotif& b) { return a.rank > b.rank; });

  VectorArt art{{}, {}, artwork.background, artwork.filtering.is_crisp};
  if (std::ranges::any_of(all, [&](const PlacedMotif& each) {
        return artwork.motifs[each.motif].svg && each.colour != no_tint;
      }))
    context.warn(
        "--tint makes pixels of a drawing in a vector file; give it the colours itself to keep it vector");
  std::map<std::pair<int, Colour>, int> symbols;
  for (const PlacedMotif& each : all) {
    const Motif& motif = artwork.motifs[each.motif];
    const auto [symbol, is_new] = symbols.try_emplace({each.motif, motif.picture ? each.colour : no_tint});
    if (symbols.size() > artwork.motifs.size() + most_tinted_copies)
      fail(Fault::usage, "a vector file may tint pictures in {} ways; use --color-by random, or write pixels",
           most_tinted_copies);
    if (is_new) symbol->second = add_motif(art, motif, each.colour, artwork.largest_radius);
    art.placings.push_back({symbol->second,
                            Affine::shift(each.centre.x, each.centre.y) * Affine::turn(each.degrees) *
                                Affine::scale(each.radius * std::min(each.aspect, 1.0),
                                              each.radius * std::min(1 / each.aspect, 1.0)),
                            each.colour});
  }
  return art;
}

}  // namespace whorl
