#include <condition_variable>
#include <mutex>

#include "base/error.hpp"
#include "cluster/coordinator.hpp"
#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

TEST(Units, AWorkerGoesOnWhileItsLastUnitSettles) {
  std::mutex mutex;
  std::condition_variable changed;
  int started = 0;
  int settled = 0;
  const Worker worker = [&](const Context& /*context*/, std::int64_t /*unit*/) {
    const std::lock_guard lock(mutex);
    ++started;
    changed.notify_all();
    return UnitResult{
        false, [&] {
          std::unique_lock waiting(mutex);
          EXPECT_TRUE(changed.wait_for(waiting, std::chrono::seconds(20), [&] { return started == 4; }));
          ++settled;
        }};
  };
  SoloTeam team;
  int done = 0;
  const auto count = [&](std::int64_t /*unit*/, std::int64_t /*kept*/) {
    const std::lock_guard lock(mutex);
    EXPECT_LE(++done, settled);
  };
  run_units({}, team, {4, 100, count}, {worker});
  EXPECT_EQ(done, 4);
}

TEST(Units, AUnitThatCannotSettleFailsTheJob) {
  SoloTeam team;
  const Worker worker = [](const Context& /*context*/, std::int64_t /*unit*/) {
    return UnitResult{0, [] { fail(Fault::data, "the disk is gone"); }};
  };
  EXPECT_EQ(error_of([&] {
              run_units({}, team, {1, 100, [](std::int64_t, std::int64_t) { FAIL(); }}, {worker});
            }),
            "the disk is gone");
}

}  // namespace
}  // namespace whorl
