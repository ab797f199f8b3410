#include "job/lengths.hpp"
#include "patterns/planner.hpp"
#include "tests/support/images.hpp"
#include "tests/support/workspace.hpp"

namespace whorl::rotation {
namespace {

Settings resolved(const Settings& settings) {
  return plan_pattern(settings).job.settings;
}

bool shows_background(const Settings& settings) {
  const Picture picture = draw(settings, one_colour({0, 0, 0, 255}));
  return mean_colour(picture)[0] > 0;
}

TEST(Framing, TheDefaultIsTheFewestIterationsThatFill) {
  for (const char* method : {"3", "5", "2"}) {
    for (const char* tile_px : {"0.5", "30", "173.3"}) {
      Settings settings = resolved({{"method", method}, {"size", "700x300"}, {"tile-px", tile_px}});
      EXPECT_FALSE(shows_background(settings)) << method << " " << tile_px;
      settings["iterations"] = std::to_string(std::stoi(settings["iterations"]) - 1);
      EXPECT_TRUE(shows_background(settings)) << method << " " << tile_px;
    }
  }
}

TEST(Framing, TheDefaultSizeHoldsTheWholePattern) {
  for (const char* method : {"3", "5", "2"}) {
    Settings settings =
        resolved({{"method", method}, {"iterations", "3"}, {"tile-px", "40"}, {"background", "none"}});
    const auto covered_pixels = [&] {
      const Picture picture = draw(settings, one_colour({0, 0, 0, 255}));
      return mean_colour(picture)[3] / 255 * picture.width * picture.height;
    };
    const double whole_pattern = covered_pixels();
    const PixelSize size = parse_size(settings["size"]);
    settings["size"] = std::to_string(size.width + 60) + "x" + std::to_string(size.height + 60);
    EXPECT_NEAR(covered_pixels(), whole_pattern, 1) << method;
    settings["size"] = std::to_string(size.width - 6) + "x" + std::to_string(size.height);
    EXPECT_LT(covered_pixels(), whole_pattern - 2) << method;
  }
}

TEST(Framing, DerivedTilesFitAndHaveWholeCells) {
  EXPECT_EQ(resolved({{"iterations", "3"}, {"size", "1000x2000"}})["tile-px"], "124");
  EXPECT_EQ(resolved({{"method", "2-way"}, {"size", "1000x1000"}})["tile-px"], "111");
  EXPECT_EQ(resolved({})["size"], "3840x2160");
  const double tiny = std::stod(resolved({{"iterations", "60"}, {"size", "2048x2048"}})["tile-px"]);
  EXPECT_NEAR(tiny / std::ldexp(1, -49), 0.9995, 0.0005);
}

TEST(Framing, AWindowFarOutsideIsEmpty) {
  for (const char* centre : {"1e30,0", "-1e9999,1e9999", "-50,0"}) {
    for (const char* tile_px : {"2", "50"}) {
      const Picture picture = draw({{"method", "5"},
                                    {"center", centre},
                                    {"size", "40x40"},
                                    {"tile-px", tile_px},
                                    {"background", "none"}},
                                   waves(10, 200));
      EXPECT_EQ(mean_colour(picture)[3], 0) << centre;
    }
  }
}

}  // namespace
}  // namespace whorl::rotation
