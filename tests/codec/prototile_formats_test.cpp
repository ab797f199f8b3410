#include <fmt/format.h>

#include "codec/read/decode_picture.hpp"
#include "tests/support/images.hpp"
#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

/// Pillow and vips write the files, and say what is in them.
class PrototileFormats : public Workspace {
 protected:
  void SetUp() override {
    EXPECT_EQ(
        python("y, x = np.mgrid[0:48, 0:80]\n"
               "rgba = np.dstack([40 + 2 * x, 30 + 4 * y, 220 - x - y, 255 - 2 * x]).astype(np.uint8)\n"
               "Image.fromarray(rgba).save('soft.png'); Image.fromarray(rgba[..., :3]).save('hard.png')"),
        "");
    must("ln -s /usr/share/color/icc/ghostscript icc");
  }

  [[nodiscard]] double difference(const std::string& a, const std::string& b) const {
    const Picture first = load_picture(path(a));
    const Picture second = load_picture(path(b));
    return first.width == second.width ? largest_difference(first, second) : 256;
  }
};

TEST_F(PrototileFormats, TiffsOfEveryLayout) {
  must(
      "vips tiffsave soft.png strips.tif --compression lzw; tiffcp -p separate strips.tif planar.tif\n"
      "tiffcp -t -w 32 -l 32 -c zip -B strips.tif tiled.tif; tiffcp -8 -t -w 16 -l 16 -p separate tiled.tif "
      "big.tif\n"
      "vips colourspace soft.png deep.tif rgb16; tiffcp -B deep.tif swapped.tif");
  for (const char* name : {"strips.tif", "planar.tif", "tiled.tif", "big.tif"})
    EXPECT_EQ(difference(name, "soft.png"), 0) << name;
  for (const char* name : {"deep.tif", "swapped.tif"}) EXPECT_LE(difference(name, "soft.png"), 1) << name;

  EXPECT_EQ(python("for mode in '1', 'L', 'P', 'LA':\n"
                   "  image = Image.open('soft.png' if mode == 'LA' else 'hard.png').convert(mode)\n"
                   "  image.save(mode + '.tif'); image.convert('RGBA').save(mode + '.png')"),
            "");
  for (const std::string mode : {"1", "L", "P", "LA"})
    EXPECT_EQ(difference(mode + ".tif", mode + ".png"), 0) << mode;
  must("vips tiffsave hard.png ycc.tif --compression jpeg --Q 85; vips copy ycc.tif ycc.png");
  EXPECT_LE(difference("ycc.tif", "ycc.png"), 1);
}

TEST_F(PrototileFormats, JpegsAndWebps) {
  const std::string names = python(
      "hard, soft = Image.open('hard.png'), Image.open('soft.png')\n"
      "hard.save('plain.jpg'); hard.save('progressive.jpg', progressive=True)\n"
      "hard.convert('L').save('grey.jpg')\n"
      "soft.save('lossless.webp', lossless=True); soft.save('lossy.webp')\n"
      "soft.save('moving.webp', save_all=True, append_images=[hard], lossless=True)\n"
      "import glob\n"
      "for name in glob.glob('*.jpg') + glob.glob('*.webp'):\n"
      "  Image.open(name).convert('RGBA').save(name + '.png'); print(name)");
  EXPECT_EQ(occurrences(names, "\n"), 6);
  std::istringstream lines(names);
  for (std::string name; lines >> name;) EXPECT_LE(difference(name, name + ".png"), 1) << name;
}

TEST_F(PrototileFormats, ExifOrientationIsHonoured) {
  EXPECT_EQ(python("from PIL import ImageOps\n"
                   "for turn in range(1, 9):\n"
                   "  exif = Image.Exif(); exif[274] = turn\n"
                   "  for kind in 'jpg', 'png', 'webp', 'tif':\n"
                   "    name = f'{turn}.{kind}'; Image.open('hard.png').save(name, exif=exif)\n"
                   "    ImageOps.exif_transpose(Image.open(f'{turn}.png' if kind == 'tif' else name))"
                   ".convert('RGB').save(name + '.png')"),
            "");
  for (int turn = 1; turn <= 8; ++turn) {
    for (const char* kind : {"jpg", "png", "webp", "tif"}) {
      const std::string name = fmt::format("{}.{}", turn, kind);
      EXPECT_LE(difference(name, name + ".png"), 1) << name;
    }
  }
  EXPECT_EQ(load_picture(path("6.jpg")).width, 48);
}

TEST_F(PrototileFormats, ProfilesAreConvertedToSrgb) {
  for (const char* name : {"wide.png", "wide.tif", "wide.jpg[Q=100]", "wide.webp[lossless]"})
    must(fmt::format("vips icc_transform hard.png '{}' icc/a98.icc --input-profile icc/srgb.icc", name));
  for (const std::string name : {"wide.png", "wide.tif", "wide.jpg", "wide.webp"}) {
    must(fmt::format("vips icc_transform {0} {0}.png icc/srgb.icc --embedded", name));
    EXPECT_LE(difference(name, name + ".png"), 2) << name;
  }
  must("vips copy wide.png 'bare.png[strip]'");
  EXPECT_GT(difference("bare.png", "hard.png"), 20);

  for (const std::string name : {"inks.tif", "inks.jpg"}) {
    must(
        fmt::format("vips icc_transform hard.png {0} icc/default_cmyk.icc --input-profile icc/srgb.icc\n"
                    "vips icc_transform {0} {0}.png icc/srgb.icc --embedded --intent perceptual "
                    "--black-point-compensation",
                    name));
    EXPECT_GT(psnr(load_picture(path(name)), load_picture(path(name + ".png"))), 35) << name;
  }
}

TEST_F(PrototileFormats, UntaggedCmykLooksAsOnACoatedPress) {
  EXPECT_EQ(
      python(
          "inks = Image.fromarray(np.random.default_rng(1).integers(0, 256, (64, 64, 4), np.uint8), 'CMYK')\n"
          "inks.save('bare.tif'); inks.save('bare.jpg', quality=100); inks.convert('RGB').save('ideal.png')\n"
          "inks.save('press.tif', icc_profile=open('icc/default_cmyk.icc', 'rb').read())"),
      "");
  const Picture press = load_picture(path("press.tif"));
  EXPECT_LT(psnr(load_picture(path("ideal.png")), press), 22);
  for (const char* name : {"bare.tif", "bare.jpg"})
    EXPECT_GT(psnr(load_picture(path(name)), press), 27) << name;
  EXPECT_THAT(must("whorl render --prototile bare.jpg --size 32x32 --quiet -o a.png").err,
              HasSubstr("a press on coated paper is assumed"));
}

TEST_F(PrototileFormats, ADamagedProfileIsIgnoredWithAWarning) {
  EXPECT_EQ(python("Image.open('hard.png').save('odd.tif', icc_profile=b'no profile' * 30)"), "");
  EXPECT_THAT(must("whorl render --prototile odd.tif --size 32x32 --quiet -o a.png").err,
              HasSubstr("warning: the colour profile in 'odd.tif'"));
  EXPECT_EQ(difference("odd.tif", "hard.png"), 0);
}

TEST_F(PrototileFormats, ContentDecidesAndStdinIsAFile) {
  must(
      "vips copy hard.png a.tif; cp a.tif 'Blüte à l’été.png'; render='whorl render --size 99x77 "
      "--prototile'\n"
      "$render a.tif -o named.png; $render 'Blüte à l’été.png' -o 'mis named é.png'; cmp named.png mis*\n"
      "cat a.tif | $render - -o piped.png; cmp named.png piped.png\n"
      "$MPIRUN -n 2 $render - -o ranks.whorl <a.tif; cmp a.tif ranks.whorl/prototile.tif\n"
      "whorl-stitch ranks.whorl -o ranks.png; cmp named.png ranks.png");
}

TEST_F(PrototileFormats, BrokenFilesAreNamedWithTheCause) {
  for (const auto& [kind, format] :
       Settings{{"png", "PNG"}, {"jpg", "JPEG"}, {"tif", "TIFF"}, {"webp", "WebP"}}) {
    must(fmt::format(
        "vips copy $DATA/5-way.png whole.{0}; head -c $(($(stat -c%s whole.{0}) * 2 / 3)) whole.{0} >cut.{0}",
        kind));
    expect_refusal(fmt::format("whorl render --prototile cut.{} -o a.png", kind), 1,
                   fmt::format("'cut.{}' is a damaged {}: the file ends too early", kind, format));
  }
  must("echo words >notes.png; : >empty.jpg; echo %PDF-1.4 >page.png");
  expect_refusal("whorl render --prototile notes.png -o a.png", 1,
                 "'notes.png' is not a PNG, JPEG, TIFF, WebP, SVG, HEIC, AVIF, GIF, BMP or PSD");
  expect_refusal("whorl render --prototile empty.jpg -o a.png", 1, "'empty.jpg' is empty");
  expect_refusal("whorl render --prototile - -o a.png <page.png", 1, "'stdin' is a damaged PDF");
}

TEST_F(PrototileFormats, AHeaderPastTheLimitIsRefused) {
  EXPECT_EQ(python("Image.open('hard.png').save('a.jpg'); data = bytearray(open('a.jpg', 'rb').read())\n"
                   "at = data.index(b'\\xff\\xc0') + 5; data[at:at + 4] = b'\\xfd\\xe8' * 2\n"
                   "open('huge.jpg', 'wb').write(data); Image.open('hard.png').save('huge.tif')"),
            "");
  must(
      "tiffset -s 256 2000000 huge.tif; tiffset -s 257 2000000 huge.tif 2>/dev/null; tiffset -s 278 2000000 "
      "huge.tif 2>/dev/null");
  for (const std::string name : {"huge.jpg", "huge.tif"})
    EXPECT_THAT(error_of([&] { load_picture(path(name)); }),
                testing::AllOf(HasSubstr(name), HasSubstr("16384")));
}

TEST_F(PrototileFormats, PlacementMovesThePicture) {
  const auto shows = [&](const std::string& options, const std::string& expected) {
    must("whorl render --prototile square.png --iterations 0 --tile-px 48 --overwrite -o a.png " + options);
    return python(
               "a = np.asarray(Image.open('square.png'))\n"
               "print(np.abs(np.asarray(Image.open('a.png')).astype(int) - " +
               expected + ").max() <= 1)") == "True\n";
  };
  must("vips crop hard.png square.png 0 0 48 48; vips crop hard.png quarter.png 0 0 24 24");
  EXPECT_TRUE(shows("", "a"));
  EXPECT_TRUE(shows("--rotate 90", "np.rot90(a, -1)"));
  EXPECT_TRUE(shows("--offset 0.25,-0.5", "np.roll(a, (-24, 12), (0, 1))"));
  must("whorl render --prototile quarter.png --mirror --iterations 0 --tile-px 48 -o mirrored.png");
  EXPECT_EQ(
      python("a, q = np.asarray(Image.open('mirrored.png')), np.asarray(Image.open('quarter.png'))\n"
             "print([np.array_equal(a, b) for b in (a[::-1], a[:, ::-1])], np.array_equal(a[:24, :24], q))"),
      "[True, True] True\n");
  expect_refusal("whorl render --offset 1 -o b.png", 2, "X,Y");
}

}  // namespace
}  // namespace whorl
