#include <fmt/format.h>

#include <random>

#include "base/text.hpp"
#include "patterns/rotation/lattice/cell.hpp"
#include "patterns/rotation/lattice/facet.hpp"
#include "patterns/rotation/lattice/stack.hpp"
#include "patterns/rotation/statistics/count_depths.hpp"
#include "tests/support/expected.hpp"
#include "tests/support/plain_pattern.hpp"

namespace whorl::rotation {
namespace {

using Counts = std::map<std::uint64_t, std::string>;

class Stats : public Workspace {
 protected:
  [[nodiscard]] nlohmann::json stats(const std::string& options) const {
    return nlohmann::json::parse(must("whorl stats --json " + options).out);
  }

  static Counts histogram_in(const nlohmann::json& report) {
    Counts counts;
    for (const auto& bar : report["histogram"]) counts[bar["overlap_depth"]] = bar["cells"];
    return counts;
  }

  /// Against the cells between two corners, one by one.
  void expect_brute_force(int method, int iterations, const std::string& options, ComplexPoint first,
                          ComplexPoint last) const {
    SCOPED_TRACE(fmt::format("{}-way, {} iterations, {}", method, iterations, options));
    const std::vector<PlainTile> tiles = plain_tiles(method, iterations);
    std::map<std::uint64_t, int> depths;
    std::map<std::pair<int, int>, int> visible;
    int cells = 0;
    double sum = 0;
    double squares = 0;
    for (const auto& [middle, piece, stack] : plain_cells(method, iterations)) {
      if (middle.real() < first.real() || middle.imag() < first.imag() || middle.real() >= last.real() ||
          middle.imag() >= last.imag())
        continue;
      const std::size_t depth = stack.size() - 1;
      ++cells;
      ++depths[depth];
      ++visible[{piece, tiles[stack.front()].rotation}];
      sum += static_cast<double>(depth);
      squares += static_cast<double>(depth * depth);
    }
    const auto report = stats(fmt::format("--method {} --iterations {} {}", method, iterations, options));
    Counts expected_counts;
    for (const auto& [depth, count] : depths) expected_counts[depth] = std::to_string(count);
    EXPECT_EQ(histogram_in(report), expected_counts);
    EXPECT_EQ(report["tiles"], std::to_string(tiles.size()));
    EXPECT_EQ(report["cells"], std::to_string(cells));
    EXPECT_NEAR(report["area"], cells * (method == 3 ? 1 : std::sqrt(3) / (method == 5 ? 4 : 9)), 1e-6);
    for (const auto& entry : report["visible"]) {
      EXPECT_EQ(entry["cells"], std::to_string(visible[{entry["piece"], entry["rotation"]}])) << entry;
    }
    if (cells == 0) return;
    EXPECT_EQ(report["maximum"], depths.rbegin()->first);
    EXPECT_NEAR(report["mean"], sum / cells, 1e-9);
    EXPECT_NEAR(report["variance"], squares / cells - sum * sum / cells / cells, 1e-9);
  }
};

TEST_F(Stats, WholePatternsMatchBruteForce) {
  for (const int method : {3, 5, 2}) {
    for (int iterations = 0; iterations <= (method == 2 ? 7 : 5); ++iterations) {
      expect_brute_force(method, iterations, "", {-1e9, -1e9}, {1e9, 1e9});
    }
  }
}

TEST_F(Stats, WindowsMatchBruteForce) {
  std::mt19937 random(5);
  const auto real = [&](double most) { return most * (random() % 9973 + 0.37) / 9973; };
  for (int round = 0; round < 18; ++round) {
    const int method = std::array{3, 5, 2}[round % 3];
    const int iterations = method == 2 ? 5 + round % 2 : 4;
    const ComplexPoint first = plain_pivot(method, iterations) - ComplexPoint(real(20), real(20));
    const ComplexPoint last = first + ComplexPoint(real(30), real(30));
    expect_brute_force(
        method, iterations,
        fmt::format("--window {},{},{},{}", first.real(), first.imag(), last.real(), last.imag()), first,
        last);
  }
  expect_brute_force(5, 4, "--size 300x100 --tile-px 40 --center 12.1,3", {4.6, 0.5}, {19.6, 5.5});
  expect_brute_force(3, 3, "--window 4.5,0.5,6.5,3.5", {4.4, 0.4}, {6.4, 3.4});
  expect_brute_force(2, 3, "--window -9,-9,-8,-8", {-9, -9}, {-8, -8});
}

TEST_F(Stats, KnownHistograms) {
  for (const auto& known : expected("histograms")) {
    Counts counts;
    for (const auto& bar : known["cells_by_overlap_depth"].items())
      counts[std::stoull(bar.key())] = bar.value().dump();
    EXPECT_EQ(histogram_in(stats("--method " + known["method"].dump() + " --iterations " +
                                 known["iterations"].dump())),
              counts);
  }
  const Uint128 two = Uint128{1} << 60;
  const Uint128 three = Uint128{1} * power(3, 30) * power(3, 30);
  EXPECT_EQ(histogram_in(stats("--method 3 --iterations 60")),
            (Counts{{0, fmt::format("{}", 4 * two)}, {1, fmt::format("{}", 2 * two * two - 2 * two)}}));
  EXPECT_EQ(histogram_in(stats("--method 2 --iterations 60")),
            (Counts{{0, fmt::format("{}", 12 * two)}, {1, fmt::format("{}", 6 * (three - two))}}));
}

TEST_F(Stats, FiveWayIsExactAtTwentyOneWithAnyRanks) {
  must(
      "whorl stats --method 5 --iterations 21 --csv >alone.csv\n"
      "$MPIRUN -n 3 whorl stats --method 5 --iterations 21 --csv >team.csv; cmp alone.csv team.csv");
  const auto growth = stats("--method 5 --iterations 21..21")["growth"][0];
  const std::vector<std::string> found = split(python(R"(
bars = [tuple(map(int, line.split(','))) for line in list(open('alone.csv'))[1:]]
cells, layers, squares = (sum(n * (d + 1) ** k for d, n in bars) for k in range(3))
print(cells == 6 * 4 ** 21, layers == 6 ** 22, bars[0] == (0, 6 * 2 ** 21), bars[-1][0], (squares * cells - layers ** 2) / cells ** 2))"),
                                               ' ');
  EXPECT_THAT(found, testing::ElementsAre("True", "True", "True", "2097151", testing::_));
  EXPECT_NEAR(std::stod(found.back()) / growth["variance"].get<double>(), 1, 1e-14);
}

TEST_F(Stats, PastWhatIsAffordableItSamplesAndSaysSo) {
  const Outcome outcome = must("whorl stats --method 5 --iterations 60 --json --window 0,1,9e18,9e18");
  EXPECT_THAT(outcome.err, HasSubstr("histogram is sampled"));
  const auto report = nlohmann::json::parse(outcome.out);
  EXPECT_EQ(report["exact"], false);
  EXPECT_EQ(report["maximum"], (std::uint64_t{1} << 60) - 1);
  EXPECT_EQ(report["maximum_is_exact"], true);
  EXPECT_NEAR(report["mean"], std::pow(1.5, 60) - 1, 1e-4);
  EXPECT_EQ(report["log_layers"]["basis"], "sampled");
  EXPECT_GT(report["histogram"][0]["standard_error"], 0);
  expect_refusal("whorl stats --method 5 --iterations 27 --exact", 2, "too large to count");
}

TEST(DepthSamples, LieWithinTheirErrorOfTheCounts) {
  const BlockRules rules(Method::five_way, Mask::shape, Layers::all);
  const IndexTree tree(rules);
  // Across the outline.
  const CellGraph graph(tree, 10, {{500, -900}, {2000, 100}});
  const Histogram sampled = sample_depths({2}, graph, 100000);
  std::map<std::uint64_t, double> exact;
  for (const Bar& bar : grouped(count_depths({2}, graph).histogram()).bars)
    exact[bar.first] = static_cast<double>(bar.count);
  EXPECT_TRUE(sampled.total() == graph.cells());
  double squares = 0;
  for (const Bar& bar : sampled.bars) {
    squares += std::pow(
        (static_cast<double>(bar.count) - exact.at(bar.first)) / sampled.errors[&bar - sampled.bars.data()],
        2);
  }
  EXPECT_THAT(squares / static_cast<double>(sampled.bars.size()),
              testing::AllOf(testing::Gt(0.4), testing::Lt(2)));
}

TEST(DeepWindows, MatchTheirStacksOneByOne) {
  const BlockRules rules(Method::five_way, Mask::shape, Layers::all);
  const IndexTree tree(rules);
  const LatticePoint first{768614336404564600, -384307168202282360};
  const CellGraph graph(tree, 60, {first, first + LatticePoint{99, 49}});
  DepthTally tally;
  for (int cell = 0; cell < 5000; ++cell) {
    const LatticePoint block = first + LatticePoint{cell % 100, cell / 100};
    tally.add(Stack(tree, 60, block, own_facet(Method::five_way, is_mirrored(block))).layers() - 1, 1);
  }
  const auto pairs = [](const DepthTally& counted) {
    std::map<std::uint64_t, std::uint64_t> all;
    for (const Bar& bar : counted.histogram().bars) all[bar.first] = bar.count;
    return all;
  };
  EXPECT_EQ(pairs(count_depths({2}, graph)), pairs(tally));
  EXPECT_EQ(depth_summary(graph).maximum, tally.summary().maximum);
  EXPECT_NEAR(depth_summary(graph).mean / tally.summary().mean, 1, 1e-14);
  EXPECT_NEAR(depth_summary(graph).variance / tally.summary().variance, 1, 1e-12);
}

TEST(DepthTally, GroupsWhenDepthsAreTooMany) {
  DepthTally tally;
  for (std::uint64_t depth = 0; depth < 1 << 21; ++depth) tally.add(depth, 1);
  const Histogram histogram = tally.histogram();
  EXPECT_EQ(histogram.bars.size(), 8U + 18 * 4);
  for (const Bar& bar : histogram.bars) EXPECT_TRUE(bar.count == bar.last - bar.first + 1);
  EXPECT_EQ(tally.summary().mean, ((1 << 21) - 1) / 2.0);
}

TEST_F(Stats, TextCsvGrowthAndPlots) {
  EXPECT_EQ(must("whorl stats --iterations 2 --csv").out, "overlap_depth,cells\n0,16\n1,24\n");
  EXPECT_EQ(must("whorl stats --iterations 0..1 --csv | cut -d, -f1-5").out,
            "iterations,tiles,cells,area,maximum\n0,1,4,4,0\n1,4,12,12,1\n");
  EXPECT_THAT(must("whorl stats --method 5 --iterations 3").out,
              testing::AllOf(HasSubstr("tiles      216\n"), HasSubstr("mean       2.375\n"),
                             HasSubstr("visible rotation")));
  EXPECT_THAT(must("whorl stats --method 5 --iterations 1..16 --plot a.svg").out,
              testing::ContainsRegex("\n +16 +2821109907456 +25769803776 "));
  must(
      "whorl stats --iterations 2 --window -9,-9,-8,-8 --plot b.svg; vips copy a.svg a.png; vips copy b.svg "
      "b.png");
  for (const char* label : {">iterations<", ">layers (overlap depth + 1)<", ">% of cells", ">most layers<"}) {
    EXPECT_THAT(text_in(path("a.svg")), HasSubstr(label));
  }
  EXPECT_THAT(text_in(path("b.svg")), Not(testing::ContainsRegex("nan|inf")));
  expect_refusal("whorl stats --iterations 2 --plot a.svg", 2, "--overwrite");
}

TEST_F(Stats, BadOptionsGetOneLine) {
  expect_refusal("whorl stats", 2, "add --iterations");
  expect_refusal("whorl stats --iterations 5..3", 2, "A <= B");
  expect_refusal("whorl stats --iterations 3 --window 1,1,0,2", 2, "X0 < X1");
  expect_refusal("whorl stats --iterations 3 --center 1,1", 2, "--size and --tile-px");
  expect_refusal("whorl stats --iterations 3 --csv --json", 2, "choose one");
  expect_refusal("whorl stats --iterations 3 --plot a.png", 2, "SVG");
  expect_refusal("whorl stats a.whorl --method 5", 2, "describes a pattern");
  expect_refusal("whorl stats $DATA/format-1.whorl", 2, "--depth");
}

}  // namespace
}  // namespace whorl::rotation
