#include <fmt/format.h>

#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

class Faults : public Workspace {
 protected:
  void SetUp() override {
    write("job.toml", "method = 5\nsize = '6000x4000'\ntile-px = 251.3\nshard-pixels = 400000\n");
    write("rank.sh", "echo $$ >rank-${OMPI_COMM_WORLD_RANK:-$PMI_RANK}.pid; exec \"$@\"");
    must("whorl render job.toml -o sound.whorl");
  }

  /// Runs a script with the job as $RENDER. $SLOW makes a command crawl until `hurry` is called. `shards N`
  /// waits until a.whorl has N, and `hear TEXT` until the file `said` has that.
  Outcome script(const std::string& lines) {
    return must(
        "export RENDER='whorl render job.toml -o a.whorl'\n"
        "export BROKEN=\"env LD_PRELOAD=$BUILD/lib/libfailing_opencl.so "
        "ASAN_OPTIONS=$ASAN_OPTIONS:verify_asan_link_order=0\"\n"
        "brake=$PWD/brake; touch $brake; export brake SLOW=\"$BROKEN BRAKE=$brake\"; hurry() { rm $brake; }\n"
        "shards() { until (($(ls a.whorl/shards 2>/dev/null | wc -l) >= $1)); do sleep 0.05; kill -0 $!; "
        "done; }\n"
        "hear() { until grep -qs \"$1\" said; do sleep 0.1; kill -0 $! || grep -q \"$1\" said; done; }\n" +
        lines);
  }

  void expect_finished() { must("diff -r a.whorl sound.whorl"); }
  void expect_rerun_finishes() {
    EXPECT_THAT(script("$RENDER").err, HasSubstr("kept "));
    expect_finished();
  }
};

TEST_F(Faults, ASignalKeepsTheShardsAndSaysHowToContinue) {
  for (const std::string signal : {"TERM", "INT"}) {
    const Outcome outcome = script("rm -rf a.whorl; $SLOW $RENDER & shards 3; kill -" + signal +
                                   " $!; wait $! || echo $?; ls -A a.whorl/shards");
    EXPECT_THAT(outcome.out, testing::StartsWith("130\n0000.h5\n0001.h5\n0002.h5\n"));
    EXPECT_THAT(outcome.out, Not(HasSubstr("draft")));
    EXPECT_THAT(outcome.err, HasSubstr("run the same command to continue"));
    EXPECT_FALSE(exists("a.whorl/index.h5"));
    expect_rerun_finishes();
  }
}

TEST_F(Faults, ASignalToOneRankOrToMpirunStopsAll) {
  for (const std::string victim : {"$(cat rank-1.pid)", "$!"}) {
    const Outcome outcome =
        script("rm -rf a.whorl; $MPIRUN -n 2 bash rank.sh $SLOW $RENDER & shards 2; kill " + victim +
               "; wait $! || echo failed");
    EXPECT_EQ(outcome.out, "failed\n");
    EXPECT_EQ(occurrences(outcome.err, "run the same command to continue"), 1) << outcome.err;
    expect_rerun_finishes();
  }
}

TEST_F(Faults, RandomKillsLoseNothing) {
  require_open_mpi();
  EXPECT_THAT(must("$SOURCE/tools/fault_campaign.py --bin $BUILD/bin --kills 6 --seed 1").out,
              HasSubstr("6 kills"));
}

TEST_F(Faults, AFullDiskLosesNothing) {
  if (run("unshare --mount true").exit_code != 0) GTEST_SKIP() << "mounting a small disk needs root";
  // The disk fills up after the check for space.
  write("fill.sh",
        "mount -t tmpfs -o size=60m tmpfs disk; cp job.toml disk; cd disk\n"
        "$MPIRUN -n 2 $SLOW $RENDER & shards 3; cat /dev/zero >ballast 2>/dev/null || true; hurry; wait $! "
        "|| echo $?\n"
        "rm ballast; $RENDER; cp -r a.whorl ..");
  const Outcome outcome = script("mkdir disk; export -f shards hurry; unshare --mount bash -e fill.sh");
  EXPECT_EQ(outcome.out, "1\n");
  EXPECT_EQ(occurrences(outcome.err, "No space left on device; free some space"), 1) << outcome.err;
  expect_finished();
}

// This job's sprites take six launches, and each shard six more.
TEST_F(Faults, AWorkerWhoseDeviceFailsRetires) {
  for (const std::string ranks : {"-n 1 $SLOW $RENDER : -n 1 $BROKEN FAIL_AFTER=14 $RENDER",
                                  "-n 1 $BROKEN FAIL_AFTER=0 $RENDER : -n 1 $SLOW $RENDER",
                                  "-n 1 env POCL_EXTRA_BUILD_FLAGS=-Dimage=+ $RENDER : -n 1 $SLOW $RENDER"}) {
    script("rm -rf a.whorl said; $MPIRUN " + ranks + " 2>said & hear 'a worker retires'; hurry; wait $!");
    EXPECT_EQ(occurrences(text_in(path("said")), "a worker retires"), 1) << text_in(path("said"));
    expect_finished();
  }
}

TEST_F(Faults, TheJobFailsWhenEveryDeviceHas) {
  const Outcome outcome = script("$MPIRUN -n 2 $BROKEN FAIL_AFTER=30 $RENDER || echo $?");
  EXPECT_EQ(outcome.out, "3\n");
  EXPECT_THAT(outcome.err, HasSubstr("out of resources"));
  expect_rerun_finishes();
}

TEST_F(Faults, AUnitOnAHungDeviceIsIssuedAgain) {
  script(
      "$MPIRUN -n 1 $SLOW $RENDER --stall-seconds 1 : -n 1 $BROKEN FAIL_AFTER=14 FAIL_BY=hanging $RENDER "
      "2>said &\n"
      "hear 'the device hangs'; hurry; wait $!");
  EXPECT_THAT(text_in(path("said")), HasSubstr("has stalled, and is issued again to rank 0"));
  expect_finished();
}

TEST_F(Faults, TheJobEndsWithoutAFrozenRank) {
  const Outcome outcome = script(
      "$MPIRUN -n 2 bash rank.sh $SLOW $RENDER --stall-seconds 1 & shards 3; kill -STOP $(cat rank-1.pid); "
      "hurry; wait $!");
  EXPECT_THAT(outcome.err, HasSubstr("1 of 2 ranks do not answer"));
  expect_finished();
}

TEST_F(Faults, RankZeroStitchesAloneWhenAnotherIsFrozen) {
  script(
      "ln -s a.h5.part.whorl a.whorl; $MPIRUN -n 2 bash rank.sh $SLOW whorl render job.toml --stall-seconds "
      "1 -o a.h5 &\n"
      "shards 3; kill -STOP $(cat rank-1.pid); hurry; wait $!\n"
      "whorl-stitch sound.whorl -o sound.h5");
  EXPECT_EQ(python("print((h5py.File('a.h5')['image'][:] == h5py.File('sound.h5')['image'][:]).all())"),
            "True\n");
}

TEST_F(Faults, AFrozenRankOfAFileIsNamedAndOneRankContinuesTheFile) {
  const Outcome outcome = script(
      "$MPIRUN -n 2 bash rank.sh $SLOW whorl render job.toml --stall-seconds 1 -o a.tif 2>said &\n"
      "until (($(cat .whorl-part.a.tif/journal 2>/dev/null | wc -c) > 500)); do sleep 0.05; kill -0 $!; "
      "done\n"
      "kill -STOP $(cat rank-1.pid); hurry; hear 'rank 1 has not answered'\n"
      "kill -9 $(cat rank-?.pid); wait $! || true; whorl render job.toml -o a.tif\n"
      "whorl-stitch sound.whorl -o sound.tif; same_pixels a.tif sound.tif; ls -Ad "
      ".whorl-* a.tif.* 2>/dev/null || true");
  EXPECT_THAT(outcome.err, HasSubstr("continuing 'a.tif'"));
  EXPECT_EQ(outcome.out, "");
}

TEST_F(Faults, TwinJobsOnOneStoreBothFinishIt) {
  script(
      "$SLOW $RENDER & first=$!; shards 1; $MPIRUN -n 2 $RENDER 2>said & hear continuing; hurry; wait $!; "
      "wait $first");
  expect_finished();
}

TEST_F(Faults, AJobWhoseStoreIsReplacedCannotTouchTheNewOne) {
  const Outcome outcome = script(
      "$SLOW $RENDER --tile-px 77 & shards 2; kill -STOP $!; hurry; $RENDER --overwrite; kill -CONT $!; wait "
      "$! || echo "
      "$?");
  EXPECT_EQ(outcome.out, "1\n");
  EXPECT_THAT(outcome.err, HasSubstr("replaced by another job"));
  expect_finished();
}

TEST_F(Faults, ThreeHostsSurviveAKillAndACutLink) {
  require_open_mpi();
  if (WHORL_IN_CONDA != 0) GTEST_SKIP() << "its script gives Open MPI 4's options for remote hosts";
  if (run("unshare --net --mount --uts --pid --fork true").exit_code != 0)
    GTEST_SKIP() << "network namespaces need root";
  EXPECT_EQ(script("$SOURCE/tests/cluster/three_hosts.sh job.toml sound.whorl").out,
            "undisturbed\nkilled\ncut off\n");
}

}  // namespace
}  // namespace whorl
