#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

using Launchers = Workspace;

TEST_F(Launchers, TasksThatMpiDoesNotJoinAreRefused) {
  const std::string render = " whorl render --quiet --size 64x64 -o a.png";
  expect_refusal("SLURM_STEP_NUM_TASKS=4 SLURM_PROCID=1" + render, 2, "--mpi=pmix");
  expect_refusal("PMI_SIZE=2" + render, 2, "started 2 tasks (PMI_SIZE)");
  must("SLURM_STEP_NUM_TASKS=4 SLURM_PROCID=1" + render +
       " --alone; rm a.png; SLURM_STEP_NUM_TASKS=1 PMIX_RANK=0" + render);
}

TEST_F(Launchers, OnlyCollectiveCommandsStartMpi) {
  // With these variables and no launcher behind them, MPI_Init would fail.
  const std::string first = "OMPI_COMM_WORLD_SIZE=2 PMIX_RANK=0 PMI_RANK=0 PMIX_NAMESPACE=none ";
  EXPECT_THAT(
      must(first + "whorl --version; " + first + "whorl render --help; " + first + "whorl devices").out,
      HasSubstr("compute units"));
  EXPECT_EQ(occurrences(must("$MPIRUN -n 2 whorl --version").out, WHORL_VERSION), 1);
  must(
      "$MPIRUN -n 2 bash -ec 'whorl --version; whorl render --size 64x64 -o both.png; whorl render --alone "
      "--size 64x64 -o $$.png'");
  EXPECT_EQ(must("ls *.png | wc -l").out, "3\n");
}

/// Stand-ins for srun and scontrol do what a real Slurm was seen to. tests/cluster/slurm.sh uses a real one.
class SlurmScript : public Workspace {
 protected:
  /// `srun` has the task's command in "$@". Gives what scontrol was asked to do, and the script's exit code.
  std::string with_srun(const std::string& srun, const std::string& after_requeue = "true") {
    write("job.toml", "size = '640x480'\nshard-pixels = 50000\n");
    write("srun", "#!/bin/bash\nshift 3\n" + srun);
    write("scontrol", "#!/bin/bash\n[[ $1 != requeue ]] || { echo requeue; " + after_requeue + "; }");
    return must(
               "chmod +x srun scontrol; PATH=$PWD:$PATH SLURM_JOB_ID=7 SLURM_CPUS_PER_TASK=1 "
               "WHORL_RENDER_OPTIONS='--device cpu' "
               "bash $SOURCE/cluster/slurm/render.sbatch job.toml a.whorl a.png && echo 0 || echo $?")
        .out;
  }
};

TEST_F(SlurmScript, NeverStitchesAnotherJobsStore) {
  must("whorl render --size 64x64 -o a.whorl");
  EXPECT_EQ(with_srun(R"([[ $2 == render ]] || "$@"; exit 0)"), "1\n");
  EXPECT_EQ(with_srun(R"(echo "prototile = 'mistyped.png'" >job.toml; "$@")"), "1\n");
  EXPECT_FALSE(exists("a.png"));
}

TEST_F(SlurmScript, JudgesByTheFiles) {
  EXPECT_EQ(with_srun("exit 0"), "1\n");
  EXPECT_EQ(with_srun("\"$@\"; exit 137"), "0\n");
  EXPECT_TRUE(exists("a.png"));
}

TEST_F(SlurmScript, RequeuesAfterTheTasksWereSignalled) {
  EXPECT_EQ(with_srun("exit 130"), "requeue\n1\n");
  EXPECT_EQ(with_srun("\"$@\"; rm a.whorl/{index.h5,shards/0001.h5}; exit 137"), "requeue\n1\n");
}

TEST_F(SlurmScript, DoesNotRequeueWithoutProgress) {
  EXPECT_EQ(with_srun("kill -USR1 $PPID; sleep 0.3; exit 130"), "1\n");
}

TEST_F(SlurmScript, DoesNotRequeueACancelledJob) {
  EXPECT_EQ(with_srun("\"$@\"; rm a.whorl/index.h5; kill -TERM $PPID; sleep 0.3; exit 130"), "1\n");
}

TEST_F(SlurmScript, GoesOnWhenARequeueIsRefused) {
  EXPECT_EQ(with_srun("\"$@\"; [[ $2 == render ]] || exit 0; mv a.whorl/index.h5 .; kill -USR1 $PPID; sleep "
                      "0.5; mv index.h5 a.whorl",
                      "exit 1"),
            "requeue\n0\n");
  EXPECT_TRUE(exists("a.png"));
}

TEST_F(SlurmScript, InsistsOnAGpu) {
  EXPECT_EQ(with_srun("echo \"$@\" >asked"), "1\n");
  EXPECT_THAT(text_in(path("asked")), HasSubstr("--device gpu"));
}

}  // namespace
}  // namespace whorl
