#include "cluster/ledger.hpp"

#include <gtest/gtest.h>

namespace whorl {
namespace {

TEST(Ledger, IssuesEachUnitOnce) {
  Ledger ledger(2, 10);
  EXPECT_EQ(ledger.issue(0).value().unit, 0);
  EXPECT_EQ(ledger.issue(0).value().unit, 1);
  EXPECT_FALSE(ledger.issue(1));
  EXPECT_TRUE(ledger.complete(1, 1));
  EXPECT_FALSE(ledger.all_done());
  EXPECT_TRUE(ledger.complete(0, 1));
  EXPECT_TRUE(ledger.all_done());
  EXPECT_FALSE(ledger.issue(1000));
}

TEST(Ledger, AUnitHandedBackGoesOutFirst) {
  Ledger ledger(3, 10);
  ledger.hand_back(ledger.issue(0).value().unit);
  EXPECT_EQ(ledger.issue(0).value().unit, 0);
  EXPECT_EQ(ledger.issue(0).value().unit, 1);
}

TEST(Ledger, AStalledUnitIsIssuedAgainAndCountsOnce) {
  Ledger ledger(1, 10);
  EXPECT_FALSE(ledger.issue(0).value().is_stalled);
  EXPECT_FALSE(ledger.issue(9));
  EXPECT_TRUE(ledger.issue(10).value().is_stalled);
  EXPECT_FALSE(ledger.issue(29));
  // One holder gives up, and the other still has it.
  ledger.hand_back(0);
  EXPECT_FALSE(ledger.issue(11));
  EXPECT_TRUE(ledger.complete(0, 12));
  EXPECT_FALSE(ledger.complete(0, 13));
  EXPECT_TRUE(ledger.all_done());
}

TEST(Ledger, SlowUnitsRaiseThePatience) {
  Ledger ledger(2, 10);
  ASSERT_TRUE(ledger.issue(0) && ledger.issue(0));
  ledger.complete(0, 100);
  EXPECT_FALSE(ledger.issue(399));
  EXPECT_EQ(ledger.issue(400).value().unit, 1);
}

}  // namespace
}  // namespace whorl
