#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "tests/support/images.hpp"
#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

using testing::AllOf;
using testing::ContainsRegex;

class Print : public Workspace {
 protected:
  void SetUp() override { must("ln -s /usr/share/color/icc/ghostscript icc"); }

  /// 1000 x 700 pixels.
  void make_poster() {
    must(
        "whorl render --method 5 --size 100x70cm --dpi 25.4 --tile-size 12cm -o a.whorl; whorl-stitch "
        "a.whorl -o a.png");
  }
};

TEST_F(Print, SaysBeforehandWhatItWillBe) {
  const Outcome fine =
      must("whorl render --size 100x70cm --tile-size 6cm --bleed 3mm --dry-run -o a.tif; test ! -e a.tif");
  EXPECT_THAT(fine.err,
              AllOf(HasSubstr("100 x 70 cm with 3 mm of bleed at 300 dpi is 11881x8338 pixels"),
                    ContainsRegex("'a.tif' will take about [0-9.]+ MB"), Not(HasSubstr("too coarse"))));
  EXPECT_THAT(must("whorl render --size A0 --tile-size 50cm --dry-run --quiet -o a.tif").err,
              HasSubstr("the prototile is too coarse"));
}

TEST_F(Print, TheEstimateIsNearTheSize) {
  for (const std::string name : {"a.png", "a.tif", "a.jpg", "a.pdf"}) {
    const std::string said = must("whorl render --method 5 --size A4 --tile-size 4cm -o " + name).err;
    const double megabytes = std::stod(said.substr(said.find("take about ") + 11));
    const double ratio = megabytes * 1e6 / static_cast<double>(std::filesystem::file_size(path(name)));
    EXPECT_TRUE(ratio > 0.6 && ratio < 1.6) << said << ratio;
  }
}

TEST_F(Print, BleedIsMorePatternAroundTheSameTrim) {
  must(
      "render='whorl render --size 20x10cm --dpi 25.4 --tile-px 40 --iterations 9'; $render -o trim.png; "
      "$render --bleed 5mm -o bled.png");
  EXPECT_EQ(python("a, b = (np.asarray(Image.open(f)) for f in ('trim.png', 'bled.png'))\n"
                   "print(b.shape, np.array_equal(a, b[5:-5, 5:-5]))"),
            "(110, 210, 3) True\n");
}

TEST_F(Print, ImagesCarryResolutionAndProfile) {
  must("for kind in png tif jpg; do whorl render --size 5x4cm --dpi 360 -o a.$kind; done; pngcheck -q a.png");
  EXPECT_EQ(python("import io; from PIL import ImageCms\n"
                   "for kind in 'png', 'tif', 'jpg':\n"
                   "  image = Image.open('a.' + kind); profile = io.BytesIO(image.info['icc_profile'])\n"
                   "  print(image.size, [round(float(d)) for d in image.info['dpi']], 'sRGB' in "
                   "ImageCms.getProfileDescription(profile))"),
            "(709, 567) [360, 360] True\n(709, 567) [360, 360] True\n(709, 567) [360, 360] True\n");
  EXPECT_GT(psnr(load_picture(path("a.jpg")), load_picture(path("a.png"))), 33);
}

TEST_F(Print, ConvertsForThePressAsVipsDoes) {
  make_poster();
  must(
      "for kind in tif jpg pdf; do whorl-stitch a.whorl --icc icc/default_cmyk.icc -o press.$kind; done\n"
      "whorl-stitch a.whorl --icc icc/a98.icc -o wide.png; pngcheck -q wide.png; qpdf --check press.pdf\n"
      "vips icc_transform a.png press.vips.tif icc/default_cmyk.icc --embedded --intent perceptual "
      "--black-point-compensation\n"
      "vips icc_transform a.png wide.vips.png icc/a98.icc --embedded --intent perceptual");
  EXPECT_THAT(must("tiffinfo press.tif").out, AllOf(HasSubstr("separated"), HasSubstr("ICC Profile")));
  EXPECT_THAT(must("pdfimages -list press.pdf").out, ContainsRegex("1000 +700 +icc +4"));
  EXPECT_EQ(
      python(
          "def gap(a, b): return np.abs(np.asarray(Image.open(a)).astype(int) - "
          "np.asarray(Image.open(b))).mean()\n"
          "print(gap('press.tif', 'press.vips.tif') < 1, gap('press.jpg', 'press.tif') < 3,\n"
          "      gap('wide.png', 'wide.vips.png') < 1 < gap('wide.png', 'a.png'),\n"
          "      Image.open('press.tif').info['icc_profile'] == open('icc/default_cmyk.icc', 'rb').read())"),
      "True True True True\n");
  expect_refusal("whorl-stitch a.whorl --icc icc/default_cmyk.icc -o b.png", 2, "PNG holds no CMYK");
  expect_refusal("whorl-stitch a.whorl --icc a.png -o b.tif", 1, "'a.png' is not an ICC profile");
}

TEST_F(Print, SixteenBitsSurviveTheStore) {
  EXPECT_EQ(
      python("np.random.default_rng(1).integers(0, 65536, (64, 64, 3), dtype=np.uint16).tofile('deep.raw')"),
      "");
  must(
      "vips rawload deep.raw deep.v 64 64 3 --format ushort --interpretation rgb16; vips copy deep.v "
      "deep.png\n"
      "whorl render --prototile deep.png --bits 16 --iterations 0 --tile-px 64 -o a.whorl; whorl verify "
      "a.whorl\n"
      "for kind in png tif; do whorl-stitch a.whorl -o a.$kind; vips copy a.$kind $kind.raw; cmp deep.raw "
      "$kind.raw; done\n"
      "pngcheck -q a.png; whorl-stitch a.whorl --bits 8 -o narrow.png; whorl render --size 9x9 -o b.whorl");
  EXPECT_EQ(python("a = h5py.File('a.whorl/index.h5')['image'][...]\n"
                   "print(a.tobytes() == open('deep.raw', 'rb').read(), np.abs(a / 257 - "
                   "np.asarray(Image.open('narrow.png'))).max() <= 0.5)"),
            "True True\n");
  expect_refusal("whorl-stitch b.whorl --bits 16 -o b.png", 2, "render it with --bits 16");
  expect_refusal("whorl render --bits 16 -o b.jpg", 2, "write a PNG or TIFF");
}

TEST_F(Print, SixteenBitsShowTheSamePattern) {
  for (const std::string options :
       {"--method 5 --tile-px 70.5", "--method 2 --iterations 30 --background none",
        "--order 5 --iterations 2"}) {
    must("for bits in 8 16; do whorl render --size 200x150 --bits $bits --overwrite -o $bits.png " + options +
         "; done");
    EXPECT_GT(psnr(load_picture(path("8.png")), load_picture(path("16.png"))), 45) << options;
  }
}

TEST_F(Print, APdfHasItsTrueSizeAndBoxes) {
  must(
      "whorl render --size 10x8in --bleed 0.25in --dpi 72 -o a.whorl; whorl-stitch a.whorl -o a.png\n"
      "whorl-stitch a.whorl -o a.pdf; qpdf --check a.pdf; pdfimages -png a.pdf inside; pdftoppm -r 72 -png "
      "a.pdf page");
  EXPECT_THAT(must("pdfinfo -box a.pdf").out, AllOf(ContainsRegex("BleedBox: +0.00 +0.00 +756.00 +612.00"),
                                                    ContainsRegex("TrimBox: +18.00 +18.00 +738.00 +594.00")));
  EXPECT_LE(largest_difference(load_picture(path("inside-000.png")), load_picture(path("a.png"))), 1);
  EXPECT_EQ(load_picture(path("page-1.png")).width, 756);

  must(
      "whorl render --size 600x100in --dpi 2 -o long.pdf; qpdf --check long.pdf; qpdf --json long.pdf "
      ">long.json");
  EXPECT_EQ(python("import json; objects = json.load(open('long.json'))['qpdf'][1].values()\n"
                   "page, = (o['value'] for o in objects if '/UserUnit' in str(o))\n"
                   "print([round(side * page['/UserUnit'] / 72, 3) for side in page['/MediaBox'][2:]], "
                   "page['/MediaBox'][2] <= 14400)"),
            "[600.0, 100.0] True\n");
}

TEST_F(Print, RasterisedSheetsReassembleToThePoster) {
  make_poster();
  must(
      "whorl-stitch a.whorl --sheet A3 --margin 12mm --overlap 2cm -o a.pdf; qpdf --check a.pdf\n"
      "pdftoppm -r 101.6 -f 2 -png a.pdf sheet");
  // This crop would need six upright sheets.
  EXPECT_THAT(
      must("whorl-stitch a.whorl --crop 0,0,770,500 --sheet A3 --margin 12mm --overlap 2cm -o b.pdf").err,
      HasSubstr("4 sheets of 42 x 29.7 cm (2 across, 2 down)"));
  EXPECT_THAT(must("pdftotext -l 1 a.pdf -").out,
              AllOf(HasSubstr("100 x 70 cm on 8 sheets"), HasSubstr("B4")));
  EXPECT_THAT(must("pdftotext -f 8 -l 8 a.pdf -").out, HasSubstr("row 2 of 2, column 3 of 4"));
  EXPECT_EQ(python("a = np.asarray(Image.open('a.png')).astype(int); glued = np.zeros_like(a)\n"
                   "for n in range(8):\n"
                   "  sheet = np.asarray(Image.open(f'sheet-{n + 2}.png'))[2::4, 2::4]\n"
                   "  place = glued[n // 4 * 376:, n % 4 * 253:][:396, :273]\n"
                   "  place[...] = sheet[12:, 12:][:place.shape[0], :place.shape[1]]\n"
                   "print(np.abs(glued - a).max() <= 1)"),
            "True\n");
  expect_refusal("whorl-stitch a.whorl --sheet A4 --margin 11cm -o c.pdf", 2, "leave nothing of a sheet");
  expect_refusal("whorl-stitch a.whorl --sheet A4 -o c.png", 2, "unless the name ends in .pdf");
}

TEST_F(Print, PanelsOverlap) {
  make_poster();
  must("whorl-stitch a.whorl --panels 40cm --overlap 25mm -o wall.tif");
  EXPECT_EQ(must("ls wall*").out, "wall-01.tif\nwall-02.tif\nwall-03.tif\nwall-plan.pdf\n");
  EXPECT_EQ(python("a = np.asarray(Image.open('a.png'))\n"
                   "print([np.array_equal(np.asarray(Image.open(f'wall-0{n + 1}.tif')), a[:, 375 * n:][:, "
                   ":400]) for n in range(3)])"),
            "[True, True, True]\n");
  must("rm wall-0[12].tif");
  expect_refusal("whorl-stitch a.whorl --panels 40cm --overlap 25mm -o wall.tif", 2,
                 "'wall-03.tif' already exists");
}

TEST_F(Print, AFormatsLimitIsRefusedBeforeAnyWork) {
  expect_refusal("whorl render --size 6x2m -o a.jpg", 2,
                 "at most 65500 pixels, and this image is 70866x23622; write a TIFF");
  must("whorl render --size 65500x9 -o a.jpg; vips avg a.jpg");
}

TEST_F(Print, EveryOutputRecordsItsJob) {
  make_poster();
  const nlohmann::json job = nlohmann::json::parse(must("whorl info a.whorl --json").out)["job"];
  EXPECT_EQ(job["size"], "1000x700mm");
  for (const std::string name : {"b.png", "b.tif", "b.jpg", "b.pdf", "b.dzi", "b.h5"}) {
    const std::string info =
        must(fmt::format("whorl-stitch a.whorl -o {0}; whorl info {0} --json", name)).out;
    EXPECT_EQ(nlohmann::json::parse(info)["job"], job) << name;
    EXPECT_THAT(must("whorl info " + name).out, HasSubstr("1000x700mm"));
  }
  EXPECT_THAT(must("whorl info $DATA/5-way.png").out, testing::StartsWith("picture"));
  expect_refusal("whorl info $DATA/21745ec/poisson.csv", 1, "records no job");
}

TEST_F(Print, ASavedJobRendersTheSameFromAnywhere) {
  must(
      "mkdir art jobs out; cp $DATA/probe.png 'art/a leaf.png'\n"
      "whorl render --prototile 'art/a leaf.png' --size a6 --dpi 50 --tile-size 3cm --rotate 30 --icc "
      "icc/a98.icc --save-job jobs/a.toml -o out/a.tif\n"
      "mv out/a.tif first.tif; (cd art; whorl render ../jobs/a.toml); cmp first.tif out/a.tif\n"
      "whorl render --prototile - --size 50x50 --save-job jobs/piped.toml <$DATA/probe.png\n"
      "whorl render jobs/piped.toml --size 60x40 -o b.png");
  EXPECT_EQ(load_picture(path("b.png")).width, 60);
  EXPECT_THAT(text_in(path("jobs/a.toml")), HasSubstr("prototile = \"../art/a leaf.png\""));
  expect_refusal("whorl render --save-job jobs/a.toml", 2, "--overwrite");
}

TEST_F(Print, AJobFileTakesSizesAsPeopleWriteThem) {
  EXPECT_EQ(python("for name, size in ('a', '2 M x 1,4 m'), ('b', 'a0'):\n"
                   "  open(name + '.toml', 'wb').write(f'size = \"{size}\"\\r\\nbackground = "
                   "\"#FFF\"\\r\\n'.encode('utf-16'))"),
            "");
  EXPECT_THAT(must("whorl render a.toml --dry-run -o a.png").err, HasSubstr("23622x16535"));
  EXPECT_THAT(must("whorl render b.toml --dry-run -o a.png").err, HasSubstr("9933x14043"));
  expect_refusal("whorl render --size '1,400 x 900 mm' -o a.png", 2, "thousands or decimals");
  expect_refusal("whorl render --bleed 3 -o a.png", 2, "use a length in mm");
}

}  // namespace
}  // namespace whorl
