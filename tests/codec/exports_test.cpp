#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "base/base64.hpp"
#include "base/text.hpp"
#include "codec/image_writers.hpp"
#include "codec/read/decode_picture.hpp"
#include "codec/read/svg_text.hpp"
#include "tests/support/quarters.hpp"

namespace whorl {
namespace {

class Exports : public Quarters {
 protected:
  void write_drawing(const std::string& contents, const std::string& size = R"(viewBox="0 0 96 96")") {
    write("a.svg", fmt::format(R"(<svg xmlns="http://www.w3.org/2000/svg" {}>{}</svg>)", size, contents));
  }

  /// Both are drawn alike, and without a warning.
  void expect_same(const std::string& exported, const std::string& plain, double least_psnr = 50) {
    SCOPED_TRACE(exported);
    std::vector<Picture> pictures;
    for (const std::string& contents : {exported, plain}) {
      write_drawing(contents);
      EXPECT_EQ(draw_tile("a.svg"), "");
      pictures.push_back(load_picture(path("tile.png")));
    }
    EXPECT_GT(psnr(pictures[0], pictures[1]), least_psnr);
    EXPECT_NE(pictures[1].rgba, Bytes(pictures[1].rgba.size()));
  }

  [[nodiscard]] std::string warnings_of(const std::string& name) const {
    return join(decode_picture({}, read_file(path(name), 1 << 30), name).warnings, "\n");
  }
};

TEST_F(Exports, EachSampleHasItsKnownColoursOrSaysWhyNot) {
  const nlohmann::json all = nlohmann::json::parse(text_in(data_path("exports/expected.json")));
  EXPECT_EQ(all.size(), 26U);
  const Settings warned = {{"psd-duotone.psd", "duotone"},
                           {"psd-no-merged-picture.psd", "Maximize"},
                           {"avif-alpha-limited-range.avif", "16 to 235"}};
  for (const auto& sample : all.items()) {
    SCOPED_TRACE(sample.key());
    const std::string file = "$DATA/exports/" + sample.key();
    if (sample.key() == "format.eps") {
      expect_refusal("whorl render -o a.png --prototile " + file, 1,
                     "is EPS or PostScript, which Whorl does not run; export");
    } else if (sample.key().starts_with("svg") && sample.value().contains("or_says")) {
      EXPECT_THAT(draw_tile(file), testing::AllOf(HasSubstr(sample.value()["or_says"]), HasSubstr("export")));
    } else {
      const std::string warnings = draw_tile(file);
      expect_quarters(load_picture(path("tile.png")), sample.value().at("quarters").get<QuarterColours>(),
                      sample.value().at("tolerance"));
      EXPECT_EQ(warnings.empty(), !warned.contains(sample.key())) << warnings;
      EXPECT_THAT(warnings, HasSubstr(warnings.empty() ? "" : warned.at(sample.key())));
    }
  }
  EXPECT_THAT(draw_tile("$DATA/exports/svg-linked-style.svg"), HasSubstr("links to other files"));
  EXPECT_THAT(draw_tile("$DATA/exports/psd-multichannel.psd"), HasSubstr("multichannel"));
  EXPECT_THAT(draw_tile("$DATA/exports/psd-spot-ink.psd"), HasSubstr("spot ink"));
  const Colour paper = {255, 255, 255, 255};
  expect_quarters_in({"tile.png"}, {solid_quarters[1], paper, paper, solid_quarters[1]});
}

TEST_F(Exports, AnSvgIsMendedToWhatItMeans) {
  const std::string box = R"(x="10" y="20" width="40" height="30")";
  const auto rect = [&](const std::string& more) { return fmt::format("<rect {} {}/>", box, more); };
  expect_same(
      "<style>svg{--a:red} g.b>*{--a:#08f} /* x */ #c{fill:var(--none,var(--a))} rect{fill:blue}</style><g "
      "class='a b'>" +
          rect("id='c'") + "</g>",
      rect("fill='#08f'"));
  expect_same(rect("fill='#123456 icc-color(p, 0, 1, 0, 0)'"), rect("fill='#123456'"));
  expect_same(rect("transform='rotate(30)' transform-origin='center'"), rect("transform='rotate(30 48 48)'"));
  expect_same(
      "<style>.t{transform:rotate(30deg);transform-box:fill-box;transform-origin:bottom right}</style>" +
          rect("class='t'"),
      rect("transform='rotate(30 50 50)'"));
  expect_same(
      "<g transform='scale(8)' stroke='red' stroke-width='3'><path d='M1 1L9 9' "
      "vector-effect='non-scaling-stroke'/></g>",
      "<path d='M8 8L72 72' stroke='red' stroke-width='3'/>");
  expect_same(
      "<filter id='f' x='-1' y='-1' width='3' height='3'><feDropShadow dx='12' dy='9' stdDeviation='0' "
      "flood-color='#f00'/></filter>" +
          rect("fill='#00f' filter='url(#f)'"),
      rect("fill='#f00' transform='translate(12 9)'") + rect("fill='#00f'"), 40);
  expect_same(
      "<image width='96' height='96' href='data:image/svg+xml;utf8,%3Csvg "
      "xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 96 96\"%3E%3Crect " +
          box + " style=\"--a:red;fill:var(--a)\"/%3E%3C/svg%3E'/>",
      rect("fill='red'"), 30);
}

TEST_F(Exports, TransformsTakeTheBoxOfAnyShapeAndEveryUnit) {
  const auto shape = [](const std::string& more) { return "<path d='M10 20h40v30h-20z' " + more + "/>"; };
  const std::string own_box = "transform-box:fill-box;transform-origin:center;";
  expect_same(shape("transform='rotate(40)' style='" + own_box + "'"), shape("transform='rotate(40 30 35)'"));
  // The shape grows to 0..60 and 12.5..57.5, so with the circle the box ends at 80.
  const std::string dot = "<circle cx='70' cy='70' r='10'/></g>";
  expect_same(
      "<g style='" + own_box + "rotate:.25turn'>" + shape("style='" + own_box + "scale:150%'") + dot,
      "<g transform='rotate(90 40 46.25)'>" + shape("transform='matrix(1.5 0 0 1.5 -15 -17.5)'") + dot);
  expect_same(shape("style='transform:translate(25%,12pt)'"), shape("transform='translate(24 16)'"));
}

TEST_F(Exports, EachCloneTakesTheVariablesAndTheScaleOfItsPlace) {
  expect_same(
      "<style>#s{fill:var(--c,blue)}</style><defs><circle id='s' cx='20' cy='20' r='9'/></defs>"
      "<use href='#s'/><use href='#s' x='30' style='--c:red'/><g style='--c:#0f0'><use href='#s' "
      "y='30'/></g>",
      "<circle cx='20' cy='20' r='9' fill='blue'/><circle cx='50' cy='20' r='9' fill='red'/>"
      "<circle cx='20' cy='50' r='9' fill='#0f0'/>");
  expect_same(
      "<symbol id='s' viewBox='0 0 10 10' width='80' height='80'><path d='M1 4H9' stroke='red' "
      "stroke-width='4' "
      "stroke-dasharray='8 4' vector-effect='non-scaling-stroke'/></symbol><use href='#s'/>",
      "<path d='M8 32H72' stroke='red' stroke-width='4' stroke-dasharray='8 4'/>");
  expect_same(
      "<style>svg{--a:red;--b:var(--a);background:light-dark(#fc0,#000)}g{--a:blue}</style>"
      "<g><circle r='50' fill='var(--b)'/></g>",
      "<rect width='96' height='96' fill='#fc0'/><circle r='50' fill='red'/>");
  write_drawing("<g id='a' fill='var(--a)'><use href='#a'/><use href='#a'/></g>");
  EXPECT_THAT(checked_svg(read_file(path("a.svg"), 1000), "a.svg").doubts,
              testing::Contains(HasSubstr("very many clones")));
}

TEST_F(Exports, ChainedClipsAndPixelArtKeepTheirEdges) {
  expect_same(
      "<clipPath id='a'><rect width='40' height='96'/></clipPath><clipPath id='b' clip-path='url(#a)'>"
      "<rect width='96' height='30'/></clipPath><rect width='96' height='96' clip-path='url(#b)'/>",
      "<rect width='40' height='30'/>");
  const std::string pixels =
      base64_of(encode_png({2, 1, {255, 0, 0, 255, 0, 0, 255, 255}}, Compression::fast));
  expect_same(
      "<image width='96' style='image-rendering:pixelated' href='data:image/png;base64," + pixels + "'/>",
      "<rect width='48' height='48' fill='red'/><rect x='48' width='48' height='48' fill='blue'/>", 35);
}

TEST_F(Exports, WhatAnSvgLosesIsNamed) {
  for (const auto& [contents, words] :
       Settings{{"<text><textPath>a</textPath></text>", "<textPath>"},
                {"<text x='1 9 20'>abc</text>", "one by one"},
                {"<hatch/>", "<hatch>"},
                {"<rect style='backdrop-filter:blur(2px)'/>", "backdrop-filter"},
                {"<rect fill='oklch(50% 0.1 20)'/>", "oklch()"},
                {"<text dominant-baseline='middle'/>", "dominant-baseline"},
                {"<style>@font-face{font-family:a}</style>", "embedded font"},
                {"<image href='data:image/png;base64,AAAA'/>", "unknown kind"},
                {"<rect width='3rem'/>", "in rem"},
                {"<style>svg{background-size:cover}</style>", "background-size"},
                {"<style>:is(g){fill:red}</style>", "selector"},
                {"<clipPath><path d='M0 0h9v9z'/><path d='M1 1v9h9z'/></clipPath>", "may overlap"},
                {"<g style='transform:perspective(9px)'/>", "perspective"}}) {
    write_drawing(contents);
    EXPECT_THAT(warnings_of("a.svg"), HasSubstr(words));
  }
  write_drawing(
      "<s:namedview xmlns:s='urn:s'/><switch><foreignObject requiredExtensions='urn:a'/><text "
      "style=\"line-height:1.25;"
      "-inkscape-font-specification:'Sans';font-variant-caps:normal;word-spacing:0px\">a</text></switch>");
  EXPECT_EQ(warnings_of("a.svg"), "");
  write("secret.txt", "<rect width='9' height='9'/>");
  write("b.svg",
        "<!DOCTYPE svg [<!ENTITY s SYSTEM 'secret.txt'>]><svg xmlns='http://www.w3.org/2000/svg' viewBox='0 "
        "0 9 9'>&s;</svg>");
  EXPECT_THAT(draw_tile("b.svg"), HasSubstr("not read"));
  expect_quarters_in({"tile.png"}, {});
}

TEST_F(Exports, TheNewFormatsAreReadHoweverTheyWereSaved) {
  EXPECT_EQ(python(text_in(source_path("tests/codec/make_exports.py"))), "");
  must(
      "convert soft.png -depth 16 png64:deep.png; cjxl -d 0 soft.png soft.jxl; cjxl -d 0.5 deep.png "
      "lossy.jxl\n"
      "convert soft.png -depth 16 deep.jp2\n"
      "ffmpeg -v error -i solid.png -pix_fmt yuv444p -c:v libaom-av1 -crf 0 -still-picture 1 video.avif");
  expect_quarters_in({"soft.jxl", "deep.jp2", "top.tga", "bottom.tga", "soft.kra", "packed.ora", "soft.exr"},
                     soft_quarters, 3);
  expect_quarters_in({"lossy.jxl"}, soft_quarters, 6);
  expect_quarters_in({"solid.j2k", "palette.tga", "float.psd", "profiled.psd", "video.avif"}, solid_quarters,
                     3);
  expect_quarters_in({"clear-index.psd"}, {solid_quarters[0], solid_quarters[1], solid_quarters[2], {}});
  EXPECT_THAT(warnings_of("bright.psd"), HasSubstr("brighter than paper"));
  // ImageMagick 7 takes a fourth channel for alpha, and 6 does not.
  EXPECT_EQ(warnings_of("soft.j2k").empty(), !load_picture(path("soft.j2k")).is_opaque());
  EXPECT_EQ(load_picture(path("wide.exr")).width, 192);
  expect_refusal("whorl render -o a.png --prototile bare.ora", 1, "no merged picture");
  for (const std::string name : {"huge.tga", "huge.j2k", "huge.exr"})
    EXPECT_THAT(error_of([&] { load_picture(path(name)); }), HasSubstr("at most 16384")) << name;
  for (const std::string name : {"soft.jxl", "top.tga", "soft.kra", "soft.exr", "video.avif"}) {
    must(fmt::format("head -c $(($(stat -c%s {0}) * 9 / 10)) {0} >cut", name));
    EXPECT_THAT(error_of([&] { load_picture(path("cut")); }), HasSubstr("is a damaged")) << name;
  }
}

TEST_F(Exports, AnAvifSequenceMoves) {
  must("ffmpeg -v error -f lavfi -i testsrc=s=64x64:r=5:d=0.6 -cpu-used 8 moving.avif");
  EXPECT_THAT(must("whorl render --prototile moving.avif --size 40x40 -o a.png").err,
              HasSubstr("first frame"));
  must(
      "whorl render --prototile moving.avif --size 40x40 --frames all -o f.png; differ f-0000.png "
      "f-0002.png; "
      "test ! -e f-0003.png");
}

TEST_F(Exports, APdfIsSharpAtAnySizeAndStaysVector) {
  write_drawing("<circle cx='48' cy='48' r='30'/>");
  must("rsvg-convert -f pdf -o two.ai a.svg a.svg");
  EXPECT_THAT(must("for f in a.svg two.ai; do whorl render --prototile $f --iterations 0 --tile-px 3000 "
                   "--size 2000x600 -o $f.png; done")
                  .err,
              HasSubstr("has 2 pages"));
  EXPECT_GT(psnr(load_picture(path("a.svg.png")), load_picture(path("two.ai.png"))), 40);
  EXPECT_EQ(
      must("whorl render --prototile two.ai --size A5 --vector -o b.pdf; pdfimages -list b.pdf | wc -l").out,
      "2\n");
  must("qpdf --encrypt secret owner 256 -- two.ai locked.pdf");
  expect_refusal("whorl render --prototile locked.pdf -o c.png", 1, "with a password");
}

}  // namespace
}  // namespace whorl
