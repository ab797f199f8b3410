#include <fmt/format.h>

#include <sstream>

#include "codec/image_writers.hpp"
#include "device/device_list.hpp"
#include "tests/support/images.hpp"
#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

class DeviceEncoder : public Workspace {
 protected:
  struct Counts {
    double read_back = 0;
    double launches = 0;
    double most_items = 0;
    double buffers = 0;
  };

  void SetUp() override { write("photo.png", text_of(encode_png(photo_like(300), Compression::fast))); }

  [[nodiscard]] Counts counts() const {
    Counts counted;
    std::istringstream(text_in(path("counts"))) >> counted.read_back >> counted.launches >>
        counted.most_items >> counted.buffers;
    return counted;
  }

  [[nodiscard]] double stored(const std::string& store) const {
    return static_cast<double>(folder_bytes(path(store) / "shards"));
  }

  /// h5py inflates with zlib, which also checks the Adler-32.
  void expect_same_datasets() const {
    EXPECT_EQ(python("a, b = h5py.File('device.whorl/index.h5'), h5py.File('host.whorl/index.h5')\n"
                     "print(all(np.array_equal(a[name], b[name]) for name in b))"),
              "True\n");
    must("whorl verify device.whorl");
  }
};

TEST_F(DeviceEncoder, OnlyCompressedBytesLeaveAGpu) {
  for (const char* method : {"2", "3", "5"}) {
    const std::string render = fmt::format(
        "whorl render --prototile photo.png --method {} --iterations 12 --tile-px 250 --size 8192x1024 "
        "--overwrite --profile ",
        method);
    const std::string profile =
        must(fmt::format("{0}-o host.whorl 2>/dev/null; $GPU {0}-o device.whorl", render)).err;
    expect_same_datasets();
    EXPECT_THAT(profile, HasSubstr("on the host, 25165824 bytes on the device"));
    EXPECT_THAT(profile, HasSubstr(fmt::format(" {:.0f} bytes read back", counts().read_back)));
    EXPECT_LT(counts().read_back, 1.5 * stored("device.whorl"));
    EXPECT_LT(stored("device.whorl"), 1.3 * stored("host.whorl"));
    EXPECT_GE(counts().most_items, 2e6);
  }
}

TEST_F(DeviceEncoder, ServesOddSizesAlphaAndDepths) {
  for (const char* job :
       {"--size 1x1", "--size 8213x45 --tile-px 31.7 --method 2 --background none --bits 16",
        "--size 333x777 --method 5 --depth --shard-pixels 50000",
        "--pattern fill --count 500 --size 517x300"}) {
    SCOPED_TRACE(job);
    must(fmt::format("for e in host device; do whorl render {} --overwrite --encoder $e -o $e.whorl; done",
                     job));
    expect_same_datasets();
  }
}

TEST_F(DeviceEncoder, WritesPngAndTiffRows) {
  for (const char* job :
       {"--size 700x500 --crop 13,21,601,444 --bits 16 --background none", "--size 270001x40 --tile-px 50"}) {
    const Outcome outcome = must(fmt::format(
        "render='whorl render --prototile photo.png --method 5 --overwrite --profile {}'\n"
        "$render -o host.tif 2>/dev/null; $render --encoder device -o device.png; $render --encoder device "
        "-o device.tif\n"
        "pngcheck -q device.png; same_pixels host.tif device.png; same_pixels host.tif device.tif",
        job));
    EXPECT_EQ(occurrences(outcome.err, "encoder: device"), 2) << outcome.err;
  }
}

TEST_F(DeviceEncoder, EachEncoderGivesOneSetOfBytes) {
  must(
      "render='whorl render --prototile photo.png --method 5 --tile-px 90.5 --size 5000x400 --shard-pixels "
      "1500000'\n"
      "for e in host device; do\n"
      "  $render --encoder $e -o $e.whorl; $MPIRUN -n 2 $GPU $render --encoder $e -o gpu-$e.whorl; diff -r "
      "$e.whorl gpu-$e.whorl\n"
      "done\n"
      "RUSTICL_ENABLE=llvmpipe $render --device rusticl --encoder device -o mesa.whorl; diff -r device.whorl "
      "mesa.whorl\n"
      "if cmp -s {host,device}.whorl/shards/0001.h5; then exit 1; fi\n"
      " rm device.whorl/shards/0001.h5; $render --encoder host -o device.whorl\n"
      "cmp {host,device}.whorl/shards/0001.h5; whorl-stitch device.whorl -o mixed.tif");
  expect_same_datasets();
}

TEST_F(DeviceEncoder, LeavesToTheHostWhatItsCodeDoesNotSuit) {
  // The samples show only dark pixels, and the noise lies between them.
  EXPECT_EQ(python("rgb = np.random.default_rng(2).integers(0, 32, (1024, 1024, 3), np.uint8)\n"
                   "rgb[480:512] = np.random.default_rng(1).integers(0, 256, (32, 1024, 3)); "
                   "Image.fromarray(rgb).save('noise.png')"),
            "");
  const Outcome outcome = must(
      "for e in host device; do whorl render --prototile noise.png --iterations 0 --tile-px 1024 "
      "--size 1024x1024 --center 1,1 --profile --encoder $e -o $e.whorl; done");
  EXPECT_THAT(outcome.err, HasSubstr("encoder: device"));
  EXPECT_THAT(outcome.err, HasSubstr(fmt::format(" {} bytes on the device", 1024 * (1024 - 32) * 3)));
  expect_same_datasets();
}

TEST_F(DeviceEncoder, SaysWhyTheHostEncodes) {
  const std::string render = "$GPU whorl render --size 300x200 --overwrite -o a.whorl ";
  EXPECT_THAT(must(render + "--compression small").err, HasSubstr("note: the host encodes, because"));
  // Its repeats are too short for the device, which indexes only some places.
  EXPECT_EQ(python("random = np.random.default_rng(1); words = random.integers(0, 256, (500, 6), np.uint8)\n"
                   "Image.fromarray(words[random.integers(0, 500, 2048 * 1024)].reshape(2048, 2048, "
                   "3)).save('words.png')"),
            "");
  EXPECT_THAT(
      must(render +
           "--prototile words.png --iterations 0 --tile-px 2048 --size 2048x2048 --center 0,0 --profile")
          .err,
      testing::AllOf(HasSubstr("encoder: host, because samples take"), HasSubstr(" 0 bytes on the device")));
  EXPECT_THAT(must(render + "--layer 1 --tile-px 3 --quiet --profile").err,
              HasSubstr("encoder: host, because this job's pixels"));
}

TEST_F(DeviceEncoder, ServesLinearLightAndFreeRules) {
  for (const char* options : {"--linear-light --opacity 0.7 --background '#369'",
                              "--linear-light --opacity 0.7 --bits 16 --background none", "--order 5"}) {
    const std::string render =
        fmt::format("whorl render --size 700x500 --tile-px 90 --overwrite --profile {} ", options);
    EXPECT_THAT(must(fmt::format("{0} -o host.whorl; $GPU {0} -o device.whorl", render)).err,
                HasSubstr("encoder: device"));
    expect_same_datasets();
  }
}

TEST_F(DeviceEncoder, BuffersAreUsedAgain) {
  const std::string render =
      "$GPU whorl render --overwrite --tile-px 50 --iterations 20 --shard-pixels 8192 -o a.whorl --size ";
  must(render + "64x16384");
  const Counts few = counts();
  must(render + "64x65536");
  EXPECT_GT(counts().launches, few.launches + 400);
  EXPECT_LT(counts().buffers, few.buffers + 20);
}

TEST_F(DeviceEncoder, ABatchSpansShardsAndKeepsThoseThatAreThere) {
  const std::string render = "whorl render --size 700x3200 --shard-pixels 1 --profile --encoder device -o ";
  must(render + "cpu.whorl");
  const std::string gpu = "taskset -c 0 $GPU " + render + "gpu.whorl";
  // 100 shards in runs of eight, and the samples.
  EXPECT_THAT(must(gpu + "; diff -r cpu.whorl gpu.whorl").err, testing::ContainsRegex("code_sections +14 "));
  EXPECT_THAT(must("rm gpu.whorl/shards/00{09,11,40,99}.h5; " + gpu + "; diff -r cpu.whorl gpu.whorl").err,
              HasSubstr("kept 96 shards, drew 4"));
}

using Launches = DeviceEncoder;

TEST_F(Launches, GrowWithTheDevice) {
  const std::string render = "GPU_UNITS=108 $GPU whorl render --overwrite ";
  must(render + "--pattern dynamics --steps 1000 --size 4096x64 --encoder host -o a.png");
  EXPECT_GE(counts().most_items, 4096 * 32 / 4);
  EXPECT_THAT(must(render + "--size 8192x4096 --profile -o a.png").err,
              testing::ContainsRegex("launches: [0-9]{1,2},"));
  const DeviceInfo card{.name = "",
                        .platform = "",
                        .driver = "",
                        .kind = DeviceKind::gpu,
                        .compute_units = 108,
                        .memory = 40ULL << 30,
                        .largest_buffer = 10ULL << 30};
  EXPECT_EQ(card.batch_bytes(), 108 << 20);
  EXPECT_EQ(card.feeding_threads(32), 8);
  EXPECT_EQ(card.feeding_threads(1), 3);
}

TEST_F(Launches, LongOnesAreCutAndGiveTheSamePixels) {
  const std::string render =
      "whorl render --pattern dynamics --steps 10000 --samples 5 --size 512x48 --encoder host ";
  must(render + "-o cpu.png; $GPU " + render + "-o gpu.png; cmp cpu.png gpu.png");
  EXPECT_GT(counts().launches, 50);
  EXPECT_LT(counts().most_items, 512 * 32 / 4);
  must(
      "render='whorl render --order 7 --size 300x200 --tile-px 50 --encoder host'; $render -o a.png; $GPU "
      "$render -o b.png; "
      "cmp a.png b.png");
}

}  // namespace
}  // namespace whorl
