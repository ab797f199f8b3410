#include "patterns/fill/filled_view.hpp"
#include "patterns/fill/own_images.hpp"

namespace whorl::fill {
namespace {

/// The motifs in pixels, in classes of like size that are each sorted downwards.
class MotifIndex {
 public:
  /// `period` is zero unless they repeat.
  MotifIndex(const std::vector<PlacedMotif>& placed_motifs, const Area& ground, Point period)
      : ground_(ground), period_(period) {
    for (const PlacedMotif& placed : placed_motifs) {
      const auto size = static_cast<std::size_t>(std::max(std::ilogb(placed.radius) + 1, 0));
      classes_.resize(std::max(classes_.size(), size + 1));
      classes_[size].push_back(placed);
    }
    for (std::vector<PlacedMotif>& each : classes_)
      std::stable_sort(each.begin(), each.end(),
                       [](const auto& a, const auto& b) { return a.centre.y < b.centre.y; });
  }

  void list(const Area& area, const TakeMotif& take) const {
    for (int size = 0; size < std::ssize(classes_); ++size) {
      const double reach = std::ldexp(1, size);
      const auto [first_row, last_row] =
          repeats(area.top - reach - ground_.bottom, area.bottom + reach - ground_.top, period_.y);
      const auto [first, last] =
          repeats(area.left - reach - ground_.right, area.right + reach - ground_.left, period_.x);
      for (std::int64_t row = first_row; row <= last_row; ++row) {
        for (std::int64_t column = first; column <= last; ++column) {
          list_class(classes_[size], reach,
                     {static_cast<double>(column) * period_.x, static_cast<double>(row) * period_.y}, area,
                     take);
        }
      }
    }
  }

 private:
  /// The first and the last multiple of a period between two shifts.
  static std::pair<std::int64_t, std::int64_t> repeats(double least, double most, double period) {
    if (period == 0) return {0, 0};
    return {std::llround(std::ceil(least / period)), std::llround(std::floor(most / period))};
  }

  static void list_class(const std::vector<PlacedMotif>& placed_motifs, double reach, Point shift,
                         const Area& area, const TakeMotif& take) {
    auto each = std::partition_point(
        placed_motifs.begin(), placed_motifs.end(),
        [&](const PlacedMotif& placed) { return placed.centre.y + shift.y + reach < area.top; });
    for (; each != placed_motifs.end() && each->centre.y + shift.y - reach <= area.bottom; ++each) {
      PlacedMotif copy = *each;
      copy.centre = copy.centre + shift;
      if (copy.centre.x + copy.radius >= area.left && copy.centre.x - copy.radius <= area.right) take(copy);
    }
  }

  Area ground_;
  Point period_;
  /// Radii in class k are below 2^k.
  std::vector<std::vector<PlacedMotif>> classes_;
};

}  // namespace

std::function<void(const Area&, const TakeMotif&)> motif_lister(const std::vector<PlacedMotif>& placed_motifs,
                                                                const Area& ground, Point period) {
  return [index = std::make_shared<MotifIndex>(placed_motifs, ground, period)](
             const Area& area, const TakeMotif& take) { index->list(area, take); };
}

MotifArtwork artwork_of_fill(const FillSpec& spec, const std::vector<Landing>& landings,
                             const MotifSet& motifs, const PlaneView& view, std::int64_t shown) {
  const std::optional<Wallpaper>& wallpaper = spec.ground.wallpaper;
  std::vector<Motif> kinds = motifs.motifs;
  if (wallpaper && std::ranges::any_of(wallpaper->symmetries(), &Isometry::mirrors)) {
    for (const Motif& motif : motifs.motifs) kinds.push_back(motif.mirrored());
  }
  std::vector<PlacedMotif> placed_motifs;
  double largest = 0;
  for (std::int64_t index = 0; index < std::min(shown, std::ssize(landings)); ++index) {
    const auto& [centre, radius, degrees, figure] = landings[index];
    Random random{spec.seed, index, 1};
    const Colour colour = motifs.colour_for(
        {index, spec.rule.smallness_of(index, std::ssize(landings)), figure, degrees}, random);
    for (const Isometry& each : wallpaper ? distinct_images(*wallpaper, centre) : std::vector<Isometry>(1)) {
      const Point place = wallpaper ? wallpaper->wrapped(each.of(centre)) : centre;
      placed_motifs.push_back({{view.pixel_x(place.x), view.pixel_y(place.y)},
                               radius * view.scale,
                               colour,
                               figure + (each.mirrors ? static_cast<int>(motifs.motifs.size()) : 0),
                               each.degrees + (each.mirrors ? -degrees : degrees)});
    }
  }
  for (const Landing& landing : landings) largest = std::max(largest, landing.radius * view.scale);
  const Point size = spec.ground.size;
  return {view.shape, view.background, kinds, largest,
          motif_lister(placed_motifs,
                       {view.pixel_x(0), view.pixel_y(0), view.pixel_x(size.x), view.pixel_y(size.y)},
                       size * (spec.ground.is_periodic() ? view.scale : 0))};
}

}  // namespace whorl::fill
