#include <numbers>

#include "patterns/common/motif/figure.hpp"
#include "patterns/common/motif/motif_artwork.hpp"
#include "tests/support/images.hpp"
#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

std::unique_ptr<PixelSource> painter_of(const std::vector<Motif>& motifs,
                                        const std::vector<PlacedMotif>& placed, bool has_overlaps = false) {
  MotifArtwork pattern{
      ImageShape{{}, 4, {}}.with_size({200, 160}),
      {},
      motifs,
      1,
      [placed](const Area& area, const TakeMotif& take) {
        for (const PlacedMotif& each : placed) {
          if (each.centre.x + each.radius >= area.left && each.centre.x - each.radius <= area.right &&
              each.centre.y + each.radius >= area.top && each.centre.y - each.radius <= area.bottom)
            take(each);
        }
      },
      has_overlaps};
  for (const PlacedMotif& each : placed) {
    pattern.largest_radius = std::max(pattern.largest_radius, each.radius);
    pattern.is_stretched |= each.aspect != 1;
  }
  return make_motif_painter(pattern, test_device());
}

constexpr Colour red_ink{255, 0, 0, 255};

/// Red, from 32 x 32 samples of each pixel.
Picture sampled(const Figure& figure, const PlacedMotif& placed) {
  const Pose pose{placed.centre, direction(placed.degrees) * placed.radius};
  const auto is_inside = [&](double x, double y) {
    const Point local = pose.local({x, y});
    return figure.contains({local.x, local.y * placed.aspect}) ? 1 : 0;
  };
  return make_picture(200, 160, [&](double u, double v) {
    const Point local = pose.local({u * 200, v * 160});
    const bool is_near =
        std::abs(figure.signed_distance({local.x, local.y * placed.aspect})) * placed.radius < 2;
    int hits = is_near ? 0 : 1024 * is_inside(u * 200, v * 160);
    for (int at = 0; is_near && at < 1024; ++at)
      hits += is_inside(u * 200 + (at % 32 - 15.5) / 32, v * 160 + (std::floor(at / 32) - 15.5) / 32);
    return Colour{255, 0, 0, static_cast<std::uint8_t>((hits * 255 + 512) / 1024)};
  });
}

TEST(MotifPainting, ShapesCoverWhatTheirFiguresHold) {
  for (const auto& [shape, tolerance] : {std::pair("star:0.4", 6), std::pair("0,0 4,0 4,1 1,1 1,3 0,3", 6),
                                         std::pair("circle", 16), std::pair("ring", 16)}) {
    for (const double aspect : {1.0, 1.7}) {
      const PlacedMotif placed{{101.3, 78.9}, 90.2, red_ink, 0, 25, aspect};
      const Figure figure = parse_shape(shape);
      EXPECT_LE(largest_difference(picture_of(*painter_of({{figure}}, {placed})), sampled(figure, placed)),
                tolerance)
          << shape << " " << aspect;
    }
  }
}

Motif round_picture() {
  const Picture disc = make_picture(90, 90, [](double u, double v) {
    return Colour{255, 255, 255, static_cast<std::uint8_t>(squared({u - 0.5, v - 0.5}) < 0.25 ? 255 : 0)};
  });
  return {std::nullopt, std::make_shared<Picture>(disc), {0, 0, 90, 90}, 45};
}

TEST(MotifPainting, MotifsOfEverySizeKeepTheirArea) {
  for (const Motif& motif : {Motif{parse_shape("circle")}, Motif{parse_shape("ring:0.3")},
                             Motif{parse_shape("triangle")}, round_picture()}) {
    for (const double radius : {0.4, 0.56, 0.57, 0.8, 0.99, 1.01, 1.7, 3.3}) {
      std::vector<PlacedMotif> placed;
      Random random{1};
      for (int y = 10; y < 160; y += 10) {
        for (int x = 10; x < 200; x += 10)
          placed.push_back({{x + random.unit(), y + random.unit()}, radius, red_ink, 0, 360 * random.unit()});
      }
      const double area =
          (motif.figure ? motif.figure->area() : std::numbers::pi) * radius * radius * 15 * 19;
      EXPECT_NEAR(mean_colour(picture_of(*painter_of({motif}, placed)))[3] / 255 * 200 * 160, area,
                  area * 0.015)
          << radius;
    }
  }
}

TEST(MotifPainting, NeighboursLeaveNoCrackAndDepthsOrderOverlaps) {
  const std::vector<Motif> square = {{parse_shape("square")}};
  const double radius = 20 * std::numbers::sqrt2;
  const Picture abutting = picture_of(
      *painter_of(square, {{{40.5, 40}, radius, red_ink}, {{80.5, 40}, radius, {0, 0, 255, 255}}}));
  EXPECT_THAT(std::span(abutting.at(60, 40), 4),
              testing::ElementsAre(testing::Ge(127), 0, testing::Ge(127), 255));
  const Picture stacked = picture_of(*painter_of(
      square, {{{40, 40}, radius, red_ink, 0, 0, 1, 2}, {{60, 40}, radius, {0, 0, 255, 255}, 0, 0, 1, 1}},
      true));
  EXPECT_THAT(std::span(stacked.at(50, 40), 4), testing::ElementsAre(0, 0, 255, 255));
}

TEST(MotifPainting, PiecesOfAnySizeGiveTheSameBytes) {
  std::vector<PlacedMotif> placed;
  placed.reserve(60);
  Random random{2};
  for (int index = 0; index < 60; ++index) {
    placed.push_back({{200 * random.unit(), 160 * random.unit()},
                      std::pow(300, random.unit()) / 3,
                      {static_cast<std::uint8_t>(index * 4), 90, 200, 255},
                      index % 3,
                      360 * random.unit(),
                      0.3 + 2 * random.unit()});
  }
  const auto painter = painter_of({{parse_shape("ring")}, {parse_shape("star")}, round_picture()}, placed);
  EXPECT_EQ(picture_of(*painter).rgba, picture_of(*painter, {37, 7}).rgba);
}

TEST(Spread, GivesWhatItsTextSays) {
  Random random{3};
  const auto mean_and_deviation = [&](const std::string& text) {
    const Spread spread(text, "size", 0, 100);
    double sum = 0;
    double squares = 0;
    for (int turn = 0; turn < 30000; ++turn) {
      const double value = spread.pick(turn, random);
      sum += value / 30000;
      squares += value * value / 30000;
    }
    return std::array{sum, std::sqrt(squares - sum * sum)};
  };
  using testing::DoubleNear;
  EXPECT_THAT(mean_and_deviation("1, 2,6"),
              testing::ElementsAre(DoubleNear(3, 1e-6), DoubleNear(2.1602, 1e-3)));
  EXPECT_THAT(mean_and_deviation("0.5..1.7"),
              testing::ElementsAre(DoubleNear(1.1, 0.01), DoubleNear(0.3464, 0.01)));
  EXPECT_THAT(mean_and_deviation("45 ~ 5"), testing::ElementsAre(DoubleNear(45, 0.1), DoubleNear(5, 0.1)));
  for (const char* text : {"", "1..2..3", "5~-1", "101", "big"})
    EXPECT_THAT(error_of([&] { Spread(text, "size", 0, 100); }), HasSubstr("use a number from 0 to 100"));
}

}  // namespace
}  // namespace whorl
