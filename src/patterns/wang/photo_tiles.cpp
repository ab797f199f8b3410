#include "patterns/wang/atlas.hpp"

#include <cmath>

#include "base/pipeline.hpp"
#include "patterns/common/texels.hpp"
#include "patterns/wang/plain_patches.hpp"

namespace whorl::wang {
namespace {

constexpr int middle_candidates = 24;
/// Along a quadrant's side. Feathering would blur a finer cut.
constexpr int most_cut_cells = 64;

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
        half_(side_ / 2),
        cells_(std::min(half_, most_cut_cells)) {}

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
    for (const int down : {-1, 1}) {
      for (const int across : {-1, 1}) blend({half_, across, down}, middle, atlas, target);
    }
  }

 private:
  /// Its columns and rows count from the tile's middle.
  struct Quadrant {
    int half = 0;
    /// 1 or -1.
    int across = 1;
    int down = 1;

    [[nodiscard]] int x_of(int column) const { return across > 0 ? half + column : half - 1 - column; }
    [[nodiscard]] int y_of(int row) const { return down > 0 ? half + row : half - 1 - row; }
  };

  /// Where a quadrant's pixel lies among the cuts' cells. The first and the last of both coincide.
  [[nodiscard]] std::pair<int, float> among_cells(int pixel) const {
    const int cell = std::min(pixel * (cells_ - 1) / (half_ - 1), cells_ - 2);
    return {cell,
            static_cast<float>(pixel * (cells_ - 1) - cell * (half_ - 1)) / static_cast<float>(half_ - 1)};
  }
  [[nodiscard]] int pixel_of(int cell) const {
    return (cell * (half_ - 1) + (cells_ - 1) / 2) / (cells_ - 1);
  }

  void blend(const Quadrant& quadrant, const Region& middle, Picture& atlas, const Region& target) const {
    const std::vector<float> shares = shares_in(quadrant, middle);
    const int left = std::min(quadrant.x_of(0), quadrant.x_of(half_ - 1));
    std::vector<std::pair<int, float>> columns(half_);
    for (int column = 0; column < half_; ++column)
      columns[quadrant.x_of(column) - left] = among_cells(column);
    std::vector<float> line(cells_);
    for (int row = 0; row < half_; ++row) {
      const auto [above, down] = among_cells(row);
      for (int cell = 0; cell < cells_; ++cell)
        line[cell] = shares[above * cells_ + cell] * (1 - down) + shares[(above + 1) * cells_ + cell] * down;
      const int y = quadrant.y_of(row);
      const auto [corner_x, corner_y] = in_corners(left, y);
      for (int x = 0; x < half_; ++x) {
        const auto [cell, across] = columns[x];
        atlas.set(target.x + left + x, target.y + y,
                  mixed(photo_.colour_at(corner_x + x, corner_y),
                        photo_.colour_at(middle.x + left + x, middle.y + y),
                        line[cell] * (1 - across) + line[cell + 1] * across));
      }
    }
  }

  [[nodiscard]] Rgba mixed(const Rgba& corner, const Rgba& middle, float share) const {
    if (share <= 0) return corner;
    if (share >= 1) return middle;
    // A plain mix of two patches would have less contrast than either.
    const float gain = 1 / std::sqrt(share * share + (1 - share) * (1 - share));
    const ColourLanes sum =
        corner.lanes() * ((1 - share) * gain) + middle.lanes() * (share * gain) + mean_.lanes() * (1 - gain);
    return std::bit_cast<Rgba>(sum > 0 ? sum : 0);
  }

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
    const int step = std::max(side_ / 64, 1);
    for (int inset = 0; inset <= side_ / 8; inset += step) {
      for (int along = half_ - side_ / 8; along <= half_ + side_ / 8; along += step) {
        sum += mismatch(middle, along, inset) + mismatch(middle, along, side_ - 1 - inset) +
               mismatch(middle, inset, along) + mismatch(middle, side_ - 1 - inset, along);
      }
    }
    return sum;
  }

  /// The middle patch's share of each cell: half on the cut, and all well inside it.
  [[nodiscard]] std::vector<float> shares_in(const Quadrant& quadrant, const Region& middle) const {
    std::vector<float> costs(cells_ * cells_);
    for (int at = 0; at < cells_ * cells_; ++at) {
      if (may_cut(at % cells_, at / cells_, cells_))
        costs[at] =
            mismatch(middle, quadrant.x_of(pixel_of(at % cells_)), quadrant.y_of(pixel_of(at / cells_)));
    }
    std::vector<float> inside = inside_minimum_cut(costs, cells_);
    // A cut hides where it is no steeper than the picture's own grain.
    double step = 0;
    double grain = 1e-9;
    for (int at = 0; at < cells_ * cells_; ++at) {
      if (inside[at] != 0.5F) continue;
      const std::int64_t x = middle.x + quadrant.x_of(pixel_of(at % cells_));
      const std::int64_t y = middle.y + quadrant.y_of(pixel_of(at / cells_));
      step += costs[at];
      grain += squared_difference(photo_.colour_at(x, y),
                                  photo_.colour_at(x + (x > middle.x ? -1 : 1), y + (y > middle.y ? -1 : 1)));
    }
    feather_cut(inside, cells_,
                static_cast<float>(std::clamp(std::sqrt(step / grain) - 0.5, 0.1, 1.0) * cells_ / 2));
    return inside;
  }

  const Picture& photo_;
  Rgba mean_;
  std::array<Region, 4> corners_;
  int side_;
  int half_;
  int cells_;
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
