#include "patterns/wang/tiling.hpp"
#include "tests/support/images.hpp"
#include "tests/support/workspace.hpp"

namespace whorl::wang {
namespace {

TileFinder laid_at(const ListedSet& set, const std::string& centre) {
  OptionReader options({{"center", centre}, {"size", "200x200"}, {"tile-px", "1"}});
  return set.lay({}, view_of_grid(options, {set.kind, set.colours}, nullptr));
}

/// Of 80 x 80 tiles, those in which the second differs from the first so many tiles further on.
int differences(const TileFinder& first, const TileFinder& second, int across, int down) {
  int count = 0;
  for (int at = 0; at < 6400; ++at)
    count += first(at % 80 + across, at / 80 + down) != second(at % 80, at / 80) ? 1 : 0;
  return count;
}

/// Returns how many different tiles it met.
std::size_t expect_a_tiling(const ListedSet& set, const std::string& centre,
                            const std::string& centre_7_right_5_up) {
  const TileFinder tile_at = laid_at(set, centre);
  const CompleteSet all{set.kind, set.colours};
  const auto index_at = [&](int x, int y) { return all.index_of(set.tiles.at(tile_at(x, y))); };
  std::set<int> met;
  int misfits = 0;
  for (int y = -60; y < 60; ++y) {
    for (int x = -60; x < 60; ++x) {
      met.insert(tile_at(x, y));
      misfits += all.fits_right_of(index_at(x, y), index_at(x + 1, y)) &&
                         all.fits_below(index_at(x, y), index_at(x, y + 1))
                     ? 0
                     : 1;
    }
  }
  EXPECT_EQ(misfits, 0);
  EXPECT_EQ(differences(tile_at, laid_at(set, centre_7_right_5_up), 7, -5), 0);
  return met.size();
}

TEST(Ammann, TheSetsAreThoseOfLagaesTable) {
  // Tiles and colours.
  const std::vector<std::pair<std::size_t, std::size_t>> table = {
      {87, 16}, {44, 6}, {44, 6}, {16 + 33, 12}, {64, 23}};
  for (int way = 1; way <= 5; ++way) {
    const ListedSet set = ammann_set(static_cast<Construction>(way));
    std::set<int> colours;
    for (const TileColours& tile : set.tiles) colours.insert(tile.begin(), tile.end());
    EXPECT_EQ(std::pair(set.tiles.size(), colours.size()), table[way - 1]) << way;
  }
}

TEST(Ammann, EverySetTilesAtAnyPlace) {
  for (int way = 0; way <= 5; ++way) {
    SCOPED_TRACE(way);
    const ListedSet set = ammann_set(static_cast<Construction>(way));
    const std::size_t met = expect_a_tiling(set, "-3.5,2", "3.5,-3");
    expect_a_tiling(set, "1e21,-1000000000000000000001", "1000000000000000000007,-1000000000000000000006");
    if (way == 0) {
      EXPECT_EQ(std::tuple(met, set.tiles.size(), set.colours), std::tuple(16U, 16U, 6));
    }
  }
}

// A shift by a Fibonacci number moves the phases by less than its inverse, and any rounding would show.
TEST(Ammann, NearlyRepeatsAfterAHugeFibonacciNumberAndNoSmallShift) {
  const ListedSet set = ammann_set(Construction::none);
  const TileFinder origin = laid_at(set, "0,0");
  EXPECT_EQ(differences(origin, laid_at(set, "1500520536206896083277,-927372692193078999176"), 0, 0), 0);
  for (int shift = 1; shift < 40 * 40; ++shift)
    EXPECT_GT(differences(origin, origin, shift % 40, shift / 40), 0);
}

TEST(SmallSets, HaveTheirCountsAndTile) {
  for (const int colours : {2, 3, 5}) {
    EXPECT_EQ(expect_a_tiling(compact_set(colours), "-3.5,2", "3.5,-3"), colours * colours * colours);
    EXPECT_EQ(expect_a_tiling(scanline_set(colours), "-3.5,2", "3.5,-3"), 2 * colours * colours);
    EXPECT_EQ(expect_a_tiling(scanline_set(colours), "-900,700", "-893,695"),
              scanline_set(colours).tiles.size());
  }
}

using ListedSets = Workspace;

TEST_F(ListedSets, ComeBackFromTheirAtlas) {
  for (const std::string tiling :
       {"ammann", "ammann --construction rotation", "compact --wrap 7", "scanline --colors 4"}) {
    must(fmt::format(
        "job='whorl render --pattern tiles --tiling {} --size 300x200 --tile-px 20.5 --overwrite'\n"
        "$job --patch 32 -o a.png --save-tiles atlas.png; $job --atlas atlas.png -o b.png; same_pixels a.png "
        "b.png",
        tiling));
  }
  for (const auto& [options, words] : Settings{{"ammann --atlas a.png", "needs 16 square tiles"},
                                               {"ammann --wrap 4", "with --tiling ammann"},
                                               {"ammann --photo a.png", "add a --construction"},
                                               {"ammann --save-shader a.glsl", "does not work"},
                                               {"scanline --center 1e21,0", "stay nearer to 0,0"}})
    expect_refusal("whorl render --pattern tiles -o c.png --tiling " + options, 2, words);
}

TEST_F(ListedSets, NoContourOfTheBuiltInTilesRunsAlongAnEdge) {
  for (int colours = 2; colours <= 8; ++colours) {
    const Picture picture = draw(
        {{"pattern", "tiles"}, {"colors", std::to_string(colours)}, {"patch", "32"}, {"size", "640x640"}});
    int jumps = 0;
    for (int x = 0; x < 640; ++x) {
      for (int y = 32; y < 640; y += 32)
        jumps += std::abs(picture.at(x, y)[1] - picture.at(x, y - 1)[1]) > 20 ? 1 : 0;
    }
    EXPECT_EQ(jumps, 0) << colours;
  }
}

using Shader = Workspace;

TEST_F(Shader, DrawsWhorlsPictureOnMesa) {
  if (WHORL_IN_CONDA != 0) skip_for_want_of("OSMesa");
  for (const auto& [options, tile_px, least_decibels] :
       {std::tuple("--photo $SOURCE/examples/pictures/gravel.jpg --seed 5", 32.0, 60),
        {"--tiling wang --colors 4", 32.0, 60},
        {"--colors 8 --wrap 5x3", 32.0, 60},
        {"--photo $SOURCE/examples/pictures/gravel.jpg", 77.0, 38}}) {
    must(
        fmt::format("whorl render --pattern tiles {0} --patch 32 --tile-px {1} --center 2000000000,-3 --size "
                    "400x400 --overwrite -o a.png "
                    "--save-tiles atlas.png --save-shader shader.glsl\n" WHORL_PYTHON
                    " $SOURCE/tests/patterns/wang/run_shader.py 2000000000,-3 {1:.1f}",
                    options, tile_px));
    EXPECT_GT(psnr(load_picture(path("shaded.png")), load_picture(path("a.png"))), least_decibels) << options;
  }
}

}  // namespace
}  // namespace whorl::wang
