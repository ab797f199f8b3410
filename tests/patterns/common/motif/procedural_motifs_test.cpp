#include <numbers>

#include "codec/read/font.hpp"
#include "patterns/common/motif/figure.hpp"
#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

TEST(Superformula, GivesKnownCurvesAndVariesWithinItsRanges) {
  const auto area_with = [](const std::string& parameters) {
    const std::vector<Figure> figures = superformula_figures("superformula:" + parameters, 9, 1);
    EXPECT_EQ(figures.size(), 1U);
    return figures.front().area();
  };
  EXPECT_NEAR(area_with("7:2:2:2"), std::numbers::pi, 0.005);
  EXPECT_NEAR(area_with("4:1:1:1"), 2, 1e-9);
  // The astroid.
  EXPECT_NEAR(area_with("4:0.666666667:0.666666667"), 3 * std::numbers::pi / 8, 0.005);
  std::set<double> areas;
  for (const Figure& figure : superformula_figures("superformula:4:1..2:1", 9, 1))
    areas.insert(figure.area());
  EXPECT_EQ(areas.size(), 9U);
  EXPECT_GT(*areas.begin(), 2);
  EXPECT_LT(*areas.rbegin(), 2.5);
}

using ProceduralMotifs = Workspace;

TEST_F(ProceduralMotifs, AWordLooksAsFreeTypeDrawsIt) {
  must("cp " WHORL_FONT
       " 'my font.ttf'\n"
       "whorl render --pattern fill --text 'Bég&' --font 'my font.ttf' --count 1 --c 1.2 --background none "
       "--size 1500x1500 -o a.whorl\n"
       "rm 'my font.ttf' a.whorl/shards/*; whorl render a.whorl/job.toml -o a.whorl; whorl-stitch a.whorl -o "
       "a.png");
  EXPECT_EQ(python(R"(
from PIL import ImageDraw, ImageFont
theirs = Image.new('L', (3000, 1500))
ImageDraw.Draw(theirs).text((0, 0), 'Bég&', 255, ImageFont.truetype('a.whorl/font.otf', 1000))
ours = Image.open('a.png').getchannel('A')
a, b = (np.asarray(each.crop(each.getbbox()).resize((300, 130))) > 128 for each in (ours, theirs))
print((a & b).sum() / (a | b).sum() > 0.95))"),
            "True\n");
}

TEST_F(ProceduralMotifs, ThereMayBeHundreds) {
  must(
      "whorl render --pattern fill --shape superformula --variants 200 --letters 'Ab c' --count 300 "
      "--save-points a.csv");
  EXPECT_EQ(must("cut -d, -f6 a.csv | sort -u | wc -l").out, "204\n");
  write("no.ttf", "wOF2 and more");
  for (const auto& [options, code, words] : {std::tuple("--text 漢", 2, "'漢' (U+6F22)"),
                                             {"--text $'caf\\xe9'", 2, "not in UTF-8"},
                                             {"--letters ' '", 2, "has no outline"},
                                             {"--text a --font no.ttf", 1, "is not a font"},
                                             {"--shape superformula:0", 2, "from 1 to 64"},
                                             {"--shape superformula:6:0.05:0.05", 2, "next to no area"}})
    expect_refusal(std::string("whorl render --pattern scatter -o b.png ") + options, code, words);
}

TEST(Fonts, DigitsRunForwardsLeftOfAnArabicWord) {
  const Bytes file = read_file(WHORL_FONT, 1 << 24);
  const Font font(file, "mono");
  // All its letters are equally wide, so each part is only shifted.
  Font::Outline expected = font.outline_of("2025 ");
  const double advance = font.outline_of(" 2\u00a02").back()[0][0] - font.outline_of("2").back()[0][0];
  for (auto loop : font.outline_of("عام")) {
    for (auto& corner : loop) corner[0] += 2.5 * advance;
    expected.push_back(loop);
  }
  const Font::Outline mixed = font.outline_of("عام 2025");
  ASSERT_EQ(mixed.size(), expected.size());
  for (std::size_t loop = 0; loop < mixed.size(); ++loop) {
    EXPECT_EQ(mixed[loop].size(), expected[loop].size());
    EXPECT_NEAR(mixed[loop][0][0], expected[loop][0][0], 1e-6);
  }
}

}  // namespace
}  // namespace whorl
