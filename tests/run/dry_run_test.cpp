#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

class DryRun : public Workspace {
 protected:
  [[nodiscard]] nlohmann::json plan_of(const std::string& command) const {
    return nlohmann::json::parse(must(command + " --dry-run --json").out);
  }
  [[nodiscard]] double total(const std::string& format) const {
    return std::stod(
        must("find out -type f -printf '" + format + "\\n' | awk '{ sum += $1 } END { print sum + 0 }'").out);
  }
};

TEST_F(DryRun, ForeseesTheBytesAndTheFilesOfEveryOutput) {
  const std::string render =
      "whorl render --prototile $SOURCE/examples/pictures/sunset.jpg --method 5 --size 3000x2100 --tile-px "
      "250 ";
  must(render + "--depth -o a.whorl");
  for (const std::string& command : std::vector<std::string>{
           render + "--depth -o out/x.whorl", render + "--depth -o out/x.zarr", render + "-o out/x.png",
           render + "--vector -o out/x.pdf", render + "--snap --pyramid -o out/x.tif",
           render + "--snap -o out/x.html", "whorl-stitch a.whorl -o out/x.h5",
           "whorl-stitch a.whorl -o out/x.dzi", "whorl-stitch a.whorl --scale 0.23 -o out/x.png",
           "whorl-stitch a.whorl --pyramid -o out/x.tif", "whorl-stitch a.whorl -o out/x.jpg",
           "whorl-stitch a.whorl --panels 10cm --tiff-compression lzw -o out/x.tif",
           "whorl-stitch a.whorl -o out/x.pdf"}) {
    must("rm -rf out; mkdir out");
    const nlohmann::json plan = plan_of(command);
    EXPECT_EQ(total("1"), 0);
    must(command);
    EXPECT_NEAR(plan.at("bytes").get<double>() / total("%s"), 1, 0.25) << command;
    EXPECT_EQ(plan.at("files"), total("1")) << command;
    EXPECT_TRUE(plan.at("fits") == true && plan.at("core_seconds") > 0 && plan.at("memory_bytes") > 1e6)
        << plan;
  }
}

TEST_F(DryRun, PlansForOtherRanksAndForSeveralOutputs) {
  const std::string render = "whorl render --size 6000x2048 --tile-px 251.3 ";
  EXPECT_EQ(plan_of(render + "--ranks 4 -o a.tif").at("scratch_bytes"), 0);
  EXPECT_EQ(plan_of(render + "-o a.h5").at("scratch_bytes"), 0);
  EXPECT_GT(plan_of(render + "--ranks 4 -o a.h5").at("scratch_bytes"), 1e5);
  const nlohmann::json plan = plan_of(render + "--pyramid -o a.whorl -o a.tif");
  EXPECT_GT(plan.at("peak_files"), plan.at("files"));
  EXPECT_EQ(plan.at("useful_ranks"), 48);
  must("mkdir out; " + render + "--pyramid -o out/a.whorl -o out/a.tif");
  EXPECT_EQ(plan.at("files"), total("1"));
  expect_refusal(render + "--dry-run --quiet -o missing/a.tif", 1, "missing");
}

TEST_F(DryRun, CountsWhatAStoreHas) {
  const std::string render =
      "whorl render --size 6000x2048 --tile-px 251.3 --shard-pixels 3072000 -o a.whorl";
  const double all = plan_of(render).at("bytes");
  must(render + "; rm a.whorl/shards/0001.h5");
  EXPECT_NEAR(plan_of(render).at("bytes").get<double>() / all, 0.25, 0.05);
  EXPECT_GT(plan_of(render).at("kept_bytes"), all / 2);
}

TEST_F(DryRun, NeedsNoDeviceAndWarnsOfManyFiles) {
  const Outcome outcome = must(
      "mkdir none; OCL_ICD_VENDORS=$PWD/none whorl render --size 1000000x1000000 --dry-run --json -o a.dzi");
  EXPECT_THAT(outcome.err, testing::AllOf(HasSubstr("may pass a quota"), HasSubstr("NAME.zarr"),
                                          HasSubstr("no OpenCL device")));
  EXPECT_GT(nlohmann::json::parse(outcome.out).at("scratch_bytes"), 9e11);
  const int files =
      plan_of("OCL_ICD_VENDORS=$PWD/none whorl render --size 1000000x1000000 -o a.zarr").at("files");
  EXPECT_TRUE(files > 1000 && files < 20000) << files;
}

TEST_F(DryRun, EveryOutputSaysThatItDoesNotFit) {
  for (const auto& [name, code] : std::map<std::string, int>{{"a.whorl", 0}, {"a.tif", 1}}) {
    const Outcome outcome =
        run("whorl render --size 60000000x60000000 --tile-px 250 --dry-run --json -o " + name);
    EXPECT_EQ(outcome.exit_code, code) << outcome.err;
    EXPECT_THAT(outcome.err, HasSubstr("does not fit"));
    EXPECT_EQ(nlohmann::json::parse(outcome.out).at("fits"), false);
  }
}

}  // namespace
}  // namespace whorl
