#include <fmt/format.h>

#include <set>

#include "base/text.hpp"
#include "patterns/rotation/statistics/law/computed_histogram.hpp"
#include "patterns/rotation/statistics/law/exact_histogram.hpp"
#include "patterns/rotation/statistics/law/law_shape.hpp"
#include "tests/support/expected.hpp"
#include "tests/support/plain_pattern.hpp"

namespace whorl::rotation {
namespace {

class DeepStats : public Workspace {
 protected:
  [[nodiscard]] nlohmann::json stats(const std::string& options) const {
    return nlohmann::json::parse(must("whorl stats --quiet --json " + options).out);
  }
};

void expect_tiles_of(const std::vector<PlainCell>& cells, const nlohmann::json& report) {
  std::map<std::size_t, int> shown;
  for (const PlainCell& cell : cells) ++shown[cell.tiles.front()];
  EXPECT_EQ(report["visible_tiles"], std::to_string(shown.size()));
  for (const auto& row : report["tiles_showing"]) {
    EXPECT_EQ(row["tiles"], std::to_string(std::ranges::count_if(
                                shown, [&](const auto& tile) { return tile.second == row["cells"]; })));
  }
}

void expect_law_of(const std::vector<PlainCell>& cells, const nlohmann::json& report) {
  std::vector<double> layers;
  layers.reserve(cells.size());
  for (const PlainCell& cell : cells) layers.push_back(static_cast<double>(cell.tiles.size()));
  std::ranges::sort(layers);
  const auto count = static_cast<double>(layers.size());
  const auto mean_of = [&](const std::function<double(double)>& term) {
    return std::transform_reduce(layers.begin(), layers.end(), 0.0, std::plus(), term) / count;
  };
  const auto central = [&](const std::function<double(double)>& value, int power) {
    const double mean = mean_of(value);
    return mean_of([&](double each) { return std::pow(value(each) - mean, power); });
  };
  const auto logarithm = [](double each) { return std::log(each); };
  for (int power = 1; power <= 6; ++power)
    EXPECT_EQ(
        report["layer_power_sums"][power - 1],
        std::to_string(std::llround(count * mean_of([&](double each) { return std::pow(each, power); }))));
  EXPECT_NEAR(report["skewness"], central(std::identity(), 3) / std::pow(central(std::identity(), 2), 1.5),
              1e-9);
  EXPECT_NEAR(report["kurtosis"], central(std::identity(), 4) / std::pow(central(std::identity(), 2), 2),
              1e-9);
  EXPECT_NEAR(report["log_layers"]["mean"], mean_of(logarithm), 1e-9);
  EXPECT_NEAR(report["log_layers"]["skewness"], central(logarithm, 3) / std::pow(central(logarithm, 2), 1.5),
              1e-9);
  for (const auto& row : report["quantiles"])
    EXPECT_EQ(row["overlap_depth"],
              layers[std::lround(std::ceil(row["share"].get<double>() * count - 1e-9)) - 1] - 1);
  EXPECT_EQ(report["deepest"].size(), std::min<std::size_t>(std::ranges::count(layers, layers.back()), 12));
  for (const std::string point : report["deepest"]) {
    const ComplexPoint at(std::stod(split(point, ',')[0]), std::stod(split(point, ',')[1]));
    EXPECT_EQ(std::ranges::min(cells, {}, [&](const PlainCell& cell) { return std::abs(cell.middle - at); })
                  .tiles.size(),
              layers.back());
  }
}

TEST_F(DeepStats, FindingsMatchBruteForce) {
  for (const auto& [method, iterations] : {std::pair(3, 5), {5, 2}, {5, 5}, {2, 6}, {2, 7}}) {
    SCOPED_TRACE(fmt::format("{}-way, {} iterations", method, iterations));
    const std::string pattern = fmt::format("--method {} --iterations {}", method, iterations);
    std::vector<PlainCell> cells = plain_cells(method, iterations);
    const auto whole = stats(pattern);
    expect_tiles_of(cells, whole);
    expect_law_of(cells, whole);
    EXPECT_EQ(std::stoi(whole["hidden_tiles"].get<std::string>()) +
                  std::stoi(whole["visible_tiles"].get<std::string>()),
              std::pow(method + 1, iterations));
    const ComplexPoint corner = plain_pivot(method, iterations) - ComplexPoint(3.21, 2.34);
    std::erase_if(cells, [&](const PlainCell& cell) {
      return cell.middle.real() < corner.real() || cell.middle.imag() < corner.imag();
    });
    const auto part = stats(fmt::format("{} --window {},{},999,999", pattern, corner.real(), corner.imag()));
    expect_tiles_of(cells, part);
    expect_law_of(cells, part);
    EXPECT_EQ(part["window_edges"][3], "999");
  }
}

TEST(ComputedLaw, LiesWithinItsErrorOfTheCounts) {
  const Context context{2};
  const SmoothLaw law(context);
  const FiveWayHistogram work(context, 20);
  std::vector<std::int64_t> steps(work.steps());
  std::iota(steps.begin(), steps.end(), 0);
  Progress progress(context);
  const Histogram exact = histogram_of(work.count(steps, progress));
  const Histogram counted = grouped(exact);
  const Histogram computed = computed_histogram(context, law, 20);
  ASSERT_EQ(computed.bars.size(), counted.bars.size());
  EXPECT_TRUE(computed.total() == counted.total());
  for (std::size_t at = 0; at < counted.bars.size(); ++at)
    EXPECT_NEAR(static_cast<double>(computed.bars[at].count), static_cast<double>(counted.bars[at].count),
                computed.errors[at])
        << counted.bars[at].first;

  Findings truth;
  describe_law(exact, truth);
  Findings found;
  sum_five_way_powers(20, found);
  EXPECT_EQ(found.layer_power_sums, truth.layer_power_sums);
  const LogLayers logs = computed_log_layers(20);
  EXPECT_NEAR(logs.mean, truth.log_layers.mean, 1e-9);
  EXPECT_NEAR(logs.variance, truth.log_layers.variance, 1e-9);
  EXPECT_NEAR(logs.skewness, truth.log_layers.skewness, 1e-9);
  const std::vector<Quantile> quantiles = computed_quantiles(law, 20);
  for (std::size_t at = 0; at < quantiles.size(); ++at)
    EXPECT_NEAR(quantiles[at].depth, truth.quantiles[at].depth, quantiles[at].error);
}

TEST_F(DeepStats, IterationSixtyIsComputedAndSaysSo) {
  const Outcome outcome = must("whorl stats --method 5 --iterations 60 --json --multifractal");
  EXPECT_THAT(outcome.err, HasSubstr("histogram is computed"));
  const auto report = nlohmann::json::parse(outcome.out);
  EXPECT_EQ(report["exact"], false);
  EXPECT_LT(report["histogram_error"], 1e-6);
  EXPECT_EQ(report["histogram"][1]["cells"], "13835058055282163700");
  EXPECT_EQ(report["histogram"].back()["standard_error"], 0);
  double shallow = 0;
  for (const auto& bar : report["histogram"])
    shallow += bar["overlap_depth"] < 1 << 30 ? std::stod(bar["cells"].get<std::string>()) : 0;
  EXPECT_NEAR(shallow / 6 / std::pow(4, 60), 0.19027896, 1e-8);
  ASSERT_EQ(report["deepest"].size(), 12U);
  EXPECT_THAT(
      must("whorl probe --method 5 --iterations 60 --at " + report["deepest"][7].get<std::string>()).out,
      HasSubstr("1152921504606846976 layers"));
  // The plane has two dimensions, the tiles are conserved, and the sum of L^2 grows by 6 + sqrt(12).
  EXPECT_NEAR(report["multifractal"][4]["f"], 2, 1e-9);
  EXPECT_NEAR(report["multifractal"][4]["alpha"], (std::log(6) - 0.37630283904) / std::log(2), 1e-9);
  EXPECT_NEAR(report["multifractal"][6]["tau"], 0, 1e-9);
  EXPECT_NEAR(report["multifractal"][8]["tau"], std::log2(36 / (6 + std::sqrt(12))), 1e-9);
}

TEST_F(DeepStats, ARangeIsOneTable) {
  must("whorl stats --method 5 --iterations 0..30 --csv >a.csv");
  EXPECT_EQ(
      python(R"(import csv
rows = list(csv.DictReader(open('a.csv')))
print(*(row['visible_tiles'] for row in rows[1:9]), rows[30]['log_layers_basis'])
for row in rows[10::10]: print(round(float(row['skewness']), 5), round(float(row['log_layers_variance']), 6)))"),
      "6 29 119 484 1947 7807 31258 125081 computed\n2.30158 0.775839\n4.92778 1.402692\n9.21421 2.029149\n");
}

TEST_F(DeepStats, InkIsWhatTheRenderShows) {
  ASSERT_EQ(python("from PIL import Image\nimage = Image.new('LA', (300, 200))\nimage.paste((0, 255), (20, "
                   "0, 170, 90))\nimage.save('ink.png')"),
            "");
  for (const std::string method : {"3", "5", "2"}) {
    const std::string pattern = " --prototile ink.png --iterations 2 --method " + method;
    const auto report = stats(pattern);
    double hidden = 0;
    for (const auto& row : report["ink"])
      hidden += row["share"].get<double>() * (1 - std::pow(0.6, row["layers"].get<int>()));
    must("whorl render --overwrite --opacity 0.4 --size 1000x1000 --tile-px 200 -o a.png" + pattern);
    // The image has 100 square units.
    const double darkened = 100 * (1 - std::stod(must("vips avg a.png").out) / 255);
    EXPECT_NEAR(hidden * report["area"].get<double>() / darkened, 1, 0.01) << method;
  }
}

TEST_F(DeepStats, AFreeRuleIsSampledWithinItsError) {
  // These are the pivots of the lattice methods. The first is sampled from its tiles, and the second from its
  // box.
  for (const std::string pattern : {"--method 3 --iterations 5", "--method 5 --iterations 3"}) {
    const auto exact = stats(pattern);
    const auto sampled = stats("--pivot-y 1 " + pattern);
    ASSERT_EQ(sampled["histogram"].size(), exact["histogram"].size());
    const double points = sampled["samples"];
    for (std::size_t at = 0; at < exact["histogram"].size(); ++at) {
      EXPECT_NEAR(std::stod(sampled["histogram"][at]["points"].get<std::string>()),
                  points * std::stod(exact["histogram"][at]["cells"].get<std::string>()) /
                      std::stod(exact["cells"].get<std::string>()),
                  4 * sampled["histogram"][at]["standard_error"].get<double>());
    }
  }
}

TEST_F(DeepStats, AJobNamesItsWindow) {
  const std::string view = "--method 5 --iterations 30 --size 600x400 --tile-px 48 --center 1000000000.3,7";
  must("whorl render -o a.whorl " + view + "; whorl render --snap -o b.whorl " + view);
  const auto report = stats("a.whorl/job.toml");
  EXPECT_EQ(report, stats(view));
  EXPECT_EQ(report, stats("--method 5 --iterations 30 --window " + join(report["window_edges"], ",")));
  EXPECT_EQ(stats("b.whorl"), stats(view + " --snap"));
  EXPECT_GT(stats("a.whorl/job.toml --ink")["ink"][0]["layers"], 0);
  expect_refusal("whorl stats --iterations 3 --background red", 2, "belongs to `whorl render`");
  expect_refusal("whorl stats --iterations 3 --multifractal", 2, "--method 5");
}

}  // namespace
}  // namespace whorl::rotation
