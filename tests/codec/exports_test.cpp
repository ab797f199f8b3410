#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "base/text.hpp"
#include "codec/read/decode_picture.hpp"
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
                {"<g transform='scale(2)' style='transform-box:fill-box'/>", "transform-origin"}}) {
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
  expect_quarters_in({"soft.jxl", "deep.jp2", "soft.j2k", "top.tga", "bottom.tga", "soft.kra", "soft.exr"},
                     soft_quarters, 3);
  expect_quarters_in({"lossy.jxl"}, soft_quarters, 6);
  expect_quarters_in({"palette.tga", "float.psd", "video.avif"}, solid_quarters, 3);
  expect_quarters_in({"clear-index.psd"}, {solid_quarters[0], solid_quarters[1], solid_quarters[2], {}});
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
      "whorl render --prototile moving.avif --size 40x40 --frames all -o f.png; ! cmp f-0000.png f-0002.png; "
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
