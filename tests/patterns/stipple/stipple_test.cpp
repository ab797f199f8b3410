#include "patterns/scatter/spectrum/point_statistics.hpp"
#include "patterns/stipple/blue_noise.hpp"
#include "tests/support/workspace.hpp"

namespace whorl::stipple {
namespace {

TEST(SelfSimilarTile, IsLagaesAndItsCopiesHoldIt) {
  const std::vector<Point>& points = ranked_points();
  const auto first_ones = points.begin() + self_similar_points;
  ASSERT_EQ(points.size(), 64U);
  for (const Point point : points) {
    const Point doubled{std::fmod(2 * point.x, 1), std::fmod(2 * point.y, 1)};
    EXPECT_EQ(
        std::count_if(points.begin(), first_ones, [&](Point own) { return length(own - doubled) < 1e-9; }),
        1);
  }
  for (const auto last : {first_ones, points.end()}) {
    std::vector<Point> tiled;
    for (auto point = points.begin(); point != last; ++point) {
      for (const Point shift : {Point{0, 0}, Point{1, 0}, Point{0, 1}, Point{1, 1}})
        tiled.push_back(*point + shift);
    }
    EXPECT_NEAR(scatter::measure_points({1}, tiled, Area{0, 0, 2, 2}).relative_radius, 0.6528, 1e-4);
  }
}

TEST(BlueNoise, ItsFirstPointsLieEvenlyWhateverTheirCount) {
  for (int seed = 0; seed < 40; ++seed) {
    const BlueNoise noise({}, 2048, seed);
    for (const int count : {300, 512, 1300, 2048}) {
      std::vector<Point> points;
      for (int cell = 0; cell < noise.cells_across() * noise.cells_across(); ++cell) {
        for (const BlueNoise::Dot& dot :
             noise.cell(cell % noise.cells_across(), cell / noise.cells_across())) {
          if (dot.rank < count) points.push_back({dot.x, dot.y});
        }
      }
      ASSERT_EQ(std::ssize(points), count);
      double least = 1;
      for (std::size_t a = 0; a < points.size() && seed < 2; ++a) {
        for (std::size_t b = 0; b < a; ++b)
          least = std::min(least, squared(Point{std::remainder(points[a].x - points[b].x, 1),
                                                std::remainder(points[a].y - points[b].y, 1)}));
      }
      EXPECT_GT(std::sqrt(least * count * std::sqrt(3.0) / 2), 0.68);
    }
  }
}

class Stippling : public Workspace {
 protected:
  void SetUp() override {
    EXPECT_EQ(python("steps = np.array([255, 245, 204, 170, 102, 0], np.uint8)\n"
                     "Image.fromarray(np.tile(steps.repeat(100), (300, 1))).save('steps.png')\n"
                     "Image.new('L', (9, 9), 255).save('white.png')"),
              "");
  }
};

TEST_F(Stippling, DotsFollowTheTones) {
  must("whorl render --pattern stipple --photo steps.png --dots 60000 -o a.png --save-points a.csv");
  EXPECT_EQ(python("x = np.loadtxt('a.csv', delimiter=',', skiprows=1, usecols=0)\n"
                   "dark = 1 - np.array([255, 245, 204, 170, 102, 0]) / 255\n"
                   "counts = np.histogram(x[abs(x % 400 - 200) < 180], 6, (0, 2400))[0] / 0.9\n"
                   "ink = 1 - np.asarray(Image.open('a.png'))[..., 0].reshape(-1, 6, 400)[..., "
                   "20:-20].mean((0, 2)) / 255\n"
                   "print(np.allclose(counts, 60000 * dark / dark.sum(), 0.04), np.allclose(ink[:4], "
                   "dark[:4], atol=0.01),\n"
                   "  ink[5] > 0.8)"),
            "True True True\n");
  must("whorl render --pattern stipple --photo steps.png --background black --size 600x300 -o b.png");
  EXPECT_EQ(python("a = np.asarray(Image.open('b.png')); print(a[:, :90].mean() > 200, a[:, 510:].max())"),
            "True 0\n");
}

TEST_F(Stippling, AFlatGreyHasNoWeave) {
  const auto peak = [&](const std::string& options) {
    must(
        "whorl render --pattern stipple --photo flat.png --dots 60000 --size 2048x2048 --overwrite "
        "--save-points a.csv " +
        options);
    return std::stod(
        python("counts = np.histogram2d(*np.loadtxt('a.csv', delimiter=',', skiprows=1, usecols=(0, 1)).T, "
               "2048)[0]\n"
               "print((abs(np.fft.rfft2(counts - counts.mean())) ** 2).max() / counts.sum())"));
  };
  for (const int grey : {240, 128}) {
    EXPECT_EQ(python(fmt::format("Image.new('L', (300, 300), {}).save('flat.png')", grey)), "");
    EXPECT_LT(peak(""), 100) << grey;
  }
  EXPECT_GT(peak("--point-set self-similar"), 10000);
}

TEST_F(Stippling, StrokesKeepTheToneAndFollowThePicture) {
  EXPECT_EQ(python("y, x = np.mgrid[-150:150, -150:150]; Image.fromarray(np.hypot(x, "
                   "y).astype(np.uint8)).save('cone.png')"),
            "");
  must(
      "whorl render --pattern stipple --hatch --photo steps.png --stroke-angle 20 -o a.png --save-points "
      "a.csv\n"
      "whorl render --pattern stipple --hatch --photo cone.png --dots 3000 --size 600x600 --save-points "
      "b.csv");
  EXPECT_EQ(python(R"(
tones = np.asarray(Image.open('a.png'))[40:-40, :, 0].reshape(-1, 6, 400)[..., 60:-60].mean((0, 2))
x, y, degrees = np.loadtxt('a.csv', delimiter=',', skiprows=1, usecols=(0, 1, 3)).T
print(np.allclose(tones[:5], [255, 245, 204, 170, 102], atol=4), tones[5] < 15, np.allclose(degrees[abs(x % 400 - 200) < 99], 20))
x, y, degrees = np.loadtxt('b.csv', delimiter=',', skiprows=1, usecols=(0, 1, 3)).T
print(np.median(abs(np.cos(np.radians(degrees) - np.arctan2(y - 300, x - 300)))) < 0.15))"),
            "True True True\nTrue\n");
}

TEST_F(Stippling, RanksAndClosePlacesAgree) {
  const std::string job = "whorl render --pattern stipple --photo steps.png --dots 5000 ";
  must(job + "--size 1200x600 -o a.png; $MPIRUN -n 2 " + job +
       "--size 1200x600 --shard-pixels 60000 -o b.png;" + "cmp a.png b.png;" + job +
       "--size 1200x600 --crop 640,320,320,160 -o c.png;" + job +
       "--area 320,160,480,240 --size 320x160 -o d.png");
  EXPECT_EQ(python("c, d = (np.asarray(Image.open(name)).astype(int) for name in ('c.png', 'd.png'))\n"
                   "print(abs(c - d).max() <= 1, c.std() > 50)"),
            "True True\n");
}

TEST_F(Stippling, BadParametersAreRefused) {
  for (const auto& [options, words] : Settings{{"--dots 0", "from 1 to"},
                                               {"--dots 900000000 --size 100x100", "may hold 4"},
                                               {"--dot-size 9", "from 0.05 to 3"},
                                               {"--ink blak", "--ink is 'blak'"},
                                               {"--photo white.png", "is blank"},
                                               {"--area 1,1,1.0000001,1.0000001", "show a larger --area"}}) {
    expect_refusal("whorl render --pattern stipple -o a.png " + options, 2, words);
  }
}

}  // namespace
}  // namespace whorl::stipple
