#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "tests/support/quarters.hpp"

namespace whorl {
namespace {

using RealFiles = Quarters;

TEST_F(RealFiles, EachSampleHasItsKnownColours) {
  const nlohmann::json all = nlohmann::json::parse(text_in(data_path("inputs/expected.json")));
  EXPECT_EQ(all.size(), 26U);
  for (const auto& sample : all.items()) {
    SCOPED_TRACE(sample.key());
    const std::string warnings = draw_tile("$DATA/inputs/" + sample.key());
    expect_quarters(load_picture(path("tile.png")), sample.value().at("quarters").get<QuarterColours>(),
                    sample.value().at("tolerance"));
    EXPECT_EQ(warnings.empty(),
              sample.key() != "untagged-cmyk.jpg" && sample.key() != "grey-with-rgb-profile.png")
        << warnings;
  }
}

TEST_F(RealFiles, ColoursAndOrientationsThatAreToldInRarerWays) {
  must(WHORL_PYTHON " $SOURCE/tests/codec/make_tagged_pictures.py");
  expect_quarters_in(
      {"usual-gamma.png", "srgb-wins.png", "xmp.webp", "xmp.tif", "raw-xmp.png", "exif-wins.webp",
       "oblong.png", "oblong.bmp", "oblong-turned.tif", "pages.tif", "document.tif"},
      solid_quarters, 0);
  expect_quarters_in(
      {"mac-gamma.png", "bt2020.png", "narrow.png", "raw-icc.png", "camera.webp", "oblong.jpg"},
      solid_quarters, 3);
  expect_quarters_in({"pq.png"}, solid_quarters, 7);
  EXPECT_THAT(draw_tile("pq.png"), HasSubstr("high dynamic range"));
  EXPECT_THAT(draw_tile("pages.tif"), HasSubstr("looks like a thumbnail"));
}

TEST_F(RealFiles, TiffSamplesOfAnyWidthAndKind) {
  must(
      "for bits in 10 12 14 24 32; do convert soft.png -depth $bits -define tiff:endian=msb $bits.tif; done\n"
      "convert soft.png -depth 12 -define tiff:tile-geometry=32x32 tiled.tif; convert soft.png -depth 14 "
      "-interlace plane planar.tif\n"
      // An ImageMagick without Little CMS passes over -profile, but keeps one that the picture has.
      "vips copy soft.png tagged.png[profile=icc/srgb.icc]\n"
      "for bits in 16 32 64; do convert tagged.png -depth $bits -define quantum:format=floating-point "
      "-compress zip -define tiff:predictor=1 f$bits.tif; done\n"
      "vips colourspace solid.png linear.tif scrgb; vips cast solid.png bytes.tif float; vips cast solid.png "
      "s.v short; vips linear s.v t.v 128.5 0; vips cast t.v signed.tif short");
  expect_quarters_in({"10.tif", "12.tif", "14.tif", "24.tif", "32.tif", "tiled.tif", "planar.tif", "f16.tif",
                      "f32.tif", "f64.tif"},
                     soft_quarters, 1);
  expect_quarters_in({"linear.tif", "bytes.tif", "signed.tif"}, solid_quarters, 1);
  EXPECT_THAT(draw_tile("linear.tif"), HasSubstr("taken as linear light"));

  must("for space in lab labs; do vips colourspace solid.png $space.tif $space; done");
  EXPECT_LE(largest_difference(load_picture(path("labs.tif")), load_picture(path("lab.tif"))), 1);
}

TEST_F(RealFiles, TheUserChoosesWhatAnUnnamedChannelIs) {
  must("convert soft.png -define tiff:alpha=unspecified extra.tif");
  EXPECT_THAT(draw_tile("extra.tif"), HasSubstr("is ignored; choose with --extra-channel"));
  expect_quarters_in({"tile.png"}, solid_quarters);
  EXPECT_EQ(draw_tile("extra.tif --extra-channel ignore"), "");
  expect_quarters_in({"tile.png"}, solid_quarters);
  EXPECT_EQ(draw_tile("extra.tif --extra-channel alpha"), "");
  expect_quarters_in({"tile.png"}, soft_quarters);
}

TEST_F(RealFiles, ARawFileMustBeDevelopedFirst) {
  must(
      "convert solid.png -resize 12x12 \\( solid.png -colorspace gray \\) a.dng.tif; tiffset -s 254 1 "
      "a.dng.tif; tiffset -d 1 -s 262 32803 a.dng.tif");
  expect_refusal("whorl render --prototile a.dng.tif -o a.png", 1, "must be developed first");
}

TEST_F(RealFiles, AJpegMayLackItsEndMarkerButNoScan) {
  EXPECT_EQ(python("for kind in False, True:\n"
                   "  Image.open('solid.png').save('a.jpg', progressive=kind, quality=95); data = "
                   "open('a.jpg', 'rb').read()\n"
                   "  open(f'{kind}.jpg', 'wb').write(data[:-2])\n"
                   "open('scans.jpg', 'wb').write(data[:data.rindex(b'\\xff\\xc4')])"),
            "");
  expect_quarters_in({"False.jpg", "True.jpg"}, solid_quarters);
  EXPECT_THAT(error_of([&] { load_picture(path("scans.jpg")); }), HasSubstr("ends too early"));
}

TEST_F(RealFiles, GifBmpPsdAndHeifOfManyKinds) {
  must(
      "for name in soft.psd soft.psb soft.bmp; do convert soft.png $name; done; convert soft.png -depth 16 "
      "deep.psd\n"
      "convert solid.png -colorspace Lab lab.psd; convert solid.png -type palette -compress rle "
      "bmp3:rle.bmp\n"
      "convert solid.png bmp2:os2.bmp; convert solid.png \\( solid.png -negate \\) film.gif; convert "
      "solid.png -crop 48x48+48+48 part.gif\n"
      "convert solid.png -profile icc/srgb.icc -profile icc/a98.icc wide.psd; convert soft.png "
      "png64:deep.png\n"
      "heif-enc -L soft.png -o soft.heic; heif-enc -A soft.png -o soft.avif; heif-enc -b 10 deep.png -o "
      "deep.heic\n"
      "convert solid.png -profile icc/srgb.icc -profile icc/a98.icc wide.png; env -u VIPSHOME vips copy "
      "wide.png wide.heic");
  expect_quarters_in({"soft.psd", "soft.psb", "soft.bmp", "deep.psd", "soft.heic", "soft.avif", "deep.heic"},
                     soft_quarters);
  expect_quarters_in({"lab.psd", "rle.bmp", "os2.bmp", "film.gif", "wide.psd", "wide.heic"}, solid_quarters,
                     4);
  expect_quarters_in({"part.gif"}, {{{}, {}, {}, solid_quarters[3]}});
}

TEST_F(RealFiles, PhotoshopsWhiteMatteIsTakenAway) {
  EXPECT_EQ(python("import struct\n"
                   "a = np.asarray(Image.open('soft.png')).astype(float)\n"
                   "matted = a.copy(); matted[..., :3] = 255 - (255 - a[..., :3]) * a[..., 3:] / 255\n"
                   "for name, planes, layers in ('matted', matted, struct.pack('>IIh', 6, 2, -1)), "
                   "('selection', a, bytes(4)):\n"
                   "  open(name + '.psd', 'wb').write(b'8BPS' + struct.pack('>H6xHIIHH8x', 1, 4, 96, 96, 8, "
                   "3) + layers + bytes(2)\n"
                   "    + planes.round().astype(np.uint8).transpose(2, 0, 1).tobytes())"),
            "");
  expect_quarters_in({"matted.psd"}, soft_quarters);
  expect_quarters_in({"selection.psd"}, solid_quarters);
}

TEST_F(RealFiles, CutAndHugeFilesOfTheseFormatsAreRefused) {
  must(
      "for kind in psd gif bmp; do convert $DATA/5-way.png a.$kind; done; heif-enc $DATA/5-way.png -o "
      "a.heic");
  for (const char* kind : {"psd", "gif", "bmp", "heic"}) {
    must(fmt::format("head -c $(($(stat -c%s a.{0}) * 9 / 10)) a.{0} >cut.{0}", kind));
    expect_refusal(fmt::format("whorl render --prototile cut.{} -o a.png", kind), 1,
                   fmt::format("'cut.{}' is a damaged", kind));
  }
  EXPECT_EQ(python("import struct\n"
                   "for kind, at, form in ('psd', 14, '>II'), ('gif', 6, '<HH'), ('bmp', 18, '<II'), "
                   "('heic', 0, '>II'):\n"
                   "  data = bytearray(open('a.' + kind, 'rb').read())\n"
                   "  struct.pack_into(form, data, at or data.index(b'ispe') + 8, 30000, 30000)\n"
                   "  open('huge.' + kind, 'wb').write(data)"),
            "");
  for (const std::string kind : {"psd", "gif", "bmp", "heic"})
    EXPECT_THAT(error_of([&] { load_picture(path("huge." + kind)); }), HasSubstr("at most 16384")) << kind;
}

TEST_F(RealFiles, EveryFamilyTakesEveryFormat) {
  for (const char* kind : {"svg", "heic", "gif", "psd"}) {
    for (const char* use : {"scatter --motif", "fill --count 50 --motif", "fill --count 50 --stencil",
                            "stipple --dots 500 --photo", "tiles --patch 16 --colors 2 --photo"}) {
      must(fmt::format("whorl render --size 90x60 --overwrite -o a.png --pattern {} $DATA/inputs/picture.{}",
                       use, kind));
      EXPECT_LT(mean_colour(load_picture(path("a.png")))[2], 240) << use << kind;
    }
  }
}

// A mount hides each library from the processes that are to do without it.
TEST_F(RealFiles, OnlyTheRankThatReadsAPictureNeedsItsLibrary) {
  EXPECT_THAT(must("ldd $BUILD/bin/whorl $BUILD/bin/whorl-stitch").out,
              Not(testing::ContainsRegex("rsvg|heif|avif|poppler|jxl|EXR|Magick|cairo")));
  if (WHORL_IN_CONDA != 0 || run("unshare --mount --map-root-user true").exit_code != 0)
    skip_for_want_of("mount namespaces");
  write("hide",
        "for file in /usr/lib/*/lib{rsvg-2,heif,avif,MagickWand*}.so.*; do mount --bind /dev/null $file "
        "2>/dev/null; done; exec \"$@\"");
  const std::string bare = "unshare --mount --map-root-user bash hide ";
  for (const auto& [kind, package] :
       Settings{{"svg", "librsvg2-2"}, {"heic", "libheif1"}, {"avif", "libavif15"}, {"bmp", "libmagickwand"}})
    expect_refusal(fmt::format("{}whorl render --prototile $DATA/inputs/picture.{} -o a.png", bare, kind), 1,
                   "install " + package);

  const std::string job =
      "whorl render --prototile $DATA/inputs/picture.svg --size 300x200 --tile-px 1500 --shard-pixels 1 -o";
  must(fmt::format(
      "{0} one.png; $MPIRUN -n 1 {0} a.whorl : -n 1 unshare --mount bash hide {0} a.whorl; rm "
      "a.whorl/shards/0001.h5\n"
      "{1}whorl render a.whorl/job.toml -o a.whorl; whorl-stitch a.whorl -o two.png; cmp one.png two.png",
      job, bare));
}

}  // namespace
}  // namespace whorl
