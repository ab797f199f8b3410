#include "patterns/wang/atlas.hpp"

#include <cmath>

#include "base/pipeline.hpp"
#include "patterns/common/texels.hpp"
#include "patterns/wang/plain_patches.hpp"

namespace whorl::wang {
namespace {

constexpr int middle_candidates = 24;

/// Corner patches come back most often, so they are the plainest ones that lie apart.
std::vector<Region> corner_patches(const std::vector<Region>& candidates, const AtlasGrid& grid) {
  std::vector<Region> patches;
  // A small photograph has no room to keep them apart.
  for (int apart = grid.side * 3 / 4; std::ssize(patches) < grid.set.colours; apart = apart * 3 / 4) {
    for (const Region& patch : candidates) {
      const bool is_apart = std::all_of(patches.begin(), patches.end(), [&](const Region& other) {
        return std::max(std::abs(other.x - patch.x), std::abs(other.y - patch.y)) >= apart;
      });
      if (is_apart && std::ssize(patches) < grid.set.colours) patches.push_back(patch);
    }
  }
  return patches;
}

/// One tile, from its four corner patches and its own.
class TileMaker {
 public:
  TileMaker(const Picture& photo, Rgba mean, const std::array<Region, 4>& corners)
      : photo_(photo),
        mean_(mean),
        corners_(corners),
        side_(static_cast<int>(corners[0].width)),
        half_(side_ / 2) {}

  void make(const std::vector<Region>& candidates, Random random, Picture& atlas,
            const Region& target) const {
    Region middle;
    double least = HUGE_VAL;
    for (int index = 0; index < middle_candidates; ++index) {
      const Region patch = candidates[random.below(std::ssize(candidates))];
      const double mismatch = mismatch_at_joins(patch);
      if (mismatch < least) middle = patch;
      least = std::min(least, mismatch);
    }
    const std::vector<float> shares = shares_of(middle);
    for (int y = 0; y < side_; ++y) {
      for (int x = 0; x < side_; ++x) {
        const float share = shares[y * side_ + x];
        if (photo_.deep.empty() && (share == 0 || share == 1)) {
          const auto [from_x, from_y] =
              share == 0 ? in_corners(x, y)
                         : std::array{static_cast<int>(middle.x) + x, static_cast<int>(middle.y) + y};
          if (photo_.at(from_x, from_y)[3] == 255) {
            std::copy_n(photo_.at(from_x, from_y), 4,
                        &atlas.rgba[atlas.index_of(target.x + x, target.y + y)]);
            continue;
          }
        }
        // A plain mix of two patches would have less contrast than either.
        const float gain = 1 / std::sqrt(share * share + (1 - share) * (1 - share));
        Rgba colour = from_corners(x, y) * ((1 - share) * gain);
        colour += photo_.colour_at(middle.x + x, middle.y + y) * (share * gain);
        colour += mean_ * (1 - gain);
        atlas.set(target.x + x, target.y + y,
                  {std::max(colour.red, 0.0F), std::max(colour.green, 0.0F), std::max(colour.blue, 0.0F),
                   std::max(colour.alpha, 0.0F)});
      }
    }
  }

 private:
  /// The place in the photograph.
  [[nodiscard]] std::array<int, 2> in_corners(int x, int y) const {
    const Region& patch = corners_[x >= half_ ? (y < half_ ? 0 : 1) : (y < half_ ? 3 : 2)];
    return {static_cast<int>(patch.x) + x + (x < half_ ? half_ : -half_),
            static_cast<int>(patch.y) + y + (y < half_ ? half_ : -half_)};
  }
  [[nodiscard]] Rgba from_corners(int x, int y) const {
    const auto [across, down] = in_corners(x, y);
    return photo_.colour_at(across, down);
  }

  [[nodiscard]] float mismatch(const Region& middle, int x, int y) const {
    return squared_difference(from_corners(x, y), photo_.colour_at(middle.x + x, middle.y + y));
  }

  /// Near the middles of the edges, where the cuts have no room to dodge.
  [[nodiscard]] double mismatch_at_joins(const Region& middle) const {
    double sum = 0;
    const int step = std::max(side_ / 128, 1);
    for (int inset = 0; inset <= side_ / 8; inset += step) {
      for (int along = half_ - side_ / 8; along <= half_ + side_ / 8; along += step) {
        sum += mismatch(middle, along, inset) + mismatch(middle, along, side_ - 1 - inset) +
               mismatch(middle, inset, along) + mismatch(middle, side_ - 1 - inset, along);
      }
    }
    return sum;
  }

  /// The middle patch's share of each pixel: half on the cuts, and all well inside them.
  [[nodiscard]] std::vector<float> shares_of(const Region& middle) const {
    std::vector<float> shares(side_ * side_);
    for (int quadrant = 0; quadrant < 4; ++quadrant) {
      const auto x_of = [&](int column) { return quadrant % 2 == 0 ? half_ + column : half_ - 1 - column; };
      const auto y_of = [&](int row) { return quadrant / 2 == 0 ? half_ + row : half_ - 1 - row; };
      std::vector<float> costs(half_ * half_);
      for (int row = 0; row < half_; ++row) {
        for (int column = half_ - 1 - row; column < half_; ++column) {
          if (may_cut(column, row, half_))
            costs[row * half_ + column] = mismatch(middle, x_of(column), y_of(row));
        }
      }
      std::vector<float> inside = inside_minimum_cut(costs, half_);
      // A cut hides where it is no steeper than the picture's own grain.
      double step = 0;
      double grain = 1e-9;
      for (int at = 0; at < half_ * half_; ++at) {
        if (inside[at] != 0.5F) continue;
        const std::int64_t x = middle.x + x_of(at % half_);
        const std::int64_t y = middle.y + y_of(at / half_);
        step += costs[at];
        grain += squared_difference(photo_.colour_at(x, y), photo_.colour_at(x + (x > middle.x ? -1 : 1),
                                                                             y + (y > middle.y ? -1 : 1)));
      }
      feather_cut(inside, half_,
                  static_cast<float>(std::clamp(std::sqrt(step / grain) - 0.5, 0.1, 1.0) * half_ / 2));
      for (int row = 0; row < half_; ++row) {
        for (int column = 0; column < half_; ++column)
          shares[y_of(row) * side_ + x_of(column)] = inside[row * half_ + column];
      }
    }
    return shares;
  }

  const Picture& photo_;
  Rgba mean_;
  std::array<Region, 4> corners_;
  int side_;
  int half_;
};

}  // namespace

Picture photo_tiles(const Context& context, const Picture& photo, const AtlasGrid& grid, std::int64_t seed) {
  const std::vector<Region> candidates = plain_patches(photo, grid.side, {seed, -1});
  const std::vector<Region> patches = corner_patches(candidates, grid);
  const std::vector<Region> regions = grid.tile_regions();
  const Rgba mean = area_filtered(photo, whole({photo.width, photo.height}), 1, 1).colours.front();
  Picture atlas = grid.blank_atlas(!photo.deep.empty());
  run_in_parallel(context, std::ssize(regions), [&](int, std::int64_t index) {
    const auto [a, b, c, d] = grid.colours_of(static_cast<int>(index));
    TileMaker(photo, mean, {patches[a], patches[b], patches[c], patches[d]})
        .make(candidates, {seed, index}, atlas, regions[index]);
  });
  return atlas;
}

}  // namespace whorl::wang
