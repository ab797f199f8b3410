#include <fmt/format.h>

#include "tests/support/expected.hpp"
#include "tests/support/plain_pattern.hpp"

namespace whorl::rotation {
namespace {

class Probe : public Workspace {
 protected:
  [[nodiscard]] nlohmann::json probed(const std::string& options) const {
    return nlohmann::json::parse(must("whorl probe --json " + options).out);
  }
};

TEST_F(Probe, KnownStacks) {
  for (const auto& known : expected("stacks")) {
    const auto found = probed(fmt::format(
        "--method {} --iterations {} --at {},{} --top {}", known["method"].dump(), known["iterations"].dump(),
        known["x"].get<std::string>(), known["y"].get<std::string>(), known["top"].size()));
    EXPECT_EQ(found["layers"], known["layers"]);
    nlohmann::json indices;
    for (const auto& tile : found["top"]) indices.push_back(tile["index"]);
    EXPECT_EQ(indices, known["top"]);
  }
}

TEST_F(Probe, WholeStacksMatchCopyAndRotate) {
  for (const auto& [method, iterations] : {std::pair(3, 4), {5, 5}, {2, 5}, {2, 6}}) {
    const std::vector<PlainTile> tiles = plain_tiles(method, iterations);
    const std::vector<PlainCell> cells = plain_cells(method, iterations);
    for (std::size_t at = 0; at < cells.size(); at += cells.size() / 7) {
      const PlainCell& cell = cells[at];
      const auto top = probed(fmt::format("--method {} --iterations {} --at {},{} --top 99", method,
                                          iterations, cell.middle.real() + 0.01, cell.middle.imag()))["top"];
      ASSERT_EQ(top.size(), cell.tiles.size());
      for (std::size_t layer = 0; layer < top.size(); ++layer) {
        const PlainTile& tile = tiles[cell.tiles[layer]];
        EXPECT_EQ(top[layer]["index"], std::to_string(cell.tiles[layer]));
        EXPECT_EQ(top[layer]["rotation"], tile.rotation);
        EXPECT_NEAR(std::stod(top[layer]["x"].get<std::string>()), tile.centre.real(), 1e-6);
        EXPECT_NEAR(std::stod(top[layer]["y"].get<std::string>()), tile.centre.imag(), 1e-6);
      }
    }
  }
}

TEST_F(Probe, TextAndRefusals) {
  EXPECT_EQ(must("whorl probe --iterations 1 --at 1.5,0.5 --layer 1").out,
            "2 layers, overlap depth 1\nlayer 1: tile 1 of iteration 1, centre 2.000000,0.000000, rotation 1 "
            "(90 degrees)\n");
  EXPECT_THAT(must("whorl probe --iterations 60 --at -1e99,3").out, HasSubstr("no tile"));
  EXPECT_TRUE(probed("--iterations 2 --at -5,0")["overlap_depth"].is_null());
  expect_refusal("whorl probe --iterations 2", 2, "add --at");
  expect_refusal("whorl probe --iterations 2 --at 1", 2, "two decimal numbers");
}

}  // namespace
}  // namespace whorl::rotation
