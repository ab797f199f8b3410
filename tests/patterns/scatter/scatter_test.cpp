#include <numeric>
#include <set>

#include "job/job_file.hpp"
#include "patterns/scatter/poisson_tiles.hpp"
#include "tests/support/images.hpp"
#include "tests/support/workspace.hpp"

namespace whorl::scatter {
namespace {

/// Between the points of one tile and those of another at an offset.
double least_distance(const std::vector<Point>& first, const std::vector<Point>& second, Point offset) {
  double least = HUGE_VAL;
  for (const Point& a : first) {
    for (const Point& b : second) {
      if (&a != &b || squared(offset) > 0) least = std::min(least, squared(b + offset - a));
    }
  }
  return std::sqrt(least);
}

/// Inside each tile, and across every edge and every corner that two tiles can share.
double least_distance_in_any_tiling(const PoissonTiles& set) {
  std::vector<std::vector<Point>> rims = set.tiles;
  for (std::vector<Point>& rim : rims) {
    std::erase_if(rim, [&](Point p) { return std::min({p.x, p.y, 1 - p.x, 1 - p.y}) > 2.1 * set.radius; });
  }
  double least = HUGE_VAL;
  for (int a = 0; a < set.set.count(); ++a) {
    least = std::min(least, least_distance(set.tiles[a], set.tiles[a], {}));
    for (int b = 0; b < set.set.count(); ++b) {
      const TileColours first = set.set.colours_of(a);
      const TileColours second = set.set.colours_of(b);
      for (const auto& [fits, offset] :
           {std::pair(set.set.fits_right_of(a, b), Point{1, 0}),
            std::pair(set.set.fits_below(a, b), Point{0, 1}), std::pair(first[1] == second[3], Point{1, 1}),
            std::pair(first[0] == second[2], Point{1, -1})}) {
        if (fits) least = std::min(least, least_distance(rims[a], rims[b], offset));
      }
    }
  }
  return least;
}

TEST(PoissonTiles, EdgeAndTemplateKindsKeepTheirDistanceAndTheTemplateShowsInTheSpectrum) {
  std::vector<double> peaks;
  for (const auto& [kind, tiles] : {std::pair(PoissonKind::edge, 4096U), {PoissonKind::one_template, 16U}}) {
    const PoissonTiles set =
        parse_poisson_tiles(format_poisson_tiles(build_poisson_tiles({}, 2, 32, 0.75, kind)), "set");
    ASSERT_EQ(set.tiles.size(), tiles);
    const StochasticTiling tiling{set.set};
    std::set<const void*> used;
    double least = HUGE_VAL;
    std::array<Point, 8> waves{};
    for (int at = 0; at < 3600; ++at) {
      const std::vector<Point>& own = set.at(tiling, at % 60, at / 60);
      ASSERT_EQ(own.size(), 32U);
      used.insert(&own);
      for (const auto& [x, y] : {std::pair(0, 0), {1, 0}, {-1, 1}, {0, 1}, {1, 1}})
        least = std::min(least,
                         least_distance(own, set.at(tiling, at % 60 + x, at / 60 + y), {1.0 * x, 1.0 * y}));
      for (int wave = 0; wave < 8; ++wave) {
        for (const Point point : own)
          waves[wave] = waves[wave] + direction(360 * (6 * point.x + wave * point.y));
      }
    }
    EXPECT_GE(least / 2, disc_radius(0.75, 32));
    EXPECT_GT(used.size(), tiles / 2);
    peaks.push_back(std::accumulate(waves.begin(), waves.end(), 0.0,
                                    [](double sum, Point wave) { return sum + squared(wave); }));
  }
  EXPECT_GT(peaks[1], peaks[0]);
}

TEST(PoissonTiles, KeepTheirDistanceAcrossEveryPossibleBorder) {
  for (const auto& [colours, count, relative] : {std::tuple(4, 256, 0.75), {3, 32, 0.75}, {2, 100, 0.85}}) {
    const PoissonTiles set =
        parse_poisson_tiles(format_poisson_tiles(build_poisson_tiles({}, colours, count, relative)), "set");
    ASSERT_EQ(set.set.colours, colours);
    for (const std::vector<Point>& tile : set.tiles) ASSERT_EQ(std::ssize(tile), count);
    const double measured = least_distance_in_any_tiling(set) / 2 * std::sqrt(2 * std::sqrt(3) * count);
    EXPECT_GE(measured, relative);
    EXPECT_LT(measured, relative + 0.005);
    // Tiles that do not fit each other would come closer.
    EXPECT_LT(least_distance(set.tiles.front(), set.tiles.back(), {1, 0}), 2 * set.radius);
  }
}

TEST(Scatter, WrapsWithItsMotifsSizesAndColours) {
  const Settings job = {{"pattern", "scatter"}, {"colors", "2"},           {"points", "32"},
                        {"wrap", "3x2"},        {"tile-px", "64"},         {"shape", "star,ring"},
                        {"size", "300x200"},    {"orientation", "random"}, {"motif-size", "0.3..1.8"}};
  const Picture picture = draw(job);
  EXPECT_EQ(picture.rgba, draw(overridden({{"center", "-3,4"}}, job)).rgba);
  EXPECT_NE(picture.rgba, draw(overridden({{"center", "1,0"}}, job)).rgba);
  for (int y = 0; y < 70; ++y) {
    for (int x = 0; x < 100; ++x) ASSERT_LE(std::abs(*picture.at(x, y) - *picture.at(x + 192, y + 128)), 1);
  }
}

using ScatterCommand = Workspace;

TEST_F(ScatterCommand, ExportsThePointsThatItDraws) {
  must(
      "whorl render --pattern scatter --density 900 --motif-size 0.5..1 --aspect 2~0.1 --orientation 30,60 "
      "--palette red,blue --size 1500x1000 -o a.png --save-points a.csv");
  EXPECT_EQ(python("import csv\n"
                   "rows = list(csv.DictReader(open('a.csv'))); image = Image.open('a.png')\n"
                   "column = lambda name: np.array([float(row[name]) for row in rows])\n"
                   "room = 1000 * 0.75 / (2 * 3 ** 0.5 * 900) ** 0.5\n"
                   "print(abs(len(rows) - 1350) < 25, sorted(set(column('degrees'))), "
                   "round(column('aspect').mean(), 1),\n"
                   "  round(column('radius').min() / room, 2), round(column('radius').max() / room, 2),\n"
                   "  all('#%02x%02x%02x' % image.getpixel((float(row['x']), float(row['y']))) == "
                   "row['color'] for row in rows))"),
            "True [30.0, 60.0] 2.0 0.5 1.0 True\n");
}

TEST_F(ScatterCommand, PicturesKeepTheirWayUpAndTakeATint) {
  EXPECT_EQ(python("a = np.zeros((90, 90, 4), np.uint8); a[20:60, 10:70, 3] = 255\n"
                   "Image.fromarray(a).save('black.png'); a[20:40, 10:40, :3] = 255; "
                   "Image.fromarray(a).save('flag.png')"),
            "");
  const std::string job = "whorl render --pattern scatter --density 20 --size 900x900 --tint --palette red ";
  must(job + "--motif flag.png --orientation 90 -o a.png --save-points a.csv;" + job +
       "--motif black.png -o b.png");
  EXPECT_EQ(
      python(
          "rows = np.loadtxt('a.csv', delimiter=',', skiprows=1, usecols=(0, 1, 2), comments=None)\n"
          "x, y, r = min(rows, key=lambda row: np.hypot(row[0] - 450, row[1] - 450))\n"
          "at = lambda name, u, v: Image.open(name).getpixel((x + u * r, y + v * r))\n"
          "print(at('a.png', 0.3, -0.7), at('a.png', -0.3, -0.7), at('a.png', 0.7, 0), at('b.png', 0.7, 0))"),
      "(255, 0, 0) (0, 0, 0) (255, 255, 255) (255, 0, 0)\n");
  EXPECT_THAT(must(job + "--motif flag.png --size A4 --dry-run -o c.png").err,
              HasSubstr("the motif is too coarse"));
}

TEST_F(ScatterCommand, ASavedSetAndManyRanksGiveTheSamePixels) {
  const std::string job = "whorl render --pattern scatter --size 900x700 --seed 5 --density 2000 ";
  must(job + "--colors 3 --points 64 -o a.png --save-tiles set.csv; $MPIRUN -n 2 " + job +
       "--tile-set set.csv --shard-pixels 90000 -o b.whorl; rm set.csv b.whorl/shards/0001.h5;"
       "whorl render b.whorl/job.toml -o b.whorl; whorl-stitch b.whorl -o b.png; same_pixels a.png b.png");
}

TEST_F(ScatterCommand, BadParametersAreRefused) {
  must(
      "whorl render --pattern scatter --colors 2 --points 32 --save-tiles set.csv; head -n 500 set.csv "
      ">cut.csv");
  EXPECT_EQ(python("Image.new('RGBA', (5, 5)).save('clear.png')"), "");
  expect_refusal("whorl render --pattern scatter --tile-set cut.csv -o a.png", 1, "is not a whole set");
  for (const auto& [options, words] : Settings{{"--radius 0.9", "from 0.1 to 0.85"},
                                               {"--colors 8 --points 1000", "from 32 to 256"},
                                               {"--tile-set set.csv --points 64", "with --tile-set"},
                                               {"--density 1e9", "may hold one"},
                                               {"--density 5 --tile-px 100", "with --tile-px"},
                                               {"--motif-size 1..9", "from 0 to 5"},
                                               {"--aspect 0", "--aspect is '0'"},
                                               {"--orientation north", "--orientation is 'north'"},
                                               {"--shape blob", "unknown shape 'blob'"},
                                               {"--shape star:1", "a hole's size"},
                                               {"--shape '0,0 1,1'", "give 3 to 200 corners"},
                                               {"--shape '0,0 1,1 2,2'", "no area"},
                                               {"--shape '0,0 1,1 1,0 0,1'", "edges 1 and 3 cross"},
                                               {"--motif clear.png", "clear all over"}}) {
    expect_refusal("whorl render --pattern scatter -o a.png " + options, 2, words);
  }
}

}  // namespace
}  // namespace whorl::scatter
