#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

/// Runs a job again and again, and replaces its store after each file that it opens there in turn.
class Replacement : public Workspace {
 protected:
  /// `before` lays out what the job finds, and `store` is where it draws.
  void expect_successor_untouched(const std::string& before, const std::string& render,
                                  const std::string& store) {
    // The drafts stand for a successor that is still at work on another host.
    must(
        "whorl render --size 200x100 --tile-px 31 -o successor.whorl\n"
        "touch successor.whorl/.whorl-draft.elsewhere.1.1.0 "
        "successor.whorl/shards/.whorl-draft.elsewhere.1.1.1");
    write("before.sh", before);
    write("render.sh", "exec " + render);
    const Outcome outcome = must("export INTERRUPT_UNDER=" + store + R"(
      export INTERRUPT_WITH='rm -rf $INTERRUPT_UNDER; cp -r successor.whorl $INTERRUPT_UNDER; touch replaced'
      export ASAN_OPTIONS=$ASAN_OPTIONS:verify_asan_link_order=0
      for ((turn = 1; ; ++turn)); do
        rm -rf $INTERRUPT_UNDER replaced; bash -e before.sh
        status=0
        INTERRUPT_AT=$turn LD_PRELOAD=$BUILD/lib/libinterrupted_open.so bash render.sh || status=$?
        [[ -e replaced ]] || break
        ((status <= 2)) || echo "turn $turn: exit code $status"
        diff -r $INTERRUPT_UNDER successor.whorl 2>&1 | sed "s/^/turn $turn: /" || true
      done
      echo "undisturbed: $status")");
    EXPECT_EQ(outcome.out, "undisturbed: 0\n");
    EXPECT_THAT(outcome.err, HasSubstr("replaced by another job"));
  }
};

TEST_F(Replacement, AResumedJobNeverTouchesItsSuccessor) {
  const std::string render = "whorl render --size 300x40 --shard-pixels 1 -o a.whorl";
  must(render + "; mv a.whorl damaged.whorl; cd damaged.whorl; rm job.toml shards/0001.h5");
  expect_successor_untouched("cp -r damaged.whorl a.whorl", render, "a.whorl");
}

TEST_F(Replacement, NorDoesAJobThatDrawsAnImageThroughAStore) {
  expect_successor_untouched(
      "rm -f a.h5", "env POCL_DEVICES='pthread pthread' whorl render --device pthread --size 300x20 -o a.h5",
      "a.h5.part.whorl");
}

}  // namespace
}  // namespace whorl
