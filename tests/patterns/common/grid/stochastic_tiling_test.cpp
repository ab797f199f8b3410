#include "patterns/common/grid/stochastic_tiling.hpp"
#include <algorithm>

#include <gtest/gtest.h>

#include <cmath>
#include <set>

#include "patterns/wang/tiling.hpp"

namespace whorl {
namespace {

TEST(LongPeriodHash, HasItsWholePeriod) {
  const LongPeriodHash hash(7);
  const auto repeats_after = [&](std::int64_t across, std::int64_t down) {
    for (int at = 0; at < 400; ++at) {
      if (hash.at(at % 20, at / 20) % 24 != hash.at(at % 20 + across, at / 20 + down) % 24) return false;
    }
    return true;
  };
  EXPECT_EQ(LongPeriodHash::period, 5930659848);
  EXPECT_TRUE(repeats_after(LongPeriodHash::period, LongPeriodHash::period));
  for (const int prime : {2, 3, 17, 19, 23, 29, 31, 37}) {
    EXPECT_FALSE(repeats_after(LongPeriodHash::period / prime, 0)) << prime;
    EXPECT_FALSE(repeats_after(0, LongPeriodHash::period / prime)) << prime;
  }
}

TEST(StochasticTiling, NeighboursFitAnywhereAndAllTilesAreAsFrequent) {
  for (const TileKind kind : {TileKind::corner, TileKind::wang}) {
    for (const int colours : {2, 3, 5}) {
      const StochasticTiling tiling{{kind, colours}, LongPeriodHash(colours)};
      std::vector<double> counts(tiling.set.count());
      constexpr int side = 200;
      for (int at = 0; at < side * side; ++at) {
        // Across the end of the period, and across 0.
        const std::int64_t x = 1000 * LongPeriodHash::period - 100 + at % side;
        const std::int64_t y = at / side - 100;
        const int tile = tiling.tile_at(x, y);
        ASSERT_TRUE(tiling.set.fits_right_of(tile, tiling.tile_at(x + 1, y)));
        ASSERT_TRUE(tiling.set.fits_below(tile, tiling.tile_at(x, y + 1)));
        ++counts[tile];
      }
      const double expected = 1.0 * side * side / tiling.set.count();
      for (const double count : counts) EXPECT_NEAR(count, expected, 6 * std::sqrt(expected));
    }
  }
}

TEST(StochasticTiling, Wraps) {
  for (const TileKind kind : {TileKind::corner, TileKind::wang}) {
    const StochasticTiling tiling{{kind, 4}, LongPeriodHash(1), {5, 3}};
    std::set<int> seen;
    for (int at = 0; at < 15; ++at) {
      const int tile = *seen.insert(tiling.tile_at(at % 5, at / 5)).first;
      EXPECT_EQ(tile, tiling.tile_at(at % 5 - 10, at / 5 + 3));
      EXPECT_TRUE(tiling.set.fits_right_of(tile, tiling.tile_at(at % 5 + 1, at / 5)));
      EXPECT_TRUE(tiling.set.fits_below(tile, tiling.tile_at(at % 5, at / 5 + 1)));
    }
    EXPECT_GT(seen.size(), 10U);
  }
}

/// Whether the last of a packing's first tiles is new, and fits those before it.
bool last_tile_fits(const CompleteSet& set, const std::vector<int>& tiles) {
  const int side = set.colours * set.colours;
  const int at = static_cast<int>(tiles.size()) - 1;
  const int tile = tiles[at];
  return std::count(tiles.begin(), tiles.end(), tile) == 1 &&
         (at % side == 0 || set.fits_right_of(tiles[at - 1], tile)) &&
         (at % side != side - 1 || set.fits_right_of(tile, tiles[at - side + 1])) &&
         (at < side || set.fits_below(tiles[at - side], tile)) &&
         (at / side != side - 1 || set.fits_below(tile, tiles[at % side]));
}

void list_packings(const CompleteSet& set, std::vector<int>& tiles, std::set<std::vector<int>>& found) {
  if (std::ssize(tiles) == set.count()) found.insert(tiles);
  for (int tile = 0; std::ssize(tiles) < set.count() && tile < set.count(); ++tile) {
    tiles.push_back(tile);
    if (last_tile_fits(set, tiles)) list_packings(set, tiles, found);
    tiles.pop_back();
  }
}

TEST(TilePacking, TwoColoursHave32OfCornerTiles) {
  const CompleteSet set{TileKind::corner, 2};
  std::vector<int> tiles;
  std::set<std::vector<int>> found;
  list_packings(set, tiles, found);
  EXPECT_EQ(found.size(), 32U);
  EXPECT_TRUE(found.contains(wang::tile_packing(set)));
}

TEST(TilePacking, IsValidForEveryCountOfColours) {
  for (const TileKind kind : {TileKind::corner, TileKind::wang}) {
    for (int colours = 2; colours <= 8; ++colours) {
      const CompleteSet set{kind, colours};
      std::vector<int> tiles;
      for (const int tile : wang::tile_packing(set)) {
        tiles.push_back(tile);
        ASSERT_TRUE(tile >= 0 && tile < set.count() && last_tile_fits(set, tiles)) << colours;
      }
      EXPECT_EQ(std::ssize(tiles), set.count());
    }
  }
}

}  // namespace
}  // namespace whorl
