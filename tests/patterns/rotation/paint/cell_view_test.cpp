#include <fmt/format.h>

#include "image/palette.hpp"
#include "patterns/rotation/artwork/colour_scale.hpp"
#include "patterns/rotation/lattice/coordinates.hpp"
#include "patterns/rotation/lattice/facet.hpp"
#include "patterns/rotation/lattice/stack.hpp"
#include "patterns/rotation/paint/rotation_plan.hpp"
#include "tests/support/expected.hpp"
#include "tests/support/images.hpp"
#include "tests/support/plain_pattern.hpp"

namespace whorl::rotation {
namespace {

Settings with(Settings settings, const Settings& more) {
  for (const auto& [name, value] : more) settings[name] = value;
  return settings;
}

Colour colour_at(const Picture& picture, int x, int y) {
  return {picture.at(x, y)[0], picture.at(x, y)[1], picture.at(x, y)[2], picture.at(x, y)[3]};
}

TEST(Layers, MatchCopyAndRotate) {
  struct Case {
    int method, iterations, layer;
    double tile_px;
    const char* mask;
    int least_alpha;
  };
  for (const Case& each : {Case{3, 3, 1, 37.3, "shape", 255},
                           {2, 5, 1, 41, "shape", 255},
                           {2, 4, 2, 50, "none", 255},
                           {5, 4, 0, 44.4, "shape", 30},
                           {5, 4, 3, 30, "shape", 255},
                           {5, 5, 11, 33, "none", 30}}) {
    PlainJob job{each.method, each.iterations, 200, 120, each.tile_px, {-3.3, 2.1}, each.mask};
    job.layer = each.layer;
    const Picture prototile = waves(each.least_alpha, 255);
    EXPECT_GT(psnr(draw(with(job.settings(), {{"layer", std::to_string(each.layer)}}), prototile),
                   plain_picture(job, prototile, 5)),
              35)
        << testing::PrintToString(job.settings());
  }
}

TEST(Layers, KeepTheirColoursWhenZoomedOut) {
  for (const double tile_px : {3.0, 1.0}) {
    PlainJob job{5, 6, 80, 70, tile_px};
    job.layer = 6;
    const Picture drawn = draw(with(job.settings(), {{"layer", "6"}}), waves());
    const Picture plain = plain_picture(job, waves(), 12, tile_px >= 2 ? 1 : 0);
    EXPECT_GT(psnr(drawn, plain), tile_px >= 2 ? 35 : 19);
    for (int channel = 0; channel < 3; ++channel)
      EXPECT_NEAR(mean_colour(drawn)[channel], mean_colour(plain)[channel], 1);
  }
}

TEST(Layers, TheTopOfAnOpaquePatternIsThePattern) {
  const Settings job = {{"method", "5"},
                        {"iterations", "60"},
                        {"size", "300x200"},
                        {"tile-px", "61"},
                        {"center", "777777777777777777.7,-5e16"}};
  EXPECT_EQ(largest_difference(draw(job, waves()), draw(with(job, {{"layer", "0"}}), waves())), 0);
}

TEST(Layers, DeepOnesMatchTheStack) {
  const BlockRules rules(Method::five_way, Mask::shape, Layers::all);
  const IndexTree tree(rules);
  const std::string centre = "1300000000000000000.31,-222222222222222222.2";
  const BlockPoint point = locate(Method::five_way, 60, parse_pattern_point(centre, ""));
  const Stack stack(tree, 60, point.block,
                    facet_at(Method::five_way, Mask::shape, is_mirrored(point.block), point.u, point.v));
  ASSERT_GT(stack.layers(), 1e8);
  for (std::uint64_t step = 0; step <= 12; ++step) {
    const std::uint64_t layer = stack.layers() * step / 12;
    const Picture pixel = draw({{"method", "5"},
                                {"iterations", "60"},
                                {"center", centre},
                                {"size", "1x1"},
                                {"tile-px", "900"},
                                {"show", "rotation"},
                                {"layer", std::to_string(layer)}},
                               waves());
    EXPECT_EQ(colour_at(pixel, 0, 0),
              step < 12 ? category_colour(stack.at(layer).placement.rotation, 6) : parse_background("white"));
  }
}

TEST(Show, EachCellHasItsLegendsColour) {
  for (const auto& [method, iterations] : {std::pair(3, 3), {5, 3}, {2, 4}, {2, 5}}) {
    const std::vector<PlainTile> tiles = plain_tiles(method, iterations);
    for (const std::string show : {"depth", "rotation", "piece", "iteration"}) {
      const Settings job = with(PlainJob{method, iterations, 500, 500, 30}.settings(), {{"show", show}});
      const RotationArtwork pattern = artwork_of(job, waves());
      const ColourScale scale = colour_scale(*pattern.cells, pattern.view);
      const Picture picture = draw(job, waves());
      for (const PlainCell& cell : plain_cells(method, iterations)) {
        std::size_t iteration = 0;
        for (std::size_t index = cell.tiles[0]; index > 0; index /= method + 1) ++iteration;
        const std::size_t value = show == "depth"      ? cell.tiles.size() - 1
                                  : show == "rotation" ? tiles[cell.tiles[0]].rotation
                                  : show == "piece"    ? cell.piece
                                                       : iteration;
        const ComplexPoint pixel =
            (cell.middle - plain_pivot(method, iterations)) * 15.0 + ComplexPoint(250, 250);
        ASSERT_EQ(colour_at(picture, pixel.real(), pixel.imag()), scale.steps.at(value).colour)
            << method << show << cell.middle;
      }
      EXPECT_EQ(colour_at(picture, 0, 0), pattern.background);
    }
  }
}

TEST(Show, TheWholeOfIterationSixtyLooksLikeAnEarlyOne) {
  const auto whole_pattern = [](const char* iterations) {
    return draw({{"method", "2"}, {"iterations", iterations}, {"size", "96x96"}, {"show", "depth"}}, waves());
  };
  for (int channel = 0; channel < 3; ++channel)
    EXPECT_NEAR(mean_colour(whole_pattern("60"))[channel], mean_colour(whole_pattern("36"))[channel], 1.5);
  EXPECT_EQ(colour_at(whole_pattern("60"), 48, 48), sequential_colour(1));
}

TEST(ColourMap, GrowsLighterAllTheWay) {
  const auto luma = [](Colour colour) {
    return 0.2126 * std::pow(colour[0], 2.2) + 0.7152 * std::pow(colour[1], 2.2) +
           0.0722 * std::pow(colour[2], 2.2);
  };
  for (int step = 0; step < 32; ++step)
    EXPECT_LT(luma(sequential_colour(step / 32.0)), luma(sequential_colour((step + 1) / 32.0)));
}

using CellViews = Workspace;

TEST_F(CellViews, ALegendLiesBesideTheOutput) {
  const std::string render = "whorl render --method 5 --iterations 8 --size 200x200 --show depth ";
  must(render + "-o a.png; vips copy a.legend.svg legend.png\n" + render +
       "-o b.whorl; cmp a.legend.svg b.legend.svg\n"
       "whorl render b.whorl/job.toml -o b.whorl; whorl-stitch b.whorl -o b.png; cmp a.png b.png");
  EXPECT_THAT(text_in(path("a.legend.svg")), HasSubstr("Overlap depth"));
  write("c.legend.svg", "mine");
  expect_refusal(render + "-o c.png", 2, "'c.legend.svg' already exists");
  expect_refusal(render + "--layer 1 -o d.png", 2, "--layer does not work with --show depth");
  expect_refusal(render + "--depth-range 5:5 -o d.png", 2, "A < B");
  expect_refusal(render + "--tile-px 1e-24 -o d.png", 2, "too small");
  expect_refusal("whorl render --show colour -o d.png", 2, "use picture, depth, rotation");
  expect_refusal("whorl render --layer -1 -o d.png", 2, "whole number");
}

TEST_F(CellViews, AtTileCentresOnIt) {
  for (const auto& tile : expected("tiles")) {
    const Settings job = {{"method", tile["method"].dump()},
                          {"iterations", tile["iterations"].dump()},
                          {"at-tile", tile["index"]}};
    const PatternPoint centre = artwork_of(job, waves()).view.centre.value();
    for (const auto& [found, known] : {std::pair(centre.x, tile["x"]), {centre.y, tile["y"]}}) {
      const Decimal expected_value = Decimal::parse(known.get<std::string>()).value();
      const std::size_t digits =
          expected_value.text().find('.') == std::string::npos ? 99 : expected_value.text().find('.') + 4;
      EXPECT_EQ(found.text().substr(0, digits), expected_value.text().substr(0, digits));
    }
  }
  EXPECT_GE(artwork_of({{"at-tile", "1000000"}, {"size", "9x9"}}, waves()).view.iterations, 10);
  expect_refusal("whorl render --iterations 2 --at-tile 16 -o a.png", 2, "below 16");
  expect_refusal("whorl render --at-tile 1 --center 1,1 -o a.png", 2, "choose one");
}

TEST(Substitution, EqualsTheMiddleOfLaterPatterns) {
  for (const auto& [steps, iterations] : {std::pair(0, 2), {1, 3}, {4, 6}, {4, 60}, {7, 9}}) {
    const Settings job = {{"size", fmt::format("{0}x{0}", std::min(16 << steps, 512))},
                          {"tile-px", steps < 7 ? "16" : "4"}};
    const Picture tiling =
        draw(with(job, {{"pattern", "substitution"}, {"iterations", std::to_string(steps)}}), waves());
    const Picture pattern = draw(with(job, {{"iterations", std::to_string(iterations)}}), waves());
    // The filter of small tiles reaches past the tiling's edge.
    const int margin = steps < 7 ? 0 : 1;
    for (int y = margin; y < tiling.height - margin; ++y) {
      for (int x = margin; x < tiling.width - margin; ++x)
        ASSERT_EQ(colour_at(tiling, x, y), colour_at(pattern, x, y)) << steps;
    }
  }
}

TEST(Substitution, ReachesSixtySteps) {
  const Settings job = {{"size", "200x120"}, {"tile-px", "20"}};
  const Settings tiling = with(job, {{"pattern", "substitution"}, {"iterations", "60"}});
  // Within 2^58 of the middle, which in the pattern is its last pivot (2^60, 1).
  EXPECT_EQ(largest_difference(
                draw(with(tiling, {{"center", "200000000000000000,-123456789012345678"}}), waves()),
                draw(with(job, {{"iterations", "60"}, {"center", "1352921504606846976,-123456789012345677"}}),
                     waves())),
            0);
  const Picture corner = draw(
      with(tiling, {{"center", "1152921504606846976,1152921504606846976"}, {"background", "none"}}), waves());
  EXPECT_NEAR(mean_colour(corner)[3], 255.0 / 4, 1e-6);
}

TEST(Substitution, ShowsTheQuartersWithTheKnownFrequencies) {
  const Picture quarters = make_picture(64, 64, [](double u, double v) {
    const auto full_if = [](bool is) { return static_cast<std::uint8_t>(is ? 255 : 0); };
    return Colour{full_if(u < 0.5 && v < 0.5), full_if(u > 0.5 && v < 0.5), full_if(u > 0.5 && v > 0.5), 255};
  });
  const auto mean = mean_colour(draw(
      {{"pattern", "substitution"}, {"iterations", "60"}, {"size", "8x8"}, {"tile-px", "1e-12"}}, quarters));
  EXPECT_THAT(mean, testing::Pointwise(testing::DoubleNear(1.5),
                                       std::array{255 / 4.0, 255 * 3 / 8.0, 255 / 8.0, 255.0}));
  EXPECT_THAT(error_of([] {
                draw({{"pattern", "substitution"}, {"method", "5"}}, waves());
              }),
              HasSubstr("only 3-way"));
}

}  // namespace
}  // namespace whorl::rotation
