#include <algorithm>

#include "device/rank_devices.hpp"
#include "device/selection.hpp"
#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

using testing::ElementsAre;

DeviceInfo device(int index, DeviceKind kind, const char* platform, const char* name) {
  return {index, name, platform, "", kind};
}

std::vector<int> indices(const std::vector<DeviceInfo>& devices) {
  std::vector<int> all;
  all.reserve(devices.size());
  for (const DeviceInfo& each : devices) all.push_back(each.index);
  return all;
}

const std::vector<DeviceInfo> node = {
    device(0, DeviceKind::gpu, "Vendor", "Big"),   device(1, DeviceKind::gpu, "Vendor", "Big"),
    device(2, DeviceKind::gpu, "Vendor", "Big"),   device(3, DeviceKind::gpu, "rusticl", "Big"),
    device(4, DeviceKind::cpu, "PoCL", "pthread"), device(5, DeviceKind::cpu, "rusticl", "llvmpipe")};

TEST(Selection, PrefersGpusAndFollowsTheUser) {
  EXPECT_THAT(indices(select_devices(node, "auto")), ElementsAre(0, 1, 2));
  EXPECT_THAT(indices(select_devices({node[4], node[5]}, "auto")), ElementsAre(4));
  EXPECT_THAT(indices(select_devices(node, "CPU")), ElementsAre(4, 5));
  EXPECT_THAT(indices(select_devices(node, "2, pocl")), ElementsAre(2, 4));
  EXPECT_EQ(select_devices(node, "all").size(), 5U);
  EXPECT_THAT(error_of([] { select_devices(node, "0,9"); }), HasSubstr("no OpenCL device matches '9'"));
}

TEST(Selection, TakesIntelsFpgaEmulatorForTheLeastOfCpus) {
  const DeviceInfo emulator =
      device(6, DeviceKind::accelerator, "Intel(R) FPGA Emulation Platform for OpenCL(TM)",
             "Intel(R) FPGA Emulation Device");
  EXPECT_TRUE(is_abler(node[5], emulator));
  ::setenv("SLURM_GPUS", "1", 1);
  EXPECT_THAT(missing_gpu({node[4], emulator}), HasSubstr("OpenCL shows none"));
  ::unsetenv("SLURM_GPUS");
}

TEST(Selection, SharesANodeByLocalRank) {
  const std::vector<DeviceInfo> pool = select_devices(node, "auto");
  EXPECT_THAT(indices(share_devices(pool, 0, 1)), ElementsAre(0, 1, 2));
  EXPECT_THAT(indices(share_devices(pool, 0, 2)), ElementsAre(0, 2));
  EXPECT_THAT(indices(share_devices(pool, 1, 2)), ElementsAre(1));
  EXPECT_THAT(indices(share_devices(pool, 4, 5)), ElementsAre(1));
}

TEST(Node, RanksShareCoresWithoutOversubscribing) {
  const auto fair_threads = [](const std::vector<std::vector<int>>& cores, int rank) {
    return Node{rank, cores}.fair_threads();
  };
  const std::vector<int> six = {0, 1, 2, 3, 4, 5};
  EXPECT_EQ(fair_threads({six}, 0), 6);
  EXPECT_EQ(fair_threads({six, six, six}, 1), 2);
  EXPECT_EQ(fair_threads({six, six, six, six}, 3), 1);
  EXPECT_EQ(fair_threads({{0, 1}, {2, 3, 4, 5}}, 1), 4);
  EXPECT_EQ(fair_threads({{0}, {0}}, 0), 1);
}

TEST(Selection, TakesEveryCardOnceAndTheAblestFirst) {
  const auto card = [](const char* platform, const char* name, unsigned vendor, int units,
                       const char* address) {
    return DeviceInfo{.name = name,
                      .platform = platform,
                      .driver = "",
                      .kind = DeviceKind::gpu,
                      .compute_units = units,
                      .shares_host_memory = std::string(name) == "integrated",
                      .megahertz = 1500,
                      .vendor = vendor,
                      .address = address};
  };
  std::vector<DeviceInfo> all = {card("Clover", "radeon", 0x1002, 40, ""),
                                 card("Intel", "integrated", 0x8086, 96, "0000:00:02.0"),
                                 device(0, DeviceKind::cpu, "A", "cores"),
                                 card("rusticl", "radeon", 0x1002, 40, "0000:41:00.0"),
                                 card("AMD", "radeon", 0x1002, 40, "0000:41:00.0"),
                                 card("rusticl", "older radeon", 0x1002, 20, "0000:42:00.0"),
                                 card("NVIDIA", "large", 0x10de, 108, "0000:3b:00.0")};
  std::stable_sort(all.begin(), all.end(), is_abler);
  for (std::size_t index = 0; index < all.size(); ++index) all[index].index = static_cast<int>(index);
  const auto chosen = [&](const char* choice) {
    std::string names;
    for (const DeviceInfo& each : select_devices(all, choice))
      names += each.platform + " " + each.name + "; ";
    return names;
  };
  EXPECT_EQ(chosen("auto"), "NVIDIA large; AMD radeon; rusticl older radeon; ");
  EXPECT_EQ(chosen("gpu"), chosen("auto") + "Intel integrated; ");
  EXPECT_EQ(chosen("1,2"), "AMD radeon; rusticl radeon; ");
  EXPECT_EQ(chosen("clover"), "Clover radeon; ");
}

using Gpus = Workspace;

TEST_F(Gpus, ARankUsesAllThatAreItsOwn) {
  const std::string ranks = "POCL_DEVICES='pthread pthread' $MPIRUN -n 2 $GPU bash -c '";
  const std::string render = " whorl render --size 64x64 --overwrite -o a.png'";
  EXPECT_EQ(occurrences(must(ranks + "CUDA_VISIBLE_DEVICES=0,1" + render).err, " device "), 2);
  EXPECT_EQ(
      occurrences(
          must(ranks +
               "CUDA_VISIBLE_DEVICES=${OMPI_COMM_WORLD_RANK:-$PMI_RANK},1${OMPI_COMM_WORLD_RANK:-$PMI_RANK}" +
               render)
              .err,
          " device "),
      4);
}

TEST_F(Gpus, OneThatIsGivenButNotFoundIsNeverPassedOver) {
  const std::string render = " whorl render --quiet --size 64x64 --overwrite -o a.png";
  for (const auto& [given, cause] : {std::pair{"CUDA_VISIBLE_DEVICES=0", "libnvidia-opencl.so.1 is missing"},
                                     {"ROCR_VISIBLE_DEVICES=1", "ICD file"},
                                     {"SLURM_GPUS_ON_NODE=2", "ICD file"}})
    EXPECT_THAT(must(given + render).err,
                testing::AllOf(HasSubstr("warning: "), HasSubstr("GPU"), HasSubstr(cause)));
  EXPECT_EQ(occurrences(must("SLURM_GPUS=2 $MPIRUN -n 2" + render).err, "warning: "), 1);
  EXPECT_EQ(must("CUDA_VISIBLE_DEVICES= SLURM_GPUS=0" + render).err, "");
  EXPECT_EQ(must("CUDA_VISIBLE_DEVICES=0 $GPU" + render).err, "");
  expect_refusal("CUDA_VISIBLE_DEVICES=0" + render + " --device gpu", 3, "libnvidia-opencl.so.1 is missing");
}

}  // namespace
}  // namespace whorl
