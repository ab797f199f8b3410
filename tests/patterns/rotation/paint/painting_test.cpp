#include <random>

#include "patterns/rotation/paint/painters.hpp"
#include "patterns/rotation/paint/rotation_plan.hpp"
#include "patterns/rotation/paint/spans/span_painter.hpp"
#include "tests/support/images.hpp"
#include "tests/support/plain_pattern.hpp"
#include "tests/support/workspace.hpp"

namespace whorl::rotation {
namespace {

class Painting : public testing::TestWithParam<int> {
 protected:
  /// A window near the pattern's middle or across its outline.
  PlainJob random_job(int most_iterations, double least_tile, double most_tile) {
    PlainJob job{GetParam(), whole(0, most_iterations), whole(40, 150), whole(33, 90),
                 real(least_tile, most_tile)};
    const double reach = std::abs(plain_pivot(job.method, job.iterations) - ComplexPoint(1, 1));
    job.shift = std::polar(real(0, reach), real(0, 6.3));
    return job;
  }

  int whole(int least, int most) { return least + static_cast<int>(random_() % (most - least + 1)); }
  double real(double least, double most) { return least + (most - least) * whole(0, 1 << 20) / (1 << 20); }
  static int deepest() { return GetParam() == 2 ? 9 : GetParam() == 3 ? 7 : 5; }

  static void expect_close(const PlainJob& job, const Picture& prototile, double decibels, int samples = 6) {
    EXPECT_GT(psnr(draw(job.settings(), prototile), plain_picture(job, prototile, samples)), decibels)
        << testing::PrintToString(job.settings());
  }

  static void expect_photo_close(const Picture& photo) {
    for (const double tile_px : {8.0, 13.7, 16.0, 24.3, 61.0, 250.0, 333.3, 400.0, 1234.5}) {
      PlainJob job{GetParam(), deepest(), 300, 200, tile_px, {0.123, 0.071}};
      job.fit = "cover";
      job.background = "white";
      expect_close(job, photo, 32, tile_px < 100 ? 12 : 4);
    }
  }

 private:
  std::mt19937 random_{static_cast<unsigned>(GetParam())};
};

INSTANTIATE_TEST_SUITE_P(Method, Painting, testing::Values(3, 5, 2), testing::PrintToStringParamName());

TEST_P(Painting, OpaqueWindowsMatchCopyAndRotate) {
  for (int round = 0; round < 24; ++round) {
    PlainJob job = random_job(deepest(), 16, 160);
    job.mask = round % 2 == 0 ? "shape" : "none";
    job.fit = round % 3 == 0 ? "cover" : "stretch";
    expect_close(job, waves(), 37);
  }
}

TEST_P(Painting, TranslucentWindowsMatchCopyAndRotate) {
  for (int round = 0; round < 12; ++round) {
    PlainJob job = random_job(deepest(), 24, 120);
    job.mask = round % 2 == 0 ? "shape" : "none";
    job.background = "none";
    expect_close(job, waves(10, 200), 37, 4);
  }
}

TEST_P(Painting, ContainLeavesAClearMargin) {
  PlainJob job{GetParam(), 2, 200, 160, 50};
  job.fit = "contain";
  job.background = "none";
  expect_close(job,
               make_picture(300, 120,
                            [](double u, double /*v*/) {
                              return Colour{static_cast<std::uint8_t>(255 * u), 200, 30, 255};
                            }),
               30);
}

TEST_P(Painting, EveryLayerShowsThroughToOneLevel) {
  // Windows inside single cells, where no edge is filtered.
  for (int round = 0; round < 40; ++round) {
    const Picture prototile = round % 2 == 0 ? waves(1, 3) : waves(30, 160);
    PlainJob job{GetParam(), deepest() + 2, 8, 8, 4000};
    const double side = job.method == 2 ? 2.0 / 3 : 1;
    const ComplexPoint slant = job.method == 3 ? ComplexPoint(0, 1) : std::polar(1.0, std::acos(0.5));
    job.shift = side * (whole(-20, 20) + 0.3 + (whole(-20, 20) + 0.35) * slant);
    job.background = "white";
    EXPECT_LE(largest_difference(draw(job.settings(), prototile), plain_picture(job, prototile, 1)), 1)
        << testing::PrintToString(job.settings());
  }
}

TEST_P(Painting, OneColourStaysOneColourAtAnyScale) {
  const Colour colour{201, 77, 13, 255};
  for (const char* tile_px : {"1e-9", "0.013", "0.7", "1.9", "3.3", "7.99", "8", "9.01", "16.1", "24.3",
                              "37.3", "250.7", "3333.3", "999999.5"}) {
    for (const char* mask : {"shape", "none"}) {
      const Picture picture = draw({{"method", std::to_string(GetParam())},
                                    {"iterations", "60"},
                                    {"size", "8300x70"},
                                    {"tile-px", tile_px},
                                    {"mask", mask},
                                    {"background", "black"}},
                                   one_colour(colour));
      EXPECT_TRUE(picture.rgba == make_picture(8300, 70, [&](double, double) { return colour; }).rgba)
          << tile_px << mask;
    }
  }
}

TEST_P(Painting, ClearPixelsLeaveNoDarkFringe) {
  const Picture disc = make_picture(64, 64, [](double u, double v) {
    return std::hypot(u - 0.6, v - 0.4) < 0.3 ? Colour{250, 240, 230, 255} : Colour{0, 0, 0, 0};
  });
  for (const double tile_px : {5.0, 21.3, 300.0}) {
    PlainJob job{GetParam(), 3, 200, 150, tile_px};
    job.background = "none";
    const Picture picture = draw(job.settings(), disc);
    int soft_pixels = 0;
    for (std::size_t at = 0; at < picture.rgba.size(); at += 4) {
      if (picture.rgba[at + 3] == 0) continue;
      soft_pixels += picture.rgba[at + 3] < 255 ? 1 : 0;
      ASSERT_NEAR(picture.rgba[at + 1], 240, 2) << tile_px;
    }
    EXPECT_GT(soft_pixels, 50);
  }
}

TEST_P(Painting, AMadeUpPhotoComesWithin32Decibels) {
  expect_photo_close(photo_like(400));
}

TEST_P(Painting, ARealPhotoComesWithin32Decibels) {
  expect_photo_close(load_picture(samples_path("photo.png")));
}

TEST_P(Painting, NoChoiceOfWidthChunkOrSpritesChangesAByte) {
  struct Case {
    Picture prototile;
    double tile_px;
    const char* mask;
    const char* background;
  };
  // One case each keeps the count of kernels to compile small.
  const std::vector<Case> cases = {{waves(), 41.7, "shape", "red"},
                                   {waves(), 3.1, "shape", "none"},
                                   {waves(0, 255), 530.2, "none", "none"}};
  for (const Case& each : cases) {
    PlainJob job{GetParam(), deepest(), 1100, 70, each.tile_px, {0.3, 0.4}, each.mask};
    job.background = each.background;
    const RotationArtwork pattern = artwork_of(job.settings(), each.prototile);
    const auto painter = make_rotation_painter(pattern, test_device());
    const Bytes usual = picture_of(*painter).rgba;
    EXPECT_TRUE(picture_of(*painter, {37, 5}).rgba == usual) << each.tile_px;

    const Device like_a_gpu(test_device().info(), {4, 1, 64, false});
    EXPECT_TRUE(picture_of(*make_rotation_painter(pattern, like_a_gpu)).rgba == usual) << each.tile_px;
    const Device other(test_device().info(), {test_device().tuning().width == 8 ? 16 : 8, 3, 1, true});
    std::unique_ptr<PixelSource> direct = make_rotation_painter(pattern, other);
    if (way_for(pattern) == Way::copy) direct = make_copy_painter(pattern, other, 0);
    if (way_for(pattern) == Way::composite) direct = make_composite_painter(pattern, other, 0);
    EXPECT_TRUE(picture_of(*direct).rgba == usual) << each.tile_px;
  }
}

TEST(Prototile, AtItsOwnSizeIsCopiedExactly) {
  std::mt19937 random(1);
  const Picture noise = make_picture(64, 64, [&](double, double) {
    return Colour{static_cast<std::uint8_t>(random()), static_cast<std::uint8_t>(random()), 9, 255};
  });
  EXPECT_TRUE(draw({{"iterations", "0"}, {"tile-px", "64"}}, noise).rgba == noise.rgba);
}

TEST(Prototile, FineStripesReduceToTheirAverage) {
  const Picture stripes = make_picture(1000, 1000, [](double u, double /*v*/) {
    const std::uint8_t shade = static_cast<int>(u * 1000) % 2 == 0 ? 0 : 255;
    return Colour{shade, shade, shade, 255};
  });
  const Picture grey = make_picture(90, 90, [](double, double) { return Colour{128, 128, 128, 255}; });
  EXPECT_LE(largest_difference(draw({{"method", "5"}, {"size", "90x90"}, {"tile-px", "37"}}, stripes), grey),
            5);
}

}  // namespace
}  // namespace whorl::rotation
