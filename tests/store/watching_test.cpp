#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

using testing::ContainsRegex;
using Watching = Workspace;

TEST_F(Watching, InfoTellsARunningJobFromADeadOne) {
  const Outcome outcome = must(
      R"(SLURM_JOB_ID=4711 whorl render --size 90000x20000 --compression small --shard-pixels 1000000 -o a.whorl 2>log &
    until [[ $(whorl info a.whorl 2>&1) == *" left"* ]]; do sleep 0.1; kill -0 $!; done
    whorl info a.whorl; kill -9 $!; wait $! || true; whorl info a.whorl --json; whorl info a.whorl)");
  EXPECT_THAT(
      outcome.out,
      ContainsRegex(
          "running, [0-9.]+ .?px/s, [^\n]* left \\(1 rank from [^\n]*, Slurm job 4711\\)\nlast write +20"));
  EXPECT_THAT(outcome.out,
              ContainsRegex("\"running\": false.*\"slurm_job\": \"4711\".*dead, last heard of at"));
  EXPECT_THAT(text_in(path("log")), ContainsRegex("^rank 0 on [^\n]*  # 20[-0-9]+ [:0-9]+\n"));
}

TEST_F(Watching, AndSoItDoesForEveryOutputOfALongPass) {
  const std::string out = must(R"(whorl render --size 600x400 -o a.zarr
    whorl render --size 90000x20000 --overwrite --pyramid -o a.tif -o a.zarr 2>log &
    until [[ $(whorl info a.zarr 2>&1) == *" left"* ]]; do sleep 0.1; kill -0 $!; done
    whorl info a.tif; kill -9 $!; wait $! || true; whorl info a.tif --json; whorl info a.zarr)")
                              .out;
  EXPECT_THAT(out, ContainsRegex("^state +unfinished\nrun +running, [0-9.]+ .?px/s, [^\n]* left \\(1 rank"));
  EXPECT_THAT(out, ContainsRegex("\"complete\": false.*\"running\": false.*image +600x400"));
}

TEST_F(Watching, AnUnfinishedStoreGivesWhatItHas) {
  must(
      "whorl render --size 2000x1024 --shard-pixels 512000 -o a.whorl; whorl-stitch a.whorl --crop "
      "9,9,900,400 -o before.png\n"
      "truncate -s -9 a.whorl/shards/0003.h5");
  EXPECT_THAT(must("whorl info a.whorl").out, HasSubstr("damaged, 4 of 4 shards, 1 of them truncated"));
  EXPECT_THAT(must("whorl info a.whorl --json").out, HasSubstr("\"complete\": false"));
  must(
      "rm a.whorl/index.h5 a.whorl/shards/0003.h5; whorl-stitch a.whorl --crop 9,9,900,400 -o after.png; cmp "
      "before.png after.png");
  expect_refusal("whorl-stitch a.whorl --crop 9,9,900,800 -o b.png", 1, "0003.h5' is missing");
  EXPECT_THAT(must("whorl-stitch a.whorl --scale 1/8 -o b.png").err, HasSubstr("lacks 1 of its 4 shards"));
  EXPECT_EQ(python("a = np.asarray(Image.open('b.png')); print((a[96:] == 128).all(), a[:96].std() > 10)"),
            "True True\n");
}

TEST_F(Watching, TheProfileCoversAllRanks) {
  EXPECT_THAT(must("$MPIRUN -n 2 whorl render --size 3000x2000 --shard-pixels 200000 --profile -o a.png").err,
              ContainsRegex("rank 0: [0-9.]+ CPU s.*rank 1: [0-9.]+ CPU s.*balance [0-9]+%"));
}

}  // namespace
}  // namespace whorl
