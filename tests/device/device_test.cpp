#include <fmt/format.h>

#include "patterns/families.hpp"
#include "tests/support/images.hpp"
#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

TEST(Device, AFailedBuildShowsItsLog) {
  const std::string message = error_of(
      [] { static_cast<void>(test_device().build_source("kernel void broken() { no_such_name; }", "")); });
  EXPECT_THAT(message, testing::AllOf(HasSubstr("cannot build the kernels"), HasSubstr("no_such_name")));
}

using Devices = Workspace;

TEST_F(Devices, APlatformWithoutAnyIsSkipped) {
  // Mesa's Clover has none without a GPU.
  must("mkdir some none; cp /etc/OpenCL/vendors/{mesa,pocl}.icd some");
  EXPECT_THAT(must("OCL_ICD_VENDORS=$PWD/some whorl devices --json").out,
              HasSubstr("\"platform\": \"Portable Computing Language\""));
  expect_refusal("OCL_ICD_VENDORS=$PWD/none whorl devices", 3, "pocl-opencl-icd");
  expect_refusal("OCL_ICD_VENDORS=$PWD/none whorl render -o a.png", 3, "no OpenCL device found");
  expect_refusal("whorl render --device 99 -o a.png", 3, "`whorl devices` lists");
}

TEST_F(Devices, OneKernelCacheTakesWhatAnotherHasBuiltUnlessItIsDamaged) {
  const auto links_in = [&](const std::string& before) {
    return occurrences(
        must("export POCL_CACHE_DIR=$PWD/cache\n" + before +
             " strace -f -e execve -o calls whorl render --pattern fill --size 64x64 --overwrite -o b.png\n"
             "cmp a.png b.png; cat calls")
            .out,
        "-shared");
  };
  must("whorl render --pattern fill --size 64x64 -o a.png");
  EXPECT_GT(links_in(""), 0);
  EXPECT_EQ(links_in("flock cache/*/0.lock"), 0);
  EXPECT_GT(links_in("rm -r cache/*/0; truncate -s -9 cache/*/programs/*;"), 0);
  EXPECT_LE(
      std::stoi(
          must("POCL_CACHE_DIR=$PWD/cache whorl devices >list; find cache/*/0 -maxdepth 1 -type f | wc -l")
              .out),
      1);
}

TEST_F(Devices, OneRankDrivesSeveral) {
  const std::string render = "whorl render --size 3000x2000 --shard-pixels 300000 ";
  const Outcome outcome = must("POCL_DEVICES='pthread pthread' " + render + "--device pthread -o two.png");
  EXPECT_THAT(outcome.err, testing::ContainsRegex("rank 0 on .*: device . .*, device . "));
  must(render + "-o one.png; cmp one.png two.png");
  EXPECT_EQ(must("ls -A").out, "one.png\ntwo.png\n");
}

TEST_F(Devices, TheCheckCoversEveryFamilyAndCanFail) {
  const std::string report = must("whorl devices --check --device pthread").out;
  for (const Family& family : families()) {
    EXPECT_THAT(report, testing::ContainsRegex("pass  " + family.name + " +host"));
    EXPECT_THAT(report, testing::ContainsRegex("pass  " + family.name + " +device"));
  }
  // The driver builds two kernels wrongly.
  const Outcome broken =
      run("POCL_EXTRA_BUILD_FLAGS='-DTEST=4 -DPNG_ROWS=1' whorl devices --check --device pthread");
  EXPECT_EQ(broken.exit_code, 3);
  EXPECT_THAT(broken.out, testing::AllOf(HasSubstr("a chunk has the wrong Adler-32"),
                                         HasSubstr("differ from the host's reference")));
}

using Llvmpipe = Workspace;

TEST_F(Llvmpipe, LoopsThatItWouldEndAreRefused) {
  const std::string render =
      "RUSTICL_ENABLE=llvmpipe whorl render --quiet --size 16x8 -o a.png --device llvmpipe ";
  const std::string endless = "--pattern dynamics --f 1 --g 1 --colormap gray --samples 16 --steps ";
  expect_refusal(render + endless + "249", 3, "lower --steps or --samples");
  expect_refusal(render + "--pattern stipple --dots 200000", 3, "fewer motifs or more pixels");
  must(render + endless + "248; whorl render --size 16x8 -o b.png --device pthread " + endless +
       "248; cmp a.png b.png");
}

/// Between them these run every kernel and every branch of the build options. Each is a single band of rows,
/// which one thread paints, as Oclgrind needs.
class OtherDrivers : public Workspace,
                     public testing::WithParamInterface<std::pair<const char*, const char*>> {
 protected:
  void SetUp() override {
    must("cp $DATA/noise/*.png .; " + command("pocl") + " --device pthread");
    // Only a worker's thread paints when a store is mended.
    if (exists("pocl.whorl")) must("cp -r pocl.whorl oclgrind.whorl; : >oclgrind.whorl/shards/0000.h5");
  }

  void expect_same_as_pocl(const std::string& name) const {
    must("for file in pocl.*; do diff -r $file ${file/pocl/" + name + "}; done");
  }

  static std::string command(const std::string& name) {
    const std::string arguments = GetParam().second;
    return fmt::format("whorl {} --quiet -o {}.{}", arguments, name,
                       arguments.starts_with("tiles")                   ? "csv"
                       : arguments.find("--tiff") != std::string::npos  ? "tif"
                       : arguments.find("--depth") == std::string::npos ? "png"
                                                                        : "whorl");
  }
};

INSTANTIATE_TEST_SUITE_P(
    Kernels, OtherDrivers,
    testing::Values(
        std::pair{"Sprites",
                  "render --prototile hard.png --method 3 --iterations 2 --size 90x32 --tile-px 16"},
        std::pair{"Direct",
                  "render --prototile hard.png --method 2 --iterations 3 --size 50x29 --tile-px 25.3 --mask "
                  "none --background none"},
        std::pair{"Translucent",
                  "render --prototile soft.png --method 2 --iterations 1 --size 70x32 --tile-px 24.5 "
                  "--vector-width 8"},
        std::pair{"Repeats",
                  "render --prototile soft.png --method 5 --iterations 60 --size 16x6 --tile-px 14.5 "
                  "--background none"},
        std::pair{"Stamps",
                  "render --prototile soft.png --method 3 --iterations 60 --size 40x30 --vector-width 16"},
        std::pair{"BlockTones",
                  "render --prototile soft.png --method 5 --iterations 60 --size 40x30 --vector-width 16"},
        std::pair{"WideMosaic", "render --prototile soft.png --iterations 3 --size 40x8 --tile-px 90.5"},
        std::pair{"Layers",
                  "render --prototile soft.png --method 2 --iterations 1 --size 40x8 --tile-px 400"},
        std::pair{"SharedSprites",
                  "render --prototile hard.png --blend --iterations 5 --size 160x2 --tile-px 16"},
        std::pair{"Steps",
                  "render --prototile soft.png --method 5 --iterations 60 --size 16x4 --tile-px 600"},
        std::pair{
            "Layer",
            "render --prototile soft.png --method 5 --iterations 9 --layer 3 --size 40x20 --tile-px 18.5"},
        std::pair{"SixteenBits",
                  "render --prototile soft.png --bits 16 --iterations 2 --size 40x20 --tile-px 18.5"},
        std::pair{"Iterations", "render --method 2 --iterations 5 --show iteration --size 40x20 --tile-px 9"},
        std::pair{"SampledDepths",
                  "render --method 5 --iterations 60 --show depth --size 9x5 --background none"},
        std::pair{"SampledPieces",
                  "render --prototile hard.png --method 2 --iterations 7 --layer 1 --mask none --size 24x20"},
        std::pair{"StoredDepths",
                  "render --prototile hard.png --method 5 --iterations 4 --depth --size 32x12 --tile-px 16"},
        std::pair{
            "FreeRule",
            "render --prototile soft.png --method 2 --order 5 --iterations 2 --size 20x16 --background none"},
        std::pair{"Dynamics",
                  "render --pattern dynamics --f 'sin(x)*abs(y)^0.7' --g 'cos(x)*y/3' --iteration noor "
                  "--alpha 0.5+0.2i --test fractional --steps 9 --samples 2 --size 20x8"},
        std::pair{"DeflatedRows",
                  "render --prototile hard.png --method 3 --iterations 3 --size 41x7 --tile-px 16 --bits 16 "
                  "--encoder device"},
        std::pair{"DeflatedChunks",
                  "render --prototile hard.png --method 3 --iterations 3 --size 41x7 --tile-px 16 "
                  "--tiff-compression deflate "
                  "--encoder device"},
        std::pair{"Ink", "render --prototile ink.png --method 5 --iterations 9 --size 40x8 --tile-px 524.5"},
        std::pair{"SharpTiling", "render --pattern tiles --atlas hard.png --size 40x12"},
        std::pair{"ScaledTiling",
                  "render --pattern tiles --atlas soft.png --tile-px 7.3 --size 40x12 --background none"},
        std::pair{
            "Motifs",
            "render --pattern scatter --colors 2 --points 32 --shape ring,star --motif soft.png --density 8 "
            "--orientation random --motif-size 0..2 --aspect 1..2 --size 60x30"},
        std::pair{"Fill", "render --pattern fill --shape circle,square --count 300 --size 48x32 --bits 16"},
        std::pair{
            "Tiles",
            "tiles --method 5 --iterations 60 --range 99999999999999999999900:100000000000000000000700"}),
    [](const auto& info) { return std::string(info.param.first); });

TEST_P(OtherDrivers, OclgrindFindsNoFaultAndTheSameBytes) {
  if (WHORL_SANITIZE != 0) GTEST_SKIP() << "Oclgrind and AddressSanitizer both want to be loaded first";
  // It takes the deflater's plain bytes for uninitialised, though their buffer is filled when it is made.
  const std::string checks = command("").find("--encoder") == std::string::npos ? "--uninitialized" : "";
  const Outcome outcome =
      must("oclgrind " + checks +
           " --data-races --check-api --log faults.txt --build-options '-O0 "
           "-DINLINE=static' "
           "sh -c 'LD_PRELOAD=" WHORL_BUILD_DIR "/lib/libkept_buffers.so:$LD_PRELOAD exec \"$@\"' - " +
           command("oclgrind"));
  EXPECT_EQ(outcome.err + text_in(path("faults.txt")), "");
  expect_same_as_pocl("oclgrind");
}

TEST_P(OtherDrivers, RusticlGivesTheSameBytes) {
  must("RUSTICL_ENABLE=llvmpipe " + command("rusticl") + " --device rusticl");
  expect_same_as_pocl("rusticl");
}

}  // namespace
}  // namespace whorl
