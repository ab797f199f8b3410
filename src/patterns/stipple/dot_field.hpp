#pragma once

#include <algorithm>
#include <bit>

#include "base/random.hpp"
#include "patterns/common/plane_view.hpp"
#include "patterns/stipple/blue_noise.hpp"

namespace whorl::stipple {

/// Ranked points over the plane. A tone from 0 to 1 shows that share of them.
struct DotField {
  double tile_side = 1;
  /// In one tile, if it were all ink.
  double full_count = 0;
  std::int64_t seed = 0;
  /// It has enough points for the darkest tone. Without it, they are those of the self-similar tile.
  std::shared_ptr<const BlueNoise> noise{};

  /// The same density in blue noise, for tones up to `most_tone`.
  [[nodiscard]] DotField in_blue_noise(const Context& context, double most_tone) const {
    const double needed = std::clamp<double>(std::ceil(full_count * most_tone), 64, BlueNoise::most_points);
    const double share = needed / (full_count * most_tone);
    return {tile_side * std::sqrt(share), needed / most_tone, seed,
            BlueNoise::of(context, static_cast<int>(std::bit_ceil(static_cast<unsigned>(needed))), seed)};
  }

  /// A small field of the same kind and density, which can show any tone.
  [[nodiscard]] DotField sample(const Context& context) const {
    constexpr int count = 1 << 14;
    return noise ? DotField{tile_side * std::sqrt(count / full_count), count, 0,
                            BlueNoise::of(context, count, 0)}
                 : *this;
  }

  /// Calls `take(place, tone)`. `tone_at(place)` is never above `most_tone`.
  template <typename ToneAt, typename Take>
  void list(const Area& area, double most_tone, const ToneAt& tone_at, const Take& take) const {
    noise ? list_noise(area, most_tone, tone_at, take) : list_self_similar(area, most_tone, tone_at, take);
  }

  template <typename ToneAt, typename Take>
  void list_noise(const Area& area, double most_tone, const ToneAt& tone_at, const Take& take) const {
    const int across = noise->cells_across();
    const auto cell_of = [&](double place) { return static_cast<std::int64_t>(place / tile_side * across); };
    for (std::int64_t row = cell_of(area.top); row <= cell_of(area.bottom); ++row) {
      for (std::int64_t column = cell_of(area.left); column <= cell_of(area.right); ++column) {
        const Point corner{std::floor(column / across), std::floor(row / across)};
        for (const BlueNoise::Dot& dot : noise->cell(column % across, row % across)) {
          if (dot.rank >= full_count * most_tone) break;
          const Point place = (corner + Point{dot.x, dot.y}) * tile_side;
          if (!area.holds(place)) continue;
          if (const double tone = tone_at(place); dot.rank + 0.5 < full_count * tone) take(place, tone);
        }
      }
    }
  }

  template <typename ToneAt, typename Take>
  void list_self_similar(const Area& area, double most_tone, const ToneAt& tone_at, const Take& take) const {
    const std::vector<Point>& points = ranked_points();
    const auto list_tile = [&](int level, std::int64_t column, std::int64_t row, double side, double ranks) {
      const Point corner{static_cast<double>(column), static_cast<double>(row)};
      // A coarser level has given the first ones.
      for (int rank = level == 0 ? 0 : self_similar_points;
           rank < std::ssize(points) && rank < ranks * most_tone; ++rank) {
        const Point place = (corner + points[rank]) * side;
        if (!area.holds(place)) continue;
        const double tone = tone_at(place);
        // Chance decides between two ranks, so that smooth tones show no steps.
        const double spare = ranks * tone - rank;
        if (spare >= 1 || (spare > 0 && spare > Random{seed, level, column, row}.unit())) take(place, tone);
      }
    };
    // A tile of level L is 2^L times smaller, so its point of rank k shows above a count of k * 4^L.
    double side = tile_side;
    double ranks = full_count;
    for (int level = 0; level == 0 || ranks * most_tone > self_similar_points; ++level) {
      for (auto row = static_cast<std::int64_t>(area.top / side);
           static_cast<double>(row) * side <= area.bottom; ++row) {
        for (auto column = static_cast<std::int64_t>(area.left / side);
             static_cast<double>(column) * side <= area.right; ++column)
          list_tile(level, column, row, side, ranks);
      }
      side /= 2;
      ranks /= 4;
    }
  }
};

}  // namespace whorl::stipple
