#include "image/recolour.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <unordered_map>

#include "base/pipeline.hpp"

namespace whorl {
namespace {

constexpr std::size_t most_main_colours = 16;
/// JPEG's noise stays within this.
constexpr int same_colour = 12;
constexpr std::uint8_t no_label = 255;

Colour solid_colour_at(const Picture& picture, int x, int y) {
  const std::uint8_t* pixel = picture.at(std::min(x, picture.width - 1), std::min(y, picture.height - 1));
  return {pixel[0], pixel[1], pixel[2], 255};
}

struct Mixture {
  int first = 0;
  int second = 0;
  float share_of_second = 0;
  /// The square of what it leaves unexplained.
  float error = HUGE_VALF;
};

/// Of two colours whose bits are set, or of one.
Mixture nearest_mixture(Colour colour, const std::vector<ColourChange>& palette, unsigned candidates) {
  Mixture best;
  for (unsigned firsts = candidates; firsts != 0; firsts &= firsts - 1) {
    for (unsigned seconds = firsts; seconds != 0; seconds &= seconds - 1) {
      Mixture mixture{std::countr_zero(firsts), std::countr_zero(seconds), 0, 0};
      float along = 0;
      float length = 1e-6F;
      for (int channel = 0; channel < 3; ++channel) {
        const auto away = static_cast<float>(colour[channel] - palette[mixture.first].from[channel]);
        const auto span =
            static_cast<float>(palette[mixture.second].from[channel] - palette[mixture.first].from[channel]);
        along += away * span;
        length += span * span;
        mixture.error += away * away;
      }
      mixture.share_of_second = std::clamp(along / length, 0.0F, 1.0F);
      mixture.error += mixture.share_of_second * (mixture.share_of_second * length - 2 * along);
      if (mixture.error < best.error) best = mixture;
    }
  }
  return best;
}

/// The main colours and those that are to change, each with what becomes of it.
std::vector<ColourChange> palette_for(const Picture& picture, const std::vector<ColourChange>& changes) {
  std::vector<ColourChange> palette;
  for (const MainColour& main : main_colours(picture)) palette.push_back({main.colour, main.colour});
  const std::vector<ColourChange> mains = palette;
  for (const ColourChange& change : changes) {
    const auto distance = [&](const ColourChange& main) { return colour_distance(main.from, change.from); };
    const auto nearest = std::ranges::min_element(mains, {}, distance);
    if (nearest != mains.end() && distance(*nearest) <= picking_tolerance)
      palette[nearest - mains.begin()].to = change.to;
    else
      palette.push_back(change);
  }
  return palette;
}

/// For each pixel that lies in a flat area of one of the colours, that one's number.
Bytes labels_of(const Context& context, const Picture& picture, const std::vector<ColourChange>& palette) {
  Bytes labels(picture.rgba.size() / 4, no_label);
  run_in_parallel(context, picture.height, [&](int /*thread*/, std::int64_t row) {
    const auto y = static_cast<int>(row);
    for (int x = 0; x < picture.width; ++x) {
      const Colour own = solid_colour_at(picture, x, y);
      const auto is_flat_towards = [&](int step) {
        return colour_distance(own, solid_colour_at(picture, std::max(x + step, 0), y)) <= 4 &&
               colour_distance(own, solid_colour_at(picture, x, std::max(y + step, 0))) <= 4;
      };
      if (picture.at(x, y)[3] == 0 || !(is_flat_towards(1) || is_flat_towards(-1))) continue;
      const auto nearest = std::ranges::min_element(
          palette, {}, [&](const ColourChange& each) { return colour_distance(each.from, own); });
      if (colour_distance(nearest->from, own) <= 4)
        labels[picture.index_of(x, y) / 4] = nearest - palette.begin();
    }
  });
  return labels;
}

}  // namespace

int colour_distance(Colour one, Colour other) {
  return std::max({std::abs(one[0] - other[0]), std::abs(one[1] - other[1]), std::abs(one[2] - other[2])});
}

std::vector<MainColour> main_colours(const Picture& picture) {
  // Flat pixels weigh more, so that the mixtures along edges come last.
  std::unordered_map<std::uint32_t, std::array<double, 2>> counts;
  const int step = static_cast<int>(std::sqrt(static_cast<double>(picture.rgba.size()) / 2e6)) + 1;
  double all = 0;
  for (int y = 0; y < picture.height; y += step) {
    for (int x = y / step % step; x < picture.width; x += step) {
      if (picture.at(x, y)[3] < 16) continue;
      const Colour own = solid_colour_at(picture, x, y);
      const bool is_flat = colour_distance(own, solid_colour_at(picture, x + 1, y)) <= 4 &&
                           colour_distance(own, solid_colour_at(picture, x, y + 1)) <= 4;
      auto& [weight, pixels] = counts[std::bit_cast<std::uint32_t>(own)];
      weight += (is_flat ? 1 : 0.05) * picture.at(x, y)[3] / 255;
      ++pixels;
      ++all;
    }
  }
  std::vector<std::pair<std::array<double, 2>, std::uint32_t>> ranked;
  ranked.reserve(counts.size());
  for (const auto& [colour, count] : counts) ranked.emplace_back(count, colour);
  std::ranges::sort(ranked, std::greater());
  std::vector<MainColour> mains;
  std::vector<double> weights;
  for (const auto& [count, word] : ranked) {
    const auto colour = std::bit_cast<Colour>(word);
    const std::size_t near =
        std::ranges::find_if(
            mains,
            [&](const MainColour& main) { return colour_distance(main.colour, colour) <= same_colour; }) -
        mains.begin();
    if (near == 4 * most_main_colours) continue;
    mains.resize(std::max(mains.size(), near + 1), {colour});
    weights.resize(mains.size());
    mains[near].share += count[1] / all;
    weights[near] += count[0];
  }
  std::vector<MainColour> kept;
  std::vector<ColourChange> palette;
  for (std::size_t at = 0; at < mains.size() && kept.size() < most_main_colours; ++at) {
    const bool is_edge = weights[at] < 0.5 * mains[at].share * all &&
                         nearest_mixture(mains[at].colour, palette, (1U << palette.size()) - 1).error < 100;
    if (is_edge || mains[at].share < 0.002) continue;
    kept.push_back(mains[at]);
    palette.push_back({mains[at].colour, mains[at].colour});
  }
  std::ranges::stable_sort(kept, std::greater(), &MainColour::share);
  return kept;
}

Picture recoloured(const Context& context, Picture picture, const std::vector<ColourChange>& changes) {
  const std::vector<ColourChange> palette = palette_for(picture, changes);
  const Bytes labels = labels_of(context, picture, palette);
  const auto mixture_at = [&](int x, int y) {
    if (const int own = labels[picture.index_of(x, y) / 4]; own != no_label) return Mixture{own, own, 0, 0};
    // A grey along an edge of black and white is none of the picture's own grey.
    unsigned near = 0;
    for (int row = std::max(y - 3, 0); row <= std::min(y + 3, picture.height - 1); ++row) {
      for (int column = std::max(x - 3, 0); column <= std::min(x + 3, picture.width - 1); ++column) {
        if (const int label = labels[picture.index_of(column, row) / 4]; label != no_label)
          near |= 1U << label;
      }
    }
    const Mixture local = nearest_mixture(solid_colour_at(picture, x, y), palette, near);
    return local.error <= same_colour * same_colour
               ? local
               : nearest_mixture(solid_colour_at(picture, x, y), palette, (1U << palette.size()) - 1);
  };
  run_in_parallel(context, picture.height, [&](int /*thread*/, std::int64_t row) {
    const auto y = static_cast<int>(row);
    for (int x = 0; x < picture.width; ++x) {
      if (picture.at(x, y)[3] == 0) continue;
      const auto [first, second, share, error] = mixture_at(x, y);
      // Other colours stay.
      const float strength = std::clamp((64 - std::sqrt(std::max(error, 0.0F))) / 32, 0.0F, 1.0F);
      for (int channel = 0; channel < 3; ++channel) {
        const auto step = [&](int number) {
          return static_cast<float>(palette[number].to[channel] - palette[number].from[channel]);
        };
        const float change = strength * std::lerp(step(first), step(second), share);
        const std::size_t at = picture.index_of(x, y) + channel;
        picture.rgba[at] = std::clamp(picture.rgba[at] + std::lround(change), 0L, 255L);
        if (!picture.deep.empty())
          picture.deep[at] = std::clamp(picture.deep[at] + std::lround(257 * change), 0L, 65535L);
      }
    }
  });
  return picture;
}

}  // namespace whorl
