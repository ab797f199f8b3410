#include <cmath>
#include <complex>
#include <numbers>
#include <set>

#include "job/job_file.hpp"
#include "run/request.hpp"
#include "tests/support/images.hpp"
#include "tests/support/workspace.hpp"

namespace whorl::dynamics {
namespace {

// The reference follows the paper's equations in doubles, and shares nothing with the kernel.

using Complex = std::complex<double>;
using Mapping = std::function<Complex(Complex)>;
using Converges = std::function<bool(Complex next, Complex last)>;

Complex equation_9(Complex p) {
  return p - Complex(std::sin(p.real()) * std::cos(p.imag()), std::cos(2 * p.real()) * std::sin(p.imag()));
}

Complex halving(Complex p) {
  return p - Complex(0.5 * p.real(), 0.1 * std::pow(p.imag(), 3) / (1 + p.imag() * p.imag()));
}

Mapping mann(const Mapping& t, Complex alpha) {
  return [=](Complex p) { return (1.0 - alpha) * p + alpha * t(p); };
}

Mapping s_iteration(const Mapping& t, Complex alpha, Complex beta) {
  return [=](Complex p) { return (1.0 - alpha) * t(p) + alpha * t((1.0 - beta) * p + beta * t(p)); };
}

Mapping noor(const Mapping& t, Complex alpha, Complex beta, Complex gamma) {
  return [=](Complex p) {
    const Complex v = (1.0 - gamma) * p + gamma * t(p);
    const Complex u = (1.0 - beta) * p + beta * t(v);
    return (1.0 - alpha) * p + alpha * t(u);
  };
}

bool standard_test(Complex next, Complex last) {
  return std::abs(next - last) < 0.1;
}

/// The share of pixels whose grey is just that of the reference's count.
double agreement(Settings settings, const Mapping& step, const Converges& converges = standard_test) {
  constexpr int side = 96;
  constexpr int most = 20;
  settings.merge(Settings{{"pattern", "dynamics"},
                          {"f", "sin(x)*cos(y)"},
                          {"g", "cos(2*x)*sin(y)"},
                          {"area", "-3,-2,5,6"},
                          {"size", "96x96"},
                          {"steps", "20"},
                          {"samples", "1"},
                          {"colormap", "gray"}});
  const Picture picture = draw(settings);
  int equal = 0;
  std::set<int> counts;
  for (int y = 0; y < side; ++y) {
    for (int x = 0; x < side; ++x) {
      Complex p(-3 + (x + 0.5) * 8 / side, -2 + (y + 0.5) * 8 / side);
      int count = 0;
      for (; count < most && !converges(step(p), p); ++count) p = step(p);
      equal += picture.at(x, y)[1] == 255 * count / most ? 1 : 0;
      counts.insert(count);
    }
  }
  EXPECT_GE(counts.size(), 5U) << "a flat picture shows little";
  return static_cast<double>(equal) / (side * side);
}

TEST(Dynamics, EachIterationMatchesDoubles) {
  EXPECT_GT(agreement({}, equation_9), 0.995);
  EXPECT_GT(agreement({{"iteration", "mann"}, {"alpha", "0.7,0.3"}}, mann(equation_9, {0.7, 0.3})), 0.995);
  EXPECT_GT(agreement({{"iteration", "s"}, {"alpha", "-0.5"}, {"beta", "0.6-0.2i"}},
                      s_iteration(equation_9, -0.5, {0.6, -0.2})),
            0.995);
  EXPECT_GT(agreement({{"iteration", "noor"}, {"alpha", "0.6+0.1i"}, {"beta", "0.3i"}, {"gamma", "0.9"}},
                      noor(equation_9, {0.6, 0.1}, {0, 0.3}, 0.9)),
            0.995);
  EXPECT_LT(agreement({{"iteration", "mann"}, {"alpha", "0.7,-0.3"}}, mann(equation_9, {0.7, 0.3})), 0.7);
}

TEST(Dynamics, AnAffineCombinationMatchesDoubles) {
  const Mapping first = s_iteration(equation_9, 0.4, {0.5, 0.5});
  const Mapping second = mann(halving, 1.2);
  EXPECT_GT(agreement({{"f", "sin(x)*cos(y)\nx/2"},
                       {"g", "cos(2*x)*sin(y)\n0.1*y^3/(1+y^2)"},
                       {"iteration", "s\nmann"},
                       {"alpha", "0.4\n1.2"},
                       {"beta", "0.5,0.5"},
                       {"lambda", "4/3\n-1/3"}},
                      [&](Complex p) { return 4.0 / 3 * first(p) - second(p) / 3.0; }),
            0.995);
}

TEST(Dynamics, EachConvergenceTestMatchesDoubles) {
  const auto of_step = [](const std::function<bool(double, double)>& test) {
    return [=](Complex next, Complex last) {
      return test(std::abs((next - last).real()), std::abs((next - last).imag()));
    };
  };
  const std::vector<std::pair<Settings, Converges>> tests = {
      {{{"test", "pickover"}},
       [](Complex next, Complex last) { return std::abs(std::norm(next) - std::norm(last)) < 0.1; }},
      {{{"test", "fractional"}, {"power", "0.4"}}, of_step([](double x, double y) {
         return std::pow(std::pow(x, 0.4) + std::pow(y, 0.4), 1 / 0.4) < 0.1;
       })},
      {{{"test", "maximum"}, {"weights", "0.5,3"}},
       of_step([](double x, double y) { return std::max(0.5 * x, 3 * y) < 0.1; })},
      {{{"test", "alternative"}, {"weights", "2,3"}, {"epsilon", "0.01,0.03"}},
       of_step([](double x, double y) { return 2 * x < 0.01 || 3 * y < 0.03; })},
      {{{"test", "difference"}, {"weights", "2,3"}, {"power", "1,1.5"}, {"epsilon", "0.02"}},
       of_step([](double x, double y) { return std::abs(2 * x - std::pow(3 * y, 1.5)) < 0.02; })}};
  for (const auto& [settings, converges] : tests)
    EXPECT_GT(agreement(settings, equation_9, converges), 0.995) << settings.at("test");
}

Settings figure(const std::string& name) {
  return read_job_file(source_path("examples/dynamics/figure-" + name + ".toml"), render_options()).as_text();
}

/// The share of pixels within a circle that look like those at the same places after a turn.
double likeness_after_turn(const Picture& picture, double degrees) {
  const double middle = picture.width / 2.0;
  int alike = 0;
  int all = 0;
  for (int y = 0; y < picture.height; y += 3) {
    for (int x = 0; x < picture.width; x += 3) {
      const Complex p(x + 0.5 - middle, y + 0.5 - middle);
      if (std::abs(p) > middle - 1) continue;
      const Complex q = p * std::polar(1.0, degrees * std::numbers::pi / 180) + Complex(middle, middle);
      alike +=
          *picture.at(x, y) == *picture.at(static_cast<int>(q.real()), static_cast<int>(q.imag())) ? 1 : 0;
      ++all;
    }
  }
  return static_cast<double>(alike) / all;
}

TEST(Dynamics, Equation10HasSixFoldSymmetry) {
  const Picture picture = draw(overridden(
      {{"size", "1800x1800"}, {"samples", "1"}, {"area", "-8,-8,8,8"}, {"colormap", "gray"}}, figure("1b")));
  // The rest are pixels at a band's edge, which a turned pixel misses by up to its width.
  for (const int degrees : {60, 120, 240, 300}) EXPECT_GT(likeness_after_turn(picture, degrees), 0.93);
  EXPECT_EQ(likeness_after_turn(picture, 180), 1);
  for (const int degrees : {30, 45, 90}) EXPECT_LT(likeness_after_turn(picture, degrees), 0.5);
}

TEST(Dynamics, SamplesAreAveraged) {
  const Settings job = {{"pattern", "dynamics"}, {"colormap", "red,#08f,white"}, {"steps", "12"}};
  const Picture fine = draw(overridden({{"size", "120x90"}, {"samples", "1"}}, job));
  const Picture coarse = draw(overridden({{"size", "40x30"}, {"samples", "3"}}, job));
  Picture averaged = Picture::blank(40, 30, false);
  for (int pixel = 0; pixel < 40 * 30; ++pixel) {
    Rgba sum;
    for (int at = 0; at < 9; ++at) sum += fine.colour_at(pixel % 40 * 3 + at % 3, pixel / 40 * 3 + at / 3);
    averaged.set(pixel % 40, pixel / 40, sum * (1.0F / 9));
  }
  EXPECT_LE(largest_difference(coarse, averaged), 1.01);
}

using DynamicsCommand = Workspace;

TEST_F(DynamicsCommand, EveryPanelOfThePaperIsAJob) {
  EXPECT_EQ(
      must("for job in $SOURCE/examples/dynamics/figure-*.toml; do grep -v ^output $job >job; "
           "whorl render job --save-job $(basename $job); done; md5sum *.toml | cut -c1-32 | sort -u | wc -l")
          .out,
      "25\n");
  must(
      "whorl render $SOURCE/examples/dynamics/figure-6d.toml --size 64x64 -o a.png;"
      "whorl render figure-6d.toml --size 64x64 -o b.png; cmp a.png b.png");
}

TEST_F(DynamicsCommand, RanksAndStoresGiveTheSamePixels) {
  const std::string job =
      "whorl render --pattern dynamics --f '-sin(x)*y/4' --g 'cos(x*y)' --area -4,-3,4,3 --samples 2 --size "
      "700x500 ";
  must(job + "-o a.png; $MPIRUN -n 2 " + job +
       "--shard-pixels 50000 -o b.whorl; whorl-stitch b.whorl -o b.png; cmp a.png b.png");
}

TEST_F(DynamicsCommand, BadParametersAreRefused) {
  for (const auto& [options, words] :
       Settings{{"--f x", "give both --f and --g"},
                {"--f 'sin(z)' --g y", "unknown name 'z'"},
                {"--steps 0", "from 1 to 10000"},
                {"--samples 17", "from 1 to 16"},
                {"--epsilon 0", "--epsilon is '0'"},
                {"--epsilon 1,2", "only the alternative test"},
                {"--area 1,1,1,5", "--area"},
                {"--iteration ishikawa", "use picard, mann, s or noor"},
                {"--alpha 2", "--alpha does not work with --iteration picard"},
                {"--iteration mann --alpha 1/n", "for n = 0"},
                {"--iteration mann --iteration s --lambda 0.5 --lambda 0.6", "sums to 1.1"},
                {"--iteration mann --iteration s --alpha 1 --alpha 2 --alpha 3", "one for every term"},
                {"--weights 2", "does not work with the standard test"},
                {"--colormap viridus", "viridis"},
                {"--colormap red@0.5,blue@0.2", "--colormap"},
                {"--method 5", "does not work with --pattern dynamics"}}) {
    expect_refusal("whorl render --pattern dynamics -o a.png " + options, 2, words);
  }
}

}  // namespace
}  // namespace whorl::dynamics
