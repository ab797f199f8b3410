#include "patterns/rotation/lattice/block_grid.hpp"
#include "patterns/rotation/lattice/viewport.hpp"
#include "patterns/rotation/paint/stacks/kernel_types.hpp"
#include "tests/support/expected.hpp"
#include "tests/support/plain_pattern.hpp"

namespace whorl::rotation {
namespace {

constexpr std::array all_methods = {Method::three_way, Method::five_way, Method::two_way};

TEST(Decimal, GivesEqualNumbersOneSpelling) {
  for (const auto& [text, spelling] : Settings{{"250", "250"},
                                               {"+0250.00", "250"},
                                               {"2.5e2", "250"},
                                               {".5", "0.5"},
                                               {"-0", "0"},
                                               {"-12.50", "-12.5"},
                                               {" 3E-4 ", "0.0003"},
                                               {"7.", "7"}}) {
    EXPECT_EQ(Decimal::parse(text).value().text(), spelling);
  }
  const std::string long_one = "1152921504606846976." + std::string(500, '3');
  EXPECT_EQ(Decimal::parse(long_one).value().text(), long_one);
}

TEST(Decimal, RefusesWhatIsNoNumber) {
  for (const char* text : {"", ".", "-", "1.2.3", "1e", "nan", "inf", "0x10", "1e99999", "1 2", "--1"}) {
    EXPECT_FALSE(Decimal::parse(text)) << text;
  }
}

TEST(Method, PivotsFollowTheDefinition) {
  for (const Method method : all_methods) {
    for (int iteration = 0; iteration <= max_iterations; ++iteration) {
      const LatticePoint exact = pivot(method, iteration);
      const ComplexPoint found(1 + static_cast<double>(exact.column) * lattice_pitch(method).x,
                               1 + static_cast<double>(exact.row) * lattice_pitch(method).y);
      EXPECT_LT(std::abs(found / plain_pivot(static_cast<int>(method), iteration) - 1.0), 1e-13);
    }
  }
}

TEST(Viewport, PlacesEdgesExactlyAtIterationSixty) {
  // A quarter of a unit right of the last pivot, which is (2^60, 1).
  const Viewport view{Method::three_way,
                      60,
                      100,
                      100,
                      *Decimal::parse("80"),
                      parse_pattern_point("1152921504606846976.25,1", "center")};
  const Axes axes = axes_of(view, 2, 0);
  EXPECT_EQ(axes.x.edge(0), 40 * 256);
  EXPECT_EQ(axes.x.edge(-1), 0);
  EXPECT_EQ(axes.x.block_at(39), -1);
  EXPECT_EQ(axes.x.block_at(40), 0);
  EXPECT_EQ(axes.y.edge(1), 90 * 256);
}

TEST(BlockRules, FitTheKernelsTables) {
  for (const Method method : all_methods) {
    const BlockRules rules(method, Mask::none, Layers::all);
    EXPECT_LT(rules.parts().size(), 1U << 16);
    for (const Layout& layout : rules.layouts()) {
      ASSERT_LE(layout.size(), kernel::MAX_TILES);
      for (const Placement tile : layout) {
        ASSERT_LE(std::max(std::abs(tile.centre.column), std::abs(tile.centre.row)), kernel::HALO);
      }
    }
  }
}

TEST(BlockRules, GiveOeisA342577) {
  constexpr int iterations = 7;
  const BlockRules rules(Method::three_way, Mask::shape, Layers::visible);
  const BlockRange range{{-140, -140}, {140, 140}};
  const std::vector<LayoutId> layouts = layouts_in(rules, iterations, 0, range);
  const auto top_at = [&](LatticePoint cell) -> std::optional<LatticePoint> {
    const LatticePoint at = cell - range.first;
    const Layout& layout = rules.layouts()[layouts[at.row * range.columns() + at.column]];
    if (layout.empty()) return std::nullopt;
    return cell + layout.front().centre;
  };
  std::map<LatticePoint, std::set<LatticePoint>> neighbours;
  for (std::int64_t row = range.first.row; row < range.last.row; ++row) {
    for (std::int64_t column = range.first.column; column < range.last.column; ++column) {
      const auto here = top_at({column, row});
      for (const auto& there : {top_at({column + 1, row}), top_at({column, row + 1})}) {
        if (!here || !there) continue;
        neighbours[*here].insert(*there);
        neighbours[*there].insert(*here);
      }
    }
  }

  std::set<LatticePoint> ring = {LatticePoint{} - pivot(Method::three_way, iterations)};
  std::set<LatticePoint> seen = ring;
  for (const std::size_t term : expected("oeis_A342577")) {
    ASSERT_EQ(ring.size(), term);
    std::set<LatticePoint> next;
    for (const LatticePoint tile : ring) {
      for (const LatticePoint neighbour : neighbours[tile]) {
        if (seen.insert(neighbour).second) next.insert(neighbour);
      }
    }
    ring = next;
  }
}

}  // namespace
}  // namespace whorl::rotation
