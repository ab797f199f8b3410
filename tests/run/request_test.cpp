#include <unistd.h>

#include "tests/support/images.hpp"
#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

using Requests = Workspace;

TEST_F(Requests, TextIsNeverTakenForAFlag) {
  expect_refusal("whorl render --pattern dynamics --text false -o a.png", 2, "--text does not work");
  const std::string scatter = "whorl render --pattern scatter --size 60x40 --dry-run -o a.png ";
  EXPECT_THAT(must(scatter + "--text true --tint").err, testing::ContainsRegex("--text true .*--tint"));
  EXPECT_THAT(must(scatter + "--dimensions 3 --text false").err, HasSubstr("--text has no effect"));
}

TEST_F(Requests, ALineBreakStaysInsideItsItem) {
  must("cp $DATA/5-way.png $'a\\nb.png'; cp $DATA/3-way.png ' c.png'");
  const std::string scatter = "whorl render --pattern scatter --size 200x150 --density 30 --overwrite ";
  for (const std::string motifs :
       {"--motif $'a\\nb.png'", "--motif $'a\\nb.png' --motif ' c.png'", "--text $'AC\\nDC'"}) {
    must(scatter + motifs +
         " --save-job job.toml --save-points points.csv -o a.png\n"
         "whorl render job.toml --overwrite -o a.whorl; whorl render a.whorl/job.toml --overwrite -o b.png; "
         "same_pixels a.png b.png");
  }
  EXPECT_EQ(must("cut -d, -f6 points.csv | sort -u").out, "0\nmotif\n");
  must(
      "whorl render --prototile $'a\\nb.png' --size 60x40 --overwrite --save-job job.toml -o a.png\n"
      "whorl render job.toml --overwrite -o b.png; same_pixels a.png b.png");
}

TEST_F(Requests, NothingIsWrittenUnlessAllCanBe) {
  const std::string saving = "whorl render --size 60x40 --save-job d.toml ";
  expect_refusal(saving + "--frames 3 --panels 1cm -o f.tif", 2, "--panels does not work");
  expect_refusal(saving + "--frames 3 -o f.pdf", 2, "frames are images");
  expect_refusal(saving + "--frames 3 --crop 0,0,99,99 -o f.png", 2, "--crop");
  expect_refusal(saving + "--encoder nobody -o f.png", 2, "unknown encoder");
  expect_refusal(saving + "--device nothing-of-this-name -o f.png", 3, "no OpenCL device matches");
  expect_refusal(saving + "--quiet --pattern fill --c 2.5 --n 1 --count 100 -o f.png", 2, "halted");
}

TEST_F(Requests, OverwritingRemovesWhorlsSurplusPanelsAndFramesAndNoOtherFile) {
  const std::string render = "whorl render --size 600x40 --dpi 254 ";
  must(render + "--panels 20mm --overlap 0 -o p.tif; " + render +
       "-o p-08.tif; echo mine >p-09.tif; cp p-03.tif q-03.tif\n" + render +
       "--panels 30mm --overlap 0 --overwrite -o p.tif");
  EXPECT_EQ(must("echo *.tif").out, "p-01.tif p-02.tif p-08.tif p-09.tif q-03.tif\n");
  must(render + "--frames 4 --sweep opacity=0.5..1 -o f-%d.png; " + render + "-o f-7.png");
  expect_refusal(render + "--frames 2 -o f.png", 2, "already exists");
  must(render + "--frames 2 --overwrite -o f.png");
  EXPECT_EQ(must("echo *.png").out, "f-0000.png f-0001.png f-7.png\n");
}

TEST_F(Requests, AStderrThatTakesNothingDoesNotStopTheWork) {
  const std::string render = "whorl render --size 300x200 --overwrite --profile -o ";
  must(render + "a.png");
  for (const std::string stream : {"2>&-", "2>/dev/full", "2> >(true)", "<&- >&- 2>&-"}) {
    must(fmt::format("{0}b.whorl {1}; whorl-stitch b.whorl --overwrite -o b.png {1}", render, stream) +
         "; same_pixels a.png b.png");
  }
}

TEST_F(Requests, OnlyTheTerminalWritesToStderr) {
  EXPECT_EQ(
      must("cd $SOURCE; grep -rlE '[(,] ?stderr|std::cerr|thread_local.*Context' src cluster python/binding")
          .out,
      "src/base/terminal.cpp\n");
}

/// A user with no other process, so that a limit counts only this test's threads.
class ScarceMachine : public Workspace {
 protected:
  void SetUp() override {
    if (::geteuid() != 0) GTEST_SKIP() << "only root can become another user";
    must("chmod -R a+rwx ..; cp $BUILD/bin/whorl{,-stitch} .");
  }

  [[nodiscard]] static std::string as_nobody(const std::string& command) {
    return fmt::format(
        "timeout 120 env -u POCL_CACHE_DIR -u XDG_CACHE_HOME HOME=$PWD setpriv --reuid={0} --regid={0} "
        "--clear-groups {1}",
        3000000 + ::getpid(), command);
  }
};

TEST_F(ScarceMachine, TheWorkGoesOnWithTheThreadsThatCanStart) {
  const std::string render = "./whorl render --size 3000x2000 --shard-pixels 1000000 --overwrite -o ";
  must(as_nobody(render + "a.whorl") + "; " + as_nobody(render + "a.png"));
  for (const std::string limit : {"prlimit --nproc=1 ", "prlimit --nproc=2 "})
    must(as_nobody(limit + "./whorl-stitch a.whorl --overwrite -o b.png") + "; same_pixels a.png b.png");
  // The driver needs one thread of its own.
  for (const std::string limit : {"prlimit --nproc=2 ", "prlimit --nproc=3 ", "prlimit --nproc=4 "}) {
    must(as_nobody(limit + render + "b.png") + "; same_pixels a.png b.png\n" +
         as_nobody(limit + render + "b.whorl") + "; whorl verify b.whorl");
  }
  expect_refusal(as_nobody("prlimit --nproc=1 " + render + "c.png"), 3, "ulimit -u");
}

TEST_F(ScarceMachine, WhatTheDriverLacksIsNamed) {
  const std::string render = "./whorl render --quiet --size 60x40 -o a.png";
  const auto expect_cause = [&](const std::string& command, const std::string& words) {
    const Outcome outcome = run(command);
    EXPECT_EQ(outcome.exit_code, 3) << command;
    EXPECT_THAT(outcome.err, HasSubstr(words));
  };
  expect_cause(as_nobody("env HOME=/proc TMPDIR=/proc " + render), "neither HOME nor TMPDIR");
  for (const char* limit : {"8", "12"}) {
    const Outcome outcome = run(as_nobody(fmt::format("prlimit --nofile={} {} --overwrite", limit, render)));
    EXPECT_THAT(outcome.err, HasSubstr("ulimit -n")) << limit;
  }
  if (run("unshare --mount true").exit_code != 0) GTEST_SKIP() << "a small disk cannot be mounted here";
  expect_cause(
      "mkdir kept; unshare --mount sh -c 'mount -t tmpfs -o size=4m none kept; export "
      "POCL_CACHE_DIR=$PWD/kept; " +
          render + " --overwrite; rm -r kept/*/0/*; cat /dev/zero >kept/full; " + render + " --overwrite'",
      "the disk that holds the kernel cache");
  must("rm a.png");
  expect_cause(
      "mkdir small; unshare --mount sh -c 'mount -t tmpfs -o size=16k none small; head -c 16k /dev/zero "
      ">small/full; "
      "POCL_CACHE_DIR=$PWD/small " +
          render + "'",
      "the disk that holds the kernel cache");
}

}  // namespace
}  // namespace whorl
