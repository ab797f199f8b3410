#include <fmt/format.h>

#include <numbers>

#include "base/text.hpp"
#include "tests/support/expected.hpp"
#include "tests/support/images.hpp"
#include "tests/support/plain_pattern.hpp"

namespace whorl::rotation {
namespace {

class KnownValues : public Workspace {
 protected:
  /// index, x, y and rotation.
  std::vector<std::string> tile_row(const nlohmann::json& known, const std::string& index) {
    const Outcome outcome =
        must(fmt::format("whorl tiles --method {0} --iterations {1} --range {2}:$(" WHORL_PYTHON
                         " -c 'print({2} + 1)') "
                         "--overwrite -o tile.csv; tail -n +2 tile.csv",
                         known["method"].dump(), known["iterations"].dump(), index));
    return split(outcome.out, ',');
  }
};

/// The difference of two nearby numbers with six decimals and any size.
double difference(const std::string& a, const std::string& b) {
  const auto millionths = [](const std::string& text) {
    Int128 value = 0;
    for (const char digit : text) value = std::isdigit(digit) != 0 ? value * 10 + (digit - '0') : value;
    return text[0] == '-' ? -value : value;
  };
  return static_cast<double>(millionths(a) - millionths(b)) / 1e6;
}

TEST_F(KnownValues, Tiles) {
  for (const auto& tile : expected("tiles")) {
    EXPECT_EQ(tile_row(tile, tile["index"]),
              (std::vector<std::string>{tile["index"], tile["x"], tile["y"], tile["rotation"].dump()}));
  }
}

TEST_F(KnownValues, APixelShowsTheTopOfItsStack) {
  const Picture map = make_picture(256, 256, [](double u, double v) {
    return Colour{static_cast<std::uint8_t>(u * 256), static_cast<std::uint8_t>(v * 256), 0, 255};
  });
  for (const auto& stack : expected("stacks")) {
    SCOPED_TRACE(stack.dump());
    const int method = stack["method"];
    const std::vector<std::string> top = tile_row(stack, stack["top"][0]);
    const ComplexPoint inside =
        ComplexPoint(difference(stack["x"], top.at(1)), difference(stack["y"], top.at(2))) *
        std::polar(1.0, -2 * std::numbers::pi * std::stoi(top.at(3)) / (method + 1));
    const double height = method == 3 ? 2 : method == 5 ? std::sqrt(3) : 4 / std::sqrt(3);
    const Picture pixel =
        draw({{"method", stack["method"].dump()},
              {"iterations", stack["iterations"].dump()},
              {"center", stack["x"].get<std::string>() + "," + stack["y"].get<std::string>()},
              {"size", "1x1"},
              {"tile-px", "4000"},
              {"fit", "stretch"}},
             map);
    EXPECT_NEAR(pixel.rgba[0], (inside.real() / 2 + 0.5) * 256 - 0.5, 1);
    EXPECT_NEAR(pixel.rgba[1], (inside.imag() / height + 0.5) * 256 - 0.5, 1);
  }
}

TEST_F(KnownValues, TranslucentLayersAddUpToTheHistograms) {
  for (const auto& known : expected("histograms")) {
    const int iterations = known["iterations"];
    if (iterations > 4) continue;
    ASSERT_EQ(known["method"], 5);
    // The last pivot is a cell corner in the middle of pixel (400, 400).
    constexpr double unit = 24;
    constexpr int alpha = 20;
    const Picture picture = draw(
        {{"method", "5"}, {"iterations", std::to_string(iterations)}, {"size", "801x801"}, {"tile-px", "48"}},
        one_colour({0, 0, 0, alpha}));
    nlohmann::json histogram;
    for (int row = -16; row < 16; ++row) {
      for (int column = -32; column <= 32; ++column) {
        const double y = (row + ((row + column) % 2 == 0 ? 2.0 : 1.0) / 3) * std::sqrt(3) / 2;
        const double shade = picture.at(400 + column * 12, static_cast<int>(400.5 + y * unit))[0] / 255.0;
        const long layers = std::lround(std::log(shade) / std::log(1 - alpha / 255.0));
        if (layers == 0) continue;
        nlohmann::json& cells = histogram[std::to_string(layers - 1)];
        cells = cells.is_null() ? 1 : cells.get<int>() + 1;
      }
    }
    EXPECT_EQ(histogram, known["cells_by_overlap_depth"]);
  }
}

TEST_F(KnownValues, Pictures) {
  for (const auto& [method, options] : Settings{{"3", "--iterations 2 --tile-px 128"},
                                                {"5", "--iterations 2 --tile-px 128"},
                                                {"2", "--iterations 3 --tile-px 104"}}) {
    must(fmt::format(
        "whorl render --prototile $DATA/probe.png --fit stretch --size 640x640 --method {0} {1} -o {0}.png",
        method, options));
    EXPECT_GT(psnr(load_picture(path(method + ".png")), load_picture(data_path(method + "-way.png"))), 34)
        << method;
  }
}

}  // namespace
}  // namespace whorl::rotation
