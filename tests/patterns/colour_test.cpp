#include <fmt/format.h>

#include <cmath>

#include "tests/support/quarters.hpp"

namespace whorl {
namespace {

class Colours : public Quarters {
 protected:
  Picture rendered(const std::string& options) {
    must("whorl render --size 128x128 --overwrite -o a.png " + options);
    return load_picture(path("a.png"));
  }
  /// As the file holds them.
  std::string samples_at(const std::string& name, int x, int y) {
    return must(fmt::format("vips getpoint '{}' {} {}", name, x, y)).out;
  }
};

TEST_F(Colours, InLinearLightAFineCheckerShrinksTo188) {
  EXPECT_EQ(
      python(
          "Image.fromarray((np.indices((512, 512)).sum(0) % 2 * 255).astype(np.uint8)).save('checker.png')"),
      "");
  const std::string job = "--prototile checker.png --tile-px 64 ";
  EXPECT_NEAR(mean_colour(rendered(job))[1], 127.5, 1);
  for (const char* options :
       {"", "--method 5", "--method 2 --tile-px 9", "--bits 16", "--pattern substitution",
        "--order 4 --iterations 5", "--tile-px 512 --scale 1/4"})
    EXPECT_NEAR(mean_colour(rendered(job + "--linear-light " + options))[1], 188, 1) << options;
  EXPECT_NEAR(
      mean_colour(rendered("--pattern tiles --atlas checker.png --colors 2 --tile-px 16 --linear-light"))[1],
      188, 1);

  must(
      "whorl render --prototile checker.png --tile-px 512 --size 512x512 --linear-light -o a.whorl; "
      "whorl-stitch a.whorl --pyramid -o a.tif; vips copy a.tif[page=1] half.png");
  EXPECT_NEAR(mean_colour(load_picture(path("half.png")))[1], 188, 1);
}

TEST_F(Colours, LinearLightKeepsFlatColoursAndMixesOnTheBackground) {
  draw_tile("soft.png --linear-light");
  expect_quarters_in({"tile.png"}, soft_quarters, 0);
  draw_tile("soft.png --linear-light --background '#010203'");
  expect_quarters_in({"tile.png"},
                     {{solid_quarters[0], {49, 124, 57, 255}, solid_quarters[2], {1, 2, 3, 255}}}, 1);

  // Specks cover a known share of the paper.
  const std::string specks = "--pattern scatter --density 9000 --motif-size 1 --palette black,black ";
  const double paper = mean_colour(rendered(specks))[1] / 255;
  EXPECT_NEAR(mean_colour(rendered(specks + "--linear-light"))[1],
              255 * (1.055 * std::pow(paper, 1 / 2.4) - 0.055), 4);
}

TEST_F(Colours, NearestEnlargesWithThePicturesOwnColours) {
  EXPECT_EQ(python("Image.fromarray(np.random.default_rng(1).choice([0, 255], (8, 8, "
                   "3)).astype(np.uint8)).save('art.png')"),
            "");
  const auto mixed_share = [&](const std::string& options) {
    const Bytes samples = rendered(options).rgba;
    return static_cast<double>(std::ranges::count_if(samples, [](int value) { return value % 255 != 0; })) /
           static_cast<double>(samples.size());
  };
  EXPECT_EQ(mixed_share("--prototile art.png --filter nearest --tile-px 100"), 0);
  EXPECT_EQ(mixed_share("--prototile art.png --filter nearest --tile-px 100 --rotate 30 --bits 16"), 0);
  for (const std::string options : {"--prototile art.png --method 5 --tile-px 301",
                                    "--prototile art.png --order 5 --iterations 0 --tile-px 200",
                                    "--pattern scatter --motif art.png --density 2",
                                    "--pattern tiles --atlas art.png --colors 2 --tile-px 41"}) {
    EXPECT_GT(mixed_share(options), 0.1) << options;
    EXPECT_LT(mixed_share(options + " --filter nearest"), 0.02) << options;
  }
}

TEST_F(Colours, AWideGamutSurvivesStoreAndOutput) {
  EXPECT_EQ(python("Image.new('RGB', (8, 8), (10, 250, 20)).save('green.tif', "
                   "icc_profile=open('icc/a98.icc', 'rb').read())"),
            "");
  must(
      "whorl render --prototile green.tif --color-space source --size 64x64 -o a.whorl; cmp "
      "a.whorl/profile.icc icc/a98.icc\n"
      "whorl render --prototile green.tif --size 64x64 -o srgb.png; whorl-stitch a.whorl --dzi-format png -o "
      "a.dzi\n"
      "whorl render --prototile green.tif --color-space source --linear-light --size 64x64 -o linear.png\n"
      "for kind in png tif; do whorl-stitch a.whorl -o a.$kind; done");
  EXPECT_EQ(python("for name in 'a.png', 'a.tif', 'linear.png':\n"
                   "  image = Image.open(name); print(image.getpixel((9, 9)), image.info['icc_profile'] == "
                   "open('icc/a98.icc', 'rb').read())"),
            "(10, 250, 20) True\n(10, 250, 20) True\n(10, 250, 20) True\n");
  EXPECT_LE(largest_difference(load_picture(path("a_files/6/0_0.png")), load_picture(path("srgb.png"))), 1);
  EXPECT_THAT(must("whorl info a.whorl").out, HasSubstr("format 3"));

  const Picture margin = rendered(
      "--prototile green.tif --color-space source --iterations 0 --tile-px 20 --background '#c83c32'");
  for (int channel = 0; channel < 3; ++channel)
    EXPECT_NEAR(margin.at(0, 0)[channel], solid_quarters[0][channel], 2);
}

TEST_F(Colours, ACmykPictureKeepsItsInks) {
  EXPECT_EQ(python("inks = np.array([[[0, 0, 0, 255], [255, 255, 255, 0]], [[10, 200, 0, 77], [0, 0, 0, "
                   "0]]], np.uint8)\n"
                   "Image.fromarray(inks.repeat(48, 0).repeat(48, 1), 'CMYK').save('inks.tif', "
                   "icc_profile=open('icc/default_cmyk.icc', 'rb').read())"),
            "");
  must(
      "job='whorl render --prototile inks.tif --color-space source --iterations 0 --size 96x96 --tile-px "
      "96'\n"
      "$job -o direct.tif; $MPIRUN -n 2 $job --shard-pixels 1 -o a.whorl; whorl-stitch a.whorl -o a.tif; cmp "
      "a.tif direct.tif\n"
      "whorl-stitch a.whorl --scale 1/2 -o half.tif; whorl-stitch a.whorl -o a.pdf; pdfimages -tiff a.pdf "
      "pdf\n"
      "$job --tile-px 960 --size 960x960 --pyramid -o levels.tif");
  for (const auto& [x, y] : {std::pair(12, 12), std::pair(84, 12), std::pair(12, 84), std::pair(84, 84)}) {
    const std::string inks = samples_at("inks.tif", x, y);
    EXPECT_EQ(samples_at("a.tif", x, y), inks);
    EXPECT_EQ(samples_at("half.tif", x / 2, y / 2), inks);
    EXPECT_EQ(samples_at("levels.tif[page=1]", 5 * x, 5 * y), inks);
  }
  EXPECT_THAT(must("pdfimages -list a.pdf").out, testing::ContainsRegex("icc +4 +8"));
  EXPECT_THAT(must("whorl-stitch a.whorl -o a.png").err, HasSubstr("the inks become sRGB"));
  EXPECT_LE(largest_difference(load_picture(path("a.png")), load_picture(path("inks.tif"))), 1);
  expect_refusal("whorl render --prototile inks.tif --color-space source --linear-light -o b.tif", 2, "inks");
}

TEST_F(Colours, PureBlackBecomesBlackInkAlone) {
  const std::string job =
      "whorl render --prototile soft.png --iterations 0 --tile-px 96 --icc icc/default_cmyk.icc --overwrite ";
  must(job + "--background black -o rich.tif");
  EXPECT_THAT(samples_at("rich.tif", 84, 84), Not(testing::StartsWith("0 ")));
  must(job + "--background black --preserve-black -o pure.tif");
  EXPECT_EQ(samples_at("pure.tif", 84, 84), "0 0 0 255 \n");
  EXPECT_EQ(samples_at("pure.tif", 12, 12), samples_at("rich.tif", 12, 12));
  // So large an image goes through a table of all colours.
  must(job + "--background black --preserve-black --size 6000x6000 -o large.tif");
  EXPECT_EQ(samples_at("large.tif", 5, 5), "0 0 0 255 \n");
  EXPECT_THAT(must(job + "--background none --quiet -o clear.tif").err, HasSubstr("has no alpha"));
  expect_refusal("whorl render --preserve-black -o b.tif", 2, "without a CMYK profile");
}

TEST_F(Colours, AStipplingsToneDoesNotDependOnItsSize) {
  for (const int grey : {0, 60, 150}) {
    EXPECT_EQ(python(fmt::format("Image.new('L', (50, 50), {}).save('grey.png')", grey)), "");
    const auto tone = [&](int side) {
      return mean_colour(rendered(fmt::format(
          "--pattern stipple --photo grey.png --dots 8000 --area 5,5,45,45 --size {0}x{0}", side)))[1];
    };
    const double large = tone(2000);
    for (const int side : {30, 75, 130, 300, 700})
      EXPECT_NEAR(tone(side), large, 2.5) << grey << " at " << side;
  }
}

TEST_F(Colours, AStencilOnASheetIsReadByItsDarkness) {
  must("cp $DATA/inputs/stencil.png .");
  const auto outside = [&](const std::string& options) {
    must("whorl render --pattern fill --count 300 --size 200x200 --overwrite --save-points a.csv --stencil " +
         options);
    return std::stoi(
        python("s = np.asarray(Image.open('stencil.png').convert('L').resize((200, 200)))\n"
               "print(sum(s[int(y), int(x)] > 200 for x, y in np.loadtxt('a.csv', delimiter=',', skiprows=1, "
               "usecols=(0, 1))))"));
  };
  EXPECT_EQ(outside("$DATA/inputs/stencil.png"), 0);
  EXPECT_GT(outside("$DATA/inputs/stencil.png --stencil-by alpha"), 100);
  // A white disc with a dark mark is a shape of its own.
  ASSERT_EQ(python("alpha = Image.open('stencil.png').convert('L').point(lambda grey: 255 - grey)\n"
                   "logo = Image.merge('LA', (alpha, alpha)); logo.paste((0, 255), (46, 46, 51, 51)); "
                   "logo.save('logo.png')"),
            "");
  EXPECT_THAT(must("whorl render --pattern fill --count 9 --stencil logo.png --dry-run -o a.png").err,
              Not(HasSubstr("dark parts")));
}

}  // namespace
}  // namespace whorl
