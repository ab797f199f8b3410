#include <fmt/format.h>

#include "patterns/rotation/paint/rotation_plan.hpp"
#include "tests/support/images.hpp"
#include "tests/support/plain_pattern.hpp"
#include "tests/support/workspace.hpp"

namespace whorl::rotation {
namespace {

class ZoomedOut : public testing::TestWithParam<int> {
 protected:
  static int deepest() { return GetParam() == 2 ? 11 : GetParam() == 3 ? 9 : 7; }

  static Picture window(int iterations, double tile_px, const std::string& size, const Picture& prototile) {
    return draw({{"method", std::to_string(GetParam())},
                 {"iterations", std::to_string(iterations)},
                 {"size", size},
                 {"tile-px", fmt::format("{}", tile_px)},
                 {"fit", "stretch"}},
                prototile);
  }
};

INSTANTIATE_TEST_SUITE_P(Method, ZoomedOut, testing::Values(3, 5, 2), testing::PrintToStringParamName());

TEST_P(ZoomedOut, MatchesASupersampledPainter) {
  for (const double tile_px : {7.9, 5.3, 3.0, 1.7, 0.93, 0.41, 0.17}) {
    for (const bool translucent : {false, true}) {
      // Translucent 5-way takes other ways at these sizes, and has its own tests.
      if (translucent && GetParam() == 5) continue;
      PlainJob job{GetParam(), deepest(), 72, 56, tile_px};
      job.mask = translucent ? "none" : "shape";
      // Across the outline.
      job.shift =
          (ComplexPoint(1, 1) - plain_pivot(job.method, job.iterations)) * (tile_px > 0.5 ? 0.9 : 0.5);
      const Picture prototile = translucent ? waves(40, 220) : waves();
      const Picture found = draw(job.settings(), prototile);
      const Picture reference =
          plain_picture(job, prototile, tile_px < 0.5 ? 37 : 23, std::clamp((8 - tile_px) / 5, 0.0, 1.0));
      EXPECT_GT(psnr(found, reference), 36) << tile_px << " " << translucent;
      for (int channel = 0; channel < 3; ++channel) {
        EXPECT_NEAR(mean_colour(found)[channel], mean_colour(reference)[channel], 1)
            << tile_px << " " << translucent;
      }
    }
  }
}

TEST_P(ZoomedOut, HasNoJumpBetweenLevelsOfDetail) {
  // Spans give way to stamps at 16 or 24 pixels. Then a level ends where its blocks are as wide
  // as the filter, which is (13 - tile_px) / 5 pixels, and 2 at most.
  const double first = GetParam() == 3 ? 4 : GetParam() == 5 ? 8 : 12;
  const double factor = GetParam() == 2 ? 3 : 2;
  std::vector<double> thresholds = {GetParam() == 2 ? 24.0 : 16.0, 13 / (1 + 10 / first)};
  for (double tile_px = first / factor / factor; tile_px > 0.02; tile_px /= factor)
    thresholds.push_back(tile_px);
  for (const double tile_px : thresholds) {
    const Picture above = window(deepest(), tile_px * 1.00001, "120x90", waves());
    const Picture below = window(deepest(), tile_px * 0.99999, "120x90", waves());
    EXPECT_GT(psnr(above, below), tile_px >= 16 ? 33 : 38) << tile_px;
  }
}

TEST_P(ZoomedOut, TrillionsOfTilesGiveTheAverageColourWithNoMoire) {
  const std::array<double, 4> average = mean_colour(window(40, 16, "4096x4096", waves()));
  for (const double tile_px : {1e-3, 3.7e-7, 1.1e-11}) {
    const Picture picture = window(60, tile_px, "200x200", waves());
    for (std::size_t at = 0; at < picture.rgba.size(); ++at)
      ASSERT_NEAR(picture.rgba[at], average[at % 4], 1.5) << tile_px;
  }
}

TEST_P(ZoomedOut, TheOutlineOfIterationSixtyIsThatOfAnEarlierOne) {
  const int earlier = GetParam() == 2 ? 12 : deepest();
  const double growth = std::pow(GetParam() == 2 ? std::sqrt(3) : 2, 60 - earlier);
  const double tile_px = 24 / std::abs(plain_pivot(GetParam(), earlier));
  const Picture black = one_colour({0, 0, 0, 255});
  PlainJob job{GetParam(), earlier, 40, 40, tile_px};
  job.background = "white";
  EXPECT_GT(psnr(window(60, tile_px / growth, "40x40", black), plain_picture(job, black, 24, 1)), 30);
}

TEST(ZoomedOutRepeats, KeepTheAverageColour) {
  for (const int iterations : {2, 4, 7}) {
    PlainJob job{5, iterations, 64, 64, 60 / std::pow(2, iterations) > 7 ? 7 : 60 / std::pow(2, iterations)};
    job.background = "white";
    const Picture prototile = waves(10, 120);
    const Picture found = draw(job.settings(), prototile);
    const Picture reference = plain_picture(job, prototile, 16, std::clamp((8 - job.tile_px) / 5, 0.0, 1.0));
    for (int channel = 0; channel < 3; ++channel) {
      EXPECT_NEAR(mean_colour(found)[channel], mean_colour(reference)[channel], 3) << iterations;
    }
    EXPECT_GT(psnr(found, reference), 32) << iterations;
  }
}

TEST(ZoomedOutRepeats, KeepTheirToneFromAfar) {
  const Picture prototile = waves(10, 120);
  // Well away from the last pivot, where the pattern is thin.
  const auto mean_at = [&](const char* tile_px) {
    return mean_colour(draw({{"method", "5"},
                             {"iterations", "40"},
                             {"center", "1234567890123,198765432101"},
                             {"size", "800x800"},
                             {"tile-px", tile_px}},
                            prototile));
  };
  const std::array<double, 4> near = mean_at("16");
  const std::array<double, 4> far = mean_at("0.001");
  for (int channel = 0; channel < 3; ++channel) EXPECT_NEAR(far[channel], near[channel], 4);
}

}  // namespace
}  // namespace whorl::rotation
