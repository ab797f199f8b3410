#include <fmt/format.h>

#include <numbers>

#include "base/bytes.hpp"
#include "patterns/fill/placer.hpp"
#include "store/store.hpp"
#include "tests/support/images.hpp"
#include "tests/support/workspace.hpp"

namespace whorl::fill {
namespace {

TEST(AreaRule, FollowsTheZetaFunction) {
  EXPECT_NEAR(hurwitz_zeta(2, 1), std::numbers::pi * std::numbers::pi / 6, 1e-14);
  EXPECT_NEAR(hurwitz_zeta(1.5, 1), 2.612375348685488, 1e-13);
  EXPECT_NEAR(hurwitz_zeta(1.5, 0.5), (std::sqrt(8) - 1) * 2.612375348685488, 1e-13);
  const AreaRule rule(1.32, 2.5);
  double sum = 0;
  for (int motif = 0; motif < 1000; ++motif) sum += rule.share_of(motif);
  EXPECT_NEAR(rule.filled_by(1000), sum, 1e-13);
  EXPECT_EQ(rule.count_for(sum - 1e-9, 5000), 1000);
}

/// Plain trials over the whole square, as the slides have them.
std::vector<Landing> plainly_placed(const FillSpec& spec) {
  Random random{spec.seed, 99};
  std::vector<Landing> landings;
  while (std::ssize(landings) < spec.count) {
    const double radius =
        std::sqrt(spec.rule.share_of(static_cast<double>(landings.size())) / std::numbers::pi);
    const Point centre = Point{radius, radius} + Point{random.unit(), random.unit()} * (1 - 2 * radius);
    if (std::all_of(landings.begin(), landings.end(), [&](const Landing& other) {
          return length(other.centre - centre) > other.radius + radius;
        }))
      landings.push_back({centre, radius});
  }
  return landings;
}

TEST(Fill, PlacesAreAsRandomAsPlainTrials) {
  OptionReader options(OptionValues{});
  std::vector<std::string> notes;
  FillSpec spec{read_ground(options, notes), {Figure::ring(0)}, Spread("0", "", 0, 1), {1.35, 6}, 150};
  // How far each motif lands from its nearest neighbour in radii, and from the middle.
  const auto measure = [&](const auto& place) {
    std::array<double, 2> means{};
    for (spec.seed = 0; spec.seed < 60; ++spec.seed) {
      const std::vector<Landing> landings = place();
      for (std::size_t at = 50; at < landings.size(); ++at) {
        double gap = 1;
        for (std::size_t other = 0; other < at; ++other)
          gap = std::min(gap, length(landings[other].centre - landings[at].centre) - landings[other].radius);
        means[0] += (gap / landings[at].radius - 1) / 6000;
        means[1] += length(landings[at].centre - Point{0.5, 0.5}) / 6000;
      }
    }
    return means;
  };
  const auto plain = measure([&] { return plainly_placed(spec); });
  Progress silent(Context{});
  const auto indexed = measure([&] { return place_motifs(spec, 1 << 30, silent).all; });
  EXPECT_NEAR(indexed[0], plain[0], 0.07 * plain[0]);
  EXPECT_NEAR(indexed[1], plain[1], 0.03 * plain[1]);
}

class FillCommand : public Workspace {
 protected:
  /// By Shapely: how many pairs meet, how many motifs leave the region, and the share that they fill.
  /// `shapes` is a Python list of the motifs in the unit circle, and `region` is 1000 pixels wide.
  [[nodiscard]] std::tuple<int, int, double> survey(const std::string& options, const std::string& shapes,
                                                    const std::string& region,
                                                    bool is_periodic = false) const {
    must("whorl render --pattern fill --size 1000x1000 --overwrite --save-points a.csv " + options);
    std::istringstream out(python(fmt::format(
        "import warnings; warnings.simplefilter('ignore')\n"
        "from shapely import affinity, geometry, strtree\n"
        "from shapely.geometry import Polygon, box\n"
        "disc = lambda r: geometry.Point(0, 0).buffer(r, 64)\n"
        "star = Polygon([(np.sin(k * np.pi / 5) / (1 + k % 2), -np.cos(k * np.pi / 5) / (1 + k % 2)) for k "
        "in range(10)])\n"
        "shapes, region = {}, {}\n"
        "rows = np.loadtxt('a.csv', delimiter=',', skiprows=1, usecols=(0, 1, 2, 3, 5), comments=None)\n"
        "own = [affinity.affine_transform(shapes[int(m)], (z.real, -z.imag, z.imag, z.real, x, y))\n"
        "       for x, y, r, d, m in rows for z in [r * np.exp(1j * np.radians(d))]]\n"
        "shifts = {}\n"
        "every = [affinity.translate(s, x, y) if x or y else s for s in own for x in shifts for y in "
        "shifts]\n"
        "tree = strtree.STRtree(every)\n"
        // From version 2 on, Shapely finds indices and not shapes.
        "near = lambda s: [every[t] if isinstance(t, np.integer) else t for t in tree.query(s)]\n"
        "print(sum(s.intersects(t) for s in own for t in near(s)) - len(own),\n"
        "      sum(not region.contains(s) for s in own), sum(s.area for s in own) / region.area)",
        shapes, region, is_periodic ? "[-1000, 0, 1000]" : "[0]")));
    std::tuple<int, int, double> result{-1, -1, 0};
    out >> std::get<0>(result) >> std::get<1>(result) >> std::get<2>(result);
    EXPECT_TRUE(out) << out.str();
    return result;
  }

  /// Overlaps and parts outside the image would lower it.
  [[nodiscard]] double inked_share(const std::string& options) const {
    must("whorl render --pattern fill --background none --overwrite -o a.png " + options);
    return mean_colour(load_picture(path("a.png")))[3] / 255;
  }
};

auto is_clean_fill(double c, double n, std::int64_t count) {
  return testing::FieldsAre(0, 0, testing::DoubleNear(AreaRule(c, n).filled_by(count), 2e-4));
}

TEST_F(FillCommand, CirclesTouchNothingAndFillTheFormulasShare) {
  EXPECT_THAT(survey("--region circle --c 1.4 --n 2.5 --count 2500", "[disc(1)]",
                     "geometry.Point(500, 500).buffer(500.001, 2048)"),
              is_clean_fill(1.4, 2.5, 2500));
  EXPECT_NEAR(inked_share("--size 900x600 --c 1.3 --n 2 --count 20000"), AreaRule(1.3, 2).filled_by(20000),
              0.004);
}

TEST_F(FillCommand, SoDoHollowAndConcaveShapes) {
  EXPECT_THAT(
      survey("--shape ring:0.7,star,star:0.6,circle --orientation random --c 1.2 --n 5 --count 1200",
             "[disc(1) - disc(0.7001), star, star - affinity.scale(star, 0.6, 0.6, origin=(0, 0)), disc(1)]",
             "box(0, 0, 1000, 1000)"),
      is_clean_fill(1.2, 5, 1200));
  EXPECT_EQ(python("x, y, r, m = np.loadtxt('a.csv', delimiter=',', skiprows=1, usecols=(0, 1, 2, 5), "
                   "comments=None).T\n"
                   "big = np.argmax(r * (m == 0)); print((np.hypot(x - x[big], y - y[big]) < 0.7 * "
                   "r[big]).sum() > 10)"),
            "True\n");
}

TEST_F(FillCommand, APeriodicFillRunsOverItsEdges) {
  const std::string options = "--region periodic --shape star --orientation 0,36 --c 1.2 --n 3 --count 500";
  const auto [meeting, leaving, share] = survey(options, "[star]", "box(0, 0, 1000, 1000)", true);
  EXPECT_EQ(meeting, 0);
  EXPECT_GT(leaving, 10);
  EXPECT_NEAR(share, AreaRule(1.2, 3).filled_by(500), 1e-6);
  EXPECT_NEAR(inked_share(options + " --area 0.3,-7.6,2.3,-5.6 --size 800x800"), share, 0.001);
  EXPECT_EQ(python("a = np.asarray(Image.open('a.png'))[..., 3].astype(int)\n"
                   "print(abs(a - np.roll(a, (400, 400), (0, 1))).max() <= 1)"),
            "True\n");
}

TEST_F(FillCommand, AStencilsHolesStayEmptyAndItsIslandsFill) {
  EXPECT_EQ(
      python(
          "a = np.zeros((1000, 1000), np.uint8)\n"
          "a[50:950, 50:950] = 255; a[250:750, 250:750] = 0; a[400:600, 400:600] = 255; a[100:104, 100:104] "
          "= 0\n"
          "Image.fromarray(np.dstack([a * 0, a])).save('frame.png'); Image.fromarray(~a).save('drawn.png')"),
      "");
  // Tracing cuts each corner by half a pixel.
  const std::string region =
      "(box(50, 50, 950, 950) - box(250, 250, 750, 750) - box(100, 100, 104, 104) | box(400, 400, 600, 600))";
  const auto [meeting, leaving, share] =
      survey("--stencil frame.png --shape square --c 1.25 --n 12 --count 900",
             "[box(*[-0.5 ** 0.5] * 2, *[0.5 ** 0.5] * 2)]", region + ".buffer(0.6)");
  EXPECT_EQ(meeting + leaving, 0);
  EXPECT_NEAR(share, AreaRule(1.25, 12).filled_by(900), 0.006);
  must(
      "whorl render --pattern fill --stencil frame.png --size 500x500 -o a.png;"
      "whorl render --pattern fill --stencil drawn.png --size 500x500 -o b.png; same_pixels a.png b.png");
  EXPECT_EQ(python("a = np.asarray(Image.open('a.png')); print(a[205:295, 205:295].mean() < 200, a[130:195, "
                   "130:370].min())"),
            "True 255\n");
}

TEST_F(FillCommand, PicturesWithHolesAndSeveralPartsDoNotOverlap) {
  EXPECT_EQ(
      python("y, x = np.mgrid[:600, :900]\n"
             "inside = (abs(np.hypot(x - 300, y - 300) - 210) < 80) | (np.hypot(x - 750, y - 150) < 110)\n"
             "Image.fromarray(np.dstack([x % 256, y % 256, x * 0, inside * "
             "255]).astype(np.uint8)).save('o.png')"),
      "");
  EXPECT_NEAR(
      inked_share(
          "--motif o.png --shape triangle --orientation random --c 1.2 --n 6 --count 800 --size 1500x1500"),
      AreaRule(1.2, 6).filled_by(800), 0.001);
}

TEST_F(FillCommand, TheStoreKeepsThePlacementForRanksAndResumes) {
  const std::string job = "whorl render --pattern fill --shape circle,square --count 900 --size 900x700 ";
  must(job + "-o a.png;" + job + "--seed 2 -o other.png;" + job + "--seed 2 -o other.whorl; $MPIRUN -n 2 " +
       job +
       "--shard-pixels 90000 -o b.whorl; whorl-stitch b.whorl -o b.png; cmp a.png b.png; rm b.whorl/shards/* "
       "b.whorl/index.h5");
  // As if another machine had placed the motifs otherwise.
  must("cp other.whorl/placements.csv b.whorl");
  Manifest manifest = open_store(path("b.whorl")).manifest;
  manifest.files["placements.csv"] = digest_of(bytes_of(text_in(path("b.whorl/placements.csv"))));
  write("b.whorl/store.json", format_manifest(manifest));
  must("$MPIRUN -n 2 " + job + "-o b.whorl; whorl-stitch b.whorl -o c.png");
  EXPECT_EQ(
      python("a, c, o = (np.asarray(Image.open(name + '.png')).min(2) for name in ('a', 'c', 'other'))\n"
             "print(((c == 255) != (o == 255)).mean() < 0.001, ((c == 255) != (a == 255)).mean() > 0.05)"),
      "True True\n");
  must("rm b.whorl/placements.csv");
  expect_refusal(job + "--quiet -o b.whorl", 1, "cannot be made again as it was");
}

TEST_F(FillCommand, AHaltNamesTheMotifAndAdviceThatWorks) {
  const std::string job = "whorl render --pattern fill --quiet --count 400 -o a.whorl --size 99x99 ";
  expect_refusal(job + "--c 1.4 --n 0.1", 2, "halted at motif 0 of 400");
  const std::string message = run(job + "--c 1.58 --n 2").err;
  EXPECT_THAT(message,
              testing::ContainsRegex("halted at motif [1-9][0-9]* of 400.* with --c 1.* the first 400 fit"));
  must(job + "--n 2 " + message.substr(message.find("--c "), 8));
}

TEST_F(FillCommand, AHaltOnTheWayToAShareAdvisesWhatReachesIt) {
  const std::string job = "whorl render --pattern fill --size 99x99 --overwrite -o a.png ";
  const std::string message = run(job + "--share 0.9 --c 1.58 --n 2").err;
  const std::string advice = message.substr(message.find("halted"));
  EXPECT_THAT(advice, testing::AllOf(HasSubstr("the share 0.9 is reached"), Not(HasSubstr("--count"))));
  EXPECT_THAT(message, Not(HasSubstr("motifs fill")));
  EXPECT_THAT(must(job + "--share 0.9 --n 2 " + advice.substr(advice.find("--c "), 8)).err,
              HasSubstr("motifs fill 90.0%"));
  must(job + "--c 1.58 --n 2 " + advice.substr(advice.find("--share")));
}

TEST_F(FillCommand, AWordAtTheDefaultsFinishesAndSoDoesItsSavedJob) {
  const std::string notes =
      must("whorl render --pattern fill --text Love --count 100 --size 99x99 --save-job a.toml -o a.png").err;
  EXPECT_THAT(notes, testing::AllOf(HasSubstr("so the fill takes --c 1.0"), HasSubstr("100 motifs fill")));
  must("whorl render a.toml -o b.png; same_pixels a.png b.png");
}

TEST(Fill, TellsHowFarThePlacingIs) {
  std::vector<double> shares;
  const Context listening{.reporter = share_reporter([&](double share) { shares.push_back(share); })};
  plan_pattern({{"pattern", "fill"}, {"count", "77"}}).job.groundwork->result(listening);
  ASSERT_GE(shares.size(), 77U);
  EXPECT_EQ(shares.back(), 1);
}

TEST_F(FillCommand, MotifsSitOnMirrorsAndCentresAndNeverTouchTheirImages) {
  // The last shapes are the first ones' mirror images.
  const std::string wedge = "Polygon(np.array([(-2, -1), (2, -1), (-2, 1)]) / 5 ** 0.5)";
  const std::string shapes = fmt::format(
      "[disc(0.999), star, {0}, disc(0.999), affinity.scale(star, 1, -1, origin=(0, 0)), "
      "affinity.scale({0}, 1, -1, origin=(0, 0))]",
      wedge);
  for (const std::string group : {"p4m", "p4g", "cmm", "pg"}) {
    const auto [meetings, outside, share] = survey(
        "--shape circle,star --shape '0,0 4,0 0,2' --orientation random --c 1.2 --n 9 --count 150 "
        "--symmetry " +
            group,
        shapes, "box(0, 0, 1000, 1000)", true);
    EXPECT_EQ(meetings, 0) << group;
    EXPECT_NEAR(share, AreaRule(1.2, 9).filled_by(150), 0.02) << group;
  }
  // A lane would leave a mirror nearly bare.
  must(
      "whorl render --pattern fill --symmetry p4m --shape circle,star --background none --size 800x800 -o "
      "a.png");
  EXPECT_EQ(python("a = np.asarray(Image.open('a.png'))[..., 3]\n"
                   "print(min(a[0].mean() + a[400].mean(), 2 * a.diagonal().mean()) > 1.6 * a.mean())"),
            "True\n");
}

TEST_F(FillCommand, BadParametersAreRefused) {
  EXPECT_EQ(python("Image.new('RGBA', (9, 9)).save('clear.png')\n"
                   "Image.fromarray(np.random.default_rng(1).integers(0, 256, (900, 900, 4), "
                   "np.uint8)).save('noise.png')"),
            "");
  for (const auto& [options, words] :
       Settings{{"--c 1", "from 1.001 to 3"},
                {"--n 0", "--n is '0'"},
                {"--count 3000000", "from 1 to 2000000"},
                {"--share 0.99 --c 1.1", "takes more than"},
                {"--share 0.5 --count 9", "with --share"},
                {"--region oval", "use rectangle, circle, periodic, box or sphere"},
                {"--region sphere", "needs --dimensions 3"},
                {"--symmetry p5", "unknown symmetry"},
                {"--symmetry p4 --region circle", "with --symmetry"},
                {"--dimensions 3 --shape star", "use sphere, cube, torus"},
                {"--dimensions 3 --symmetry p4", "with --dimensions 3"},
                {"--save-mesh a.glb", "does not work with this pattern"},
                {"--region clear.png", "with --stencil"},
                {"--stencil clear.png", "is blank"},
                {"--stencil noise.png", "too intricate"},
                {"--proportions 0:1", "WIDTH:HEIGHT"},
                {"--region periodic --area 0,0,900,900", "may hold 4"},
                {"--area 0,0,1e-9,1e-9", "show a larger --area"}}) {
    expect_refusal("whorl render --pattern fill -o a.png " + options, 2, words);
  }
}

}  // namespace
}  // namespace whorl::fill
