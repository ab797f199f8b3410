#include <nlohmann/json.hpp>

#include "patterns/families.hpp"
#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

using Measurements = Workspace;

TEST_F(Measurements, EveryTrialPassesItsCheckAndLeavesNothing) {
  const auto device =
      nlohmann::json::parse(must("whorl devices --measure --json --seconds 0.01").out).at("devices").at(0);
  EXPECT_GT(device.at("limits").at("filled_pixels_per_second"), 0);
  EXPECT_GT(device.at("limits").at("disk_bytes_per_second"), 0);
  EXPECT_EQ(device.at("trials").size(), families().size() + 3);
  for (const auto& trial : device.at("trials")) {
    EXPECT_EQ(trial.at("fault"), "");
    for (const std::string stage : {"painted", "deflated", "stored"})
      EXPECT_GT(trial.at(stage + "_pixels_per_second"), 0);
  }
  EXPECT_EQ(must("ls -A").out, "");
}

TEST_F(Measurements, AGpuHasABusAndItsKernelsAreTimed) {
  const std::string measure = "whorl devices --measure --seconds 0.01 --only substitution";
  const auto device = nlohmann::json::parse(must("$GPU " + measure + " --json").out).at("devices").at(0);
  EXPECT_GT(device.at("limits").at("bus_bytes_per_second"), 0);
  const auto trial = device.at("trials").at(0);
  EXPECT_EQ(trial.at("encoder"), "device");
  for (const char* name : {"paint", "code_sections", "(to the host)"})
    EXPECT_GT(trial.at("device_seconds_per_gigapixel").at(name), 0);
  EXPECT_THAT(must(measure).out, HasSubstr(trial.at("digest").get<std::string>().substr(0, 8)));
  const Outcome broken = run("POCL_EXTRA_BUILD_FLAGS=-DPNG_ROWS=1 " + measure + " --encoder device");
  EXPECT_EQ(broken.exit_code, 3);
  EXPECT_THAT(broken.out, HasSubstr("FAIL  substitution"));
  expect_refusal("whorl devices --seconds 1", 2, "without --measure");
  EXPECT_THAT(run(measure + " --folder absent").err, HasSubstr("cannot write 'absent'"));
}

TEST_F(Measurements, AProfileAddsUpTheRanksAndCountsEachPixelOnce) {
  const std::string render =
      " whorl render --size 4096x2048 --depth --shard-pixels 200000 --profile --quiet --overwrite -o a.whorl";
  // The forecast paints a few samples too.
  EXPECT_EQ(python("import os, re, subprocess\n"
                   "text = subprocess.getoutput(os.environ['MPIRUN'] + ' -n 2" +
                   render +
                   "')\n"
                   "painted = sum(map(int, re.findall(r'(\\d+) pixels painted', text)))\n"
                   "deflated = int(re.search(r'deflated: (\\d+)', text)[1])\n"
                   "print(painted // 2**23, deflated // 2**23, bool(re.search(r'\\npaint +\\d+ "
                   "+0\\.0*[1-9]', text)))"),
            "1 11 True\n");
}

}  // namespace
}  // namespace whorl
