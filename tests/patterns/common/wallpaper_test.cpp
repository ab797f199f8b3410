#include "patterns/common/wallpaper.hpp"

#include "run/render.hpp"
#include "tests/support/images.hpp"
#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

class Wallpapers : public Workspace {
 protected:
  /// Draws one repeat of each. Its pixels must have that group's symmetries, and no larger one's.
  void expect_groups(const std::vector<std::string>& groups, OptionValues job) {
    std::string files;
    std::string expected;
    for (const std::string& group : groups) {
      job.set("symmetry", group);
      job.set("size", group[1] == '3' || group[1] == '6' ? "627x362" : "300x300");
      job.set("output", path(group + ".png").string());
      SoloTeam team;
      render_job({}, team, job);
      files += " " + group + ".png";
      expected += group + " True\n";
    }
    EXPECT_EQ(must(WHORL_PYTHON " $SOURCE/tests/patterns/common/check_wallpaper.py" + files).out, expected);
  }

  void expect_every_group(const Settings& job) {
    const std::vector<std::string>& names = symmetry_option().type.choices;
    ASSERT_EQ(names.size(), 18U);
    expect_groups({names.begin() + 1, names.end()}, job);
  }
};

TEST_F(Wallpapers, AFillHasEachGroupAndNoLargerOne) {
  expect_every_group({{"pattern", "fill"},
                      {"shape", "circle,star"},
                      {"letters", "F"},
                      {"motif", source_path("examples/pictures/leaf.png")},
                      {"count", "200"}});
}

TEST_F(Wallpapers, AFoundSystemHasEachGroupAndNoLargerOne) {
  expect_every_group({{"pattern", "dynamics"}, {"samples", "1"}, {"seed", "3"}});
}

TEST_F(Wallpapers, AnyOtherSystemIsMadeSymmetric) {
  const Settings dynamics = {{"pattern", "dynamics"}, {"samples", "1"}};
  expect_groups({"p4g"}, overridden({{"f", "x*cos(y)/4"}, {"g", "sin(x+y)/3"}}, dynamics));
  expect_groups({"p6m"},
                overridden({{"iteration", "mann"}, {"alpha", "0.5+0.3i"}, {"test", "maximum"}}, dynamics));
}

TEST_F(Wallpapers, TheDefaultViewIsOneRepeatAndALargerOneTiles) {
  EXPECT_EQ(plan_pattern({{"pattern", "fill"}, {"symmetry", "p6"}}).job.shape.size, (PixelSize{2340, 1351}));
  must(
      "whorl render --pattern fill --symmetry pgg --count 300 --size 300x200 -o fill.png --save-job "
      "fill.toml\n"
      "whorl render fill.toml --area -1,0,1,1.3333333333333333 --size 600x400 -o fill-4.png\n"
      "whorl render --pattern dynamics --symmetry p4 --size 200x200 -o dynamics.png --save-job "
      "dynamics.toml\n"
      "whorl render dynamics.toml --area 6283185.307179586,0,6283197.873550201,12.566370614359172 --size "
      "400x400 -o dynamics-4.png");
  EXPECT_EQ(
      python("for name in 'fill', 'dynamics':\n"
             "  one, four = (np.asarray(Image.open(name + end)).astype(int) for end in ('.png', '-4.png'))\n"
             "  print(abs(np.tile(one, (2, 2, 1)) - four).mean() < 0.05)"),
      "True\nTrue\n");
  EXPECT_THAT(text_in(path("dynamics.toml")), testing::ContainsRegex("f = .*sin"));
}

TEST(FoundSystems, AreSymmetricThemselvesAndDifferBySeed) {
  std::set<std::string> formulas;
  for (const std::string group : {"p1", "pg", "p4g", "p3m1", "p6m"}) {
    for (const std::string seed : {"1", "2", "3"}) {
      const Plan plan = plan_pattern({{"pattern", "dynamics"}, {"symmetry", group}, {"seed", seed}});
      EXPECT_THAT(plan.notes, testing::IsEmpty()) << group;
      formulas.insert(plan.job.settings.at("f"));
    }
  }
  EXPECT_EQ(formulas.size(), 15U);
}

}  // namespace
}  // namespace whorl
