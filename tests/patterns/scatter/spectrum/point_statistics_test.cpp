#include "patterns/scatter/spectrum/point_statistics.hpp"

#include <nlohmann/json.hpp>

#include "base/random.hpp"
#include "tests/support/workspace.hpp"

namespace whorl::scatter {
namespace {

double mean_over(const Spectrum& spectrum, double Annulus::*value, double from, double to) {
  double sum = 0;
  int count = 0;
  for (const Annulus& annulus : spectrum.annuli) {
    if (annulus.frequency < from || annulus.frequency > to) continue;
    sum += annulus.*value;
    ++count;
  }
  return sum / count;
}

TEST(PointStatistics, WhiteNoiseIsFlatAndRound) {
  Random random{1};
  std::vector<Point> points(16384);
  for (Point& point : points) point = {7 + 3 * random.unit(), -2 * random.unit()};
  const PointStatistics statistics = measure_points({2}, points, std::nullopt);
  EXPECT_LT(statistics.relative_radius, 0.03);
  EXPECT_EQ(statistics.spectrum.windows, 10);
  EXPECT_NEAR(mean_over(statistics.spectrum, &Annulus::power, 0, 0.8), 1, 0.05);
  EXPECT_NEAR(mean_over(statistics.spectrum, &Annulus::power, 0.8, 3), 1, 0.03);
  EXPECT_NEAR(mean_over(statistics.spectrum, &Annulus::anisotropy_db, 0.5, 3), -10, 0.4);
}

TEST(PointStatistics, AHexagonalLatticeHasRadiusOneAndSixSpikes) {
  const double row = std::sqrt(0.75);
  std::vector<Point> points;
  for (int y = 0; y < 100; ++y) {
    for (int x = 0; x < 100; ++x) points.push_back({x + 0.25 + y % 2 * 0.5, (y + 0.5) * row});
  }
  const PointStatistics statistics = measure_points({2}, points, Area{0, 0, 100, 100 * row});
  EXPECT_NEAR(statistics.relative_radius, 1, 1e-9);
  const auto& annuli = statistics.spectrum.annuli;
  const Annulus peak = *std::max_element(annuli.begin(), annuli.end(),
                                         [](const auto& a, const auto& b) { return a.power < b.power; });
  EXPECT_NEAR(peak.frequency, 1 / std::sqrt(row), 0.04);
  EXPECT_GT(peak.anisotropy_db, 10);
}

using PointStats = Workspace;

TEST_F(PointStats, ScatteredPointsAreBlueNoise) {
  must("whorl render --pattern scatter --density 25000 --size 3000x3000 --save-points a.csv");
  const auto report =
      nlohmann::json::parse(must("whorl stats a.csv --window 0,0,3000,3000 --json --plot a.svg").out);
  EXPECT_NEAR(report["relative_radius"], 0.75, 0.002);
  EXPECT_NEAR(report["mean_anisotropy_db"], -10, 0.7);
  for (const auto& annulus : report["spectrum"]) {
    if (annulus["frequency"] < 0.5) {
      EXPECT_LT(annulus["power"], 0.2);
    }
  }
  EXPECT_THAT(must("whorl stats a.csv").out, HasSubstr("relative radius  0.75"));
  EXPECT_EQ(occurrences(must("whorl stats - --csv <a.csv").out, "\n"), std::ssize(report["spectrum"]) + 1);
  must("vips copy a.svg plot.png");
  EXPECT_THAT(text_in(path("a.svg")), testing::AllOf(HasSubstr("Radial power"), HasSubstr("Anisotropy")));
}

TEST_F(PointStats, FilesAsPeopleSaveThemGiveTheSame) {
  EXPECT_EQ(python("rows = np.random.default_rng(1).random((300, 2)).round(5)\n"
                   "def save(name, head, line, encoding='utf-8', point='.'):\n"
                   "  text = head + ''.join(line.format(*row).replace('.', point) for row in rows)\n"
                   "  open(name, 'w', encoding=encoding, newline='').write(text)\n"
                   "save('plain.csv', 'x,y\\n', '{},{}\\n')\n"
                   "save('excel.csv', 'Name;Y;X\\r\\n', '\"a;b\";{1};{0}\\r\\n', 'utf-8-sig', ',')\n"
                   "save('unicode.txt', 'x\\ty\\r\\n', '{}\\t{}\\r\\n', 'utf-16')\n"
                   "save('quoted.csv', '\"\",\"x\",\"y\"\\r', '\"1\",\"{}\",\"{}\"\\r')\n"
                   "save('titled.csv', 'Trees, 2020\\n\\ncolor,x,y\\n', '#fff,{},{},\"a\\nb\"\\n')\n"
                   "save('numpy.dat', '# x y\\n\\n', '  {:.18e}  {:.18e}\\n')"),
            "");
  const std::string plain = must("whorl stats plain.csv").out;
  for (const std::string name : {"excel.csv", "unicode.txt", "quoted.csv", "titled.csv", "numpy.dat"})
    EXPECT_EQ(must("whorl stats " + name).out, plain) << name;
}

TEST_F(PointStats, BadFilesAreRefused) {
  write("few.csv", "x,y\n1,2\n3,4\n");
  write("word.csv", "x,y\n1,2\n3,four\n");
  write("other.csv", "lon,lat\n1,2\n");
  must("seq 50 | sed 's/$/,1/' >line.csv");
  expect_refusal("whorl stats few.csv", 1, "there are 2 points");
  expect_refusal("whorl stats word.csv", 1, "word.csv:3: the column 'y' needs a number");
  expect_refusal("whorl stats other.csv", 1, "has no column 'x'");
  expect_refusal("whorl stats line.csv", 1, "on one line");
  expect_refusal("whorl stats few.csv --method 5", 2, "is taken for points");
}

}  // namespace
}  // namespace whorl::scatter
