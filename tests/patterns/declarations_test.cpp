#include "base/random.hpp"
#include "base/text.hpp"
#include "job/job_file.hpp"
#include "run/request.hpp"
#include "tests/support/images.hpp"
#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

/// A value for an option, and the other settings that it needs in order to count.
struct Trial {
  std::string value;
  Settings context{};
};

class Declarations : public Workspace {
 protected:
  Declarations() {
    must(
        "whorl render --opacity 0 --background '#204080' --size 64x64 -o flat.png\n"
        "whorl render --pattern tiles --colors 2 --patch 32 --save-tiles atlas.png\n"
        "whorl render --pattern scatter --colors 2 --points 32 --save-tiles set.csv");
  }

  /// Flags, choices and numbers need no entry here, unless they need a context.
  [[nodiscard]] Trial trial_for(const Family& family, const AnyOption& option) const {
    const std::string picture = data_path("5-way.png");
    const Settings noor = {{"iteration", "noor"}};
    const std::map<std::string, Trial> known = {{"size", {"50x40"}},
                                                {"dpi", {"150"}},
                                                {"bleed", {"1mm"}},
                                                {"background", {"red"}},
                                                {"tile-px", {"33"}},
                                                {"tile-size", {"5mm"}},
                                                {"center", {"3,4"}},
                                                {"at-tile", {"77"}},
                                                {"area", {"0,0,0.5,0.5"}},
                                                {"density", {"20"}},
                                                {"prototile", {picture}},
                                                {"offset", {"0.5,0"}},
                                                {"rotate", {"30"}},
                                                {"cut-out", {"true", {{"method", "5"}}}},
                                                {"hard-edges", {"true", {{"method", "5"}}}},
                                                {"stack", {"once", {{"method", "5"}}}},
                                                {"repeat", {"straight"}},
                                                {"shift", {"0.2,0"}},
                                                {"picture-scale", {"0.5"}},
                                                {"iterations", {"2"}},
                                                {"depth-range", {"2:7", {{"show", "depth"}}}},
                                                {"pivot-x", {"3^l"}},
                                                {"pivot-y", {"2"}},
                                                {"f", {"y", {{"f", "x"}, {"g", "y"}}}},
                                                {"g", {"x", {{"f", "x"}, {"g", "y"}}}},
                                                {"alpha", {"0.1", noor}},
                                                {"beta", {"0.1", noor}},
                                                {"gamma", {"0.1", noor}},
                                                {"lambda", {"0.2\n0.8", {{"iteration", "s\nmann"}}}},
                                                {"epsilon", {"0.3"}},
                                                {"weights", {"2,3", {{"test", "maximum"}}}},
                                                {"power", {"0.3", {{"test", "fractional"}}}},
                                                {"colormap", {"magma"}},
                                                {"palette", {"magma"}},
                                                {"photo", {picture}},
                                                {"atlas", {path("atlas.png")}},
                                                {"tiling", {"wang"}},
                                                {"layout", {"indexed", {{"atlas", path("atlas.png")}}}},
                                                {"keep-shading", {"true", {{"photo", picture}}}},
                                                {"wrap", {"3x2"}},
                                                {"shape", {"star\nring"}},
                                                {"motif", {picture + "\n" + picture}},
                                                {"orientation", {"10..20"}},
                                                {"motif-size", {"0.5"}},
                                                {"aspect", {"2"}},
                                                {"tile-set", {path("set.csv")}},
                                                {"ink", {"red"}},
                                                {"stencil", {picture}},
                                                {"stencil-by", {"alpha", {{"stencil", picture}}}},
                                                {"proportions", {"5:1"}},
                                                {"construction", {"rotation", {{"tiling", "ammann"}}}},
                                                {"stroke-length", {"5", {{"hatch", "true"}}}},
                                                {"stroke-angle", {"5", {{"hatch", "true"}}}},
                                                {"slice", {"0.1", {{"dimensions", "3"}}}},
                                                {"variants", {"5", {{"shape", "superformula"}}}},
                                                {"text", {"Two words\nOne"}},
                                                {"letters", {"A,b"}},
                                                {"font", {WHORL_FONT, {{"letters", "a"}}}},
                                                {"gap", {"1mm"}},
                                                {"share", {"0.5"}}};
    if (option.name == "keep-shading" && !has_option(family.options, "photo"))
      return {"true", {{"blend", "true"}}};
    if (option.name == "recolor") return {"#204080=red", {{family.picture_option, path("flat.png")}}};
    if (known.contains(option.name)) return known.at(option.name);
    if (option.is_flag()) return {"true"};
    if (!option.type.choices.empty()) return {option.type.choices[1]};
    if (option.type.kind == AnyValueType::Kind::text || option.is_path())
      ADD_FAILURE() << "give --" << option.name << " a trial";
    return {fmt::format("{}", static_cast<double>(option.type.least))};
  }

  /// A few of the family's options, with any values that their declarations allow. It may not be valid.
  [[nodiscard]] Settings any_job(const Family& family, Random& random) const {
    Settings job = {{"pattern", family.name},
                    {"size", fmt::format("{}x{}", 130 + random.below(90), 70 + random.below(90))}};
    const Options options = without(family.options + canvas_options(), {size_option, dpi_option});
    for (int count = 0; count < 5; ++count) {
      const AnyOption& option = options[random.below(std::ssize(options))];
      const AnyValueType& type = option.type;
      Trial trial = trial_for(family, option);
      // The far end of a wide range would only be slow.
      const auto number =
          static_cast<double>(type.least + random.unit() * std::min(type.most - type.least, 40.0L));
      if (type.kind == AnyValueType::Kind::choice)
        trial.value = type.choices[random.below(std::ssize(type.choices))];
      if (type.kind == AnyValueType::Kind::integer) trial.value = std::to_string(std::llround(number));
      if (type.kind == AnyValueType::Kind::number) trial.value = fmt::format("{}", number);
      job.merge(trial.context);
      job[option.name] = trial.value;
    }
    return job;
  }

  /// Saves a job as --save-job does, and reads the file.
  OptionValues saved_and_read(const Settings& settings) {
    write_side_files(
        {}, saved_job_files(path("job.toml"), IfExists::replace, plan_pattern(settings).job, settings));
    return read_job_file(path("job.toml"), render_options());
  }
};

TEST_F(Declarations, EveryOptionThatDecidesPixelsChangesTheIdentityAndIsSaved) {
  for (const Family& family : families()) {
    for (const AnyOption& option : family.options + canvas_options()) {
      SCOPED_TRACE(family.name + " --" + option.name);
      EXPECT_THAT(option.role, testing::AnyOf(Role::pixels, Role::view, Role::input));
      const Trial trial = trial_for(family, option);
      Settings before = trial.context;
      before.insert({{"pattern", family.name}, {"size", "600x400"}});
      if (family.name == "dynamics" && option.name == "seed") before["symmetry"] = "p4";
      Settings after = before;
      after[option.name] = trial.value;
      if (family.name == "substitution" && option.name == "method") {
        EXPECT_THAT(error_of([&] { plan_pattern(after); }), HasSubstr("only 3-way"));
        continue;
      }
      const Plan plan = plan_pattern(after);
      EXPECT_NE(plan.job.identity(), plan_pattern(before).job.identity());
      EXPECT_THAT(plan.warnings, testing::Each(Not(HasSubstr("no effect"))));
      EXPECT_EQ(plan_pattern(saved_and_read(after)).job.identity(), plan.job.identity());
    }
  }
}

class AnyValidJob : public Declarations, public testing::WithParamInterface<std::string> {};

TEST_P(AnyValidJob, IsTheSameAsImageStoreCropAndSavedJobOnAnyRanksAndEncoder) {
  const Family& family = family_of({{"pattern", GetParam()}});
  Random random{std::ssize(family.name),
                testing::UnitTest::GetInstance()->random_seed() * (GTEST_FLAG_GET(shuffle) ? 1 : 0)};
  int drawn = 0;
  for (int attempt = 0; drawn < 2 && attempt < 200; ++attempt) {
    Settings job = any_job(family, random);
    job.erase("depth");
    const std::string render = "whorl render --overwrite" + OptionValues(job).as_flags(render_options());
    SCOPED_TRACE(render);
    const Outcome first = run(render + " --encoder host --save-job job.toml -o image.png");
    // The example of a tile set is flat, and so not valid for a solid.
    if (first.exit_code == static_cast<int>(Fault::usage) ||
        first.err.find("no column 'cube'") != std::string::npos)
      continue;
    ASSERT_EQ(first.exit_code, 0) << first.err;
    ++drawn;
    must(fmt::format(
        "whorl render job.toml --overwrite --encoder device -o saved.png; same_pixels image.png saved.png\n"
        "$MPIRUN -n 2 {0} --shard-pixels 1 -o store.whorl\n"
        "whorl-stitch store.whorl --overwrite -o stitched.png; same_pixels image.png stitched.png\n"
        "{0} --crop 37,21,61,43 -o crop.png\n"
        "whorl-stitch store.whorl --crop 37,21,61,43 --overwrite -o part.png; same_pixels crop.png part.png",
        render));
  }
  EXPECT_EQ(drawn, 2);
}

INSTANTIATE_TEST_SUITE_P(Families, AnyValidJob, testing::ValuesIn(pattern_option().type.choices),
                         [](const auto& each) { return each.param; });

TEST_F(Declarations, EveryMotionChangesAFramesIdentityAndIsSaved) {
  const Settings plain = {{"frames", "4"}, {"size", "60x40"}, {"sweep", "opacity=0.5..0.9"}};
  const Settings values = {{"frames", "5"},
                           {"move", "1,0"},
                           {"turn", "90"},
                           {"sweep", "opacity=0.5..0.7"},
                           {"zoom", "9..20"},
                           {"easing", "smooth"},
                           {"there-and-back", "true"},
                           {"fps", "12"},
                           {"codec", "prores"}};
  const auto identity = [](const OptionValues& values) {
    return FramePlanner(values, {}, {}).plan({}, 2).job.identity();
  };
  for (const AnyOption& option : motion_options()) {
    const Settings moving = overridden({{option.name, values.at(option.name)}}, plain);
    // These two are the film's, and change no frame.
    EXPECT_EQ(identity(moving) == identity(plain), option.name == "fps" || option.name == "codec")
        << option.name;
    EXPECT_TRUE(OptionValues(saved_and_read(moving)).has(option)) << option.name;
    EXPECT_EQ(identity(saved_and_read(moving)), identity(moving)) << option.name;
  }
}

TEST_F(Declarations, NoOtherOptionReachesTheIdentity) {
  const Settings usual = plan_pattern({}).job.identity();
  for (const AnyOption& option : without(render_options(), pattern_options() + motion_options())) {
    EXPECT_THAT(option.role, testing::AnyOf(Role::output, Role::run)) << option.name;
    EXPECT_EQ(plan_pattern({{option.name, "1"}}).job.identity(), usual) << option.name;
  }
}

// One command line and one job file serve all families.
TEST_F(Declarations, FamiliesAgreeOnHowASharedOptionIsWritten) {
  for (const Family& family : families()) {
    for (const AnyOption& option : family.options + family.motion + family.exports) {
      const AnyOption& first = find_option(render_options(), option.name);
      const auto spelling = [](const AnyOption& each) {
        return std::tuple(each.is_flag(), each.is_path(), each.is_list, each.role, each.stands_for);
      };
      EXPECT_TRUE(spelling(option) == spelling(first)) << family.name << " --" << option.name;
    }
  }
}

TEST_F(Declarations, AnOptionThatIsNeverReadGetsAWarning) {
  EXPECT_THAT(plan_pattern({{"pattern", "fill"}, {"region", "circle"}, {"proportions", "2:1"}}).warnings,
              testing::ElementsAre("--proportions has no effect with these other options"));
}

}  // namespace

}  // namespace whorl
