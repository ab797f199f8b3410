#include <fmt/format.h>

#include "tests/support/images.hpp"
#include "tests/support/quarters.hpp"

namespace whorl {
namespace {

class SvgPictures : public Quarters {
 protected:
  void write_svg(const std::string& name, const std::string& size, const std::string& contents,
                 const std::string& prologue = "") {
    write(
        name,
        fmt::format(
            R"({}<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" {}>{}</svg>)",
            prologue, size, contents));
  }

  /// The pixels between black and white, for each pixel along the edges between them.
  [[nodiscard]] double blur_in(const std::string& name) const {
    return std::stod(python("a = np.asarray(Image.open('" + name +
                            "').convert('L')); dark = a < 128\n"
                            "print(((a > 20) & (a < 235)).sum() / ((dark[1:] != dark[:-1]).sum() + (dark[:, "
                            "1:] != dark[:, :-1]).sum()))"));
  }
};

TEST_F(SvgPictures, AreReadHoweverTheyWereSaved) {
  const std::string squares =
      R"(<path d="M0 0h8v8H0z" fill="#c83c32"/><path d="M8 0h8v8H8z" fill="#46aa50" opacity=".5"/><path d="M0 8h8v8H0z" fill="#3c5abe"/>)";
  write_svg("box.svg", R"(viewBox="0 0 16 16")", squares,
            "\xef\xbb\xbf<?xml version='1.0'?>\n<!-- a <b> -->\n<!DOCTYPE svg [<!ENTITY a 'b>'>]>");
  write_svg("mm.svg", R"(width="5000mm" height="5000mm" viewBox="0 0 16 16")", squares);
  write_svg("px.svg", R"(width="16" height="16")", squares);
  write_svg("bare.svg", "", squares);
  must("gzip <mm.svg >zipped.svgz; iconv -t utf-16 px.svg >wide.svg");
  expect_quarters_in({"box.svg", "mm.svg", "px.svg", "bare.svg", "zipped.svgz", "wide.svg"}, soft_quarters);
}

TEST_F(SvgPictures, StaySharpAtAnySizeAndInAnyFamily) {
  write_svg(
      "a.svg", R"(viewBox="0 0 24 24")",
      R"(<path d="M0 0h24v24H0z" fill="#fff"/><path d="M2 3L22 21H2z"/><text y="9" x="12" font-size="9">a</text>)");
  // An edge that is filtered once and then turned is up to a pixel and a half wide.
  for (const char* options : {"--prototile a.svg --iterations 0 --tile-px 200",
                              "--pattern scatter --motif a.svg --density 0.5 --size 3000x3000",
                              "--prototile - --iterations 0 --tile-px 4000 <a.svg"}) {
    must(fmt::format("whorl render --size 300x300 --overwrite --save-job a.toml -o a.png {}", options));
    EXPECT_LT(blur_in("a.png"), 1.5) << options;
  }
  must("whorl render a.toml --overwrite -o b.png; cmp a.png b.png");
  must("whorl render --prototile a.svg --iterations 0 --tile-px 4000 --size 200x200 --frames 1 -o f.png");
  EXPECT_LT(blur_in("f-0000.png"), 1.3);
}

// The same drawing as a PNG takes the kernels' way.
TEST_F(SvgPictures, DrawnInPlaceLookLikeTheirPixelsHoweverTheyAreAdjusted) {
  const std::string shapes =
      R"(<g opacity=".6"><circle cx="30" cy="35" r="28" fill="#c22"/><path d="M0 40L64 9v55z" fill="#26c"/></g><path d="M9 0L50 64" stroke="#000"/>)";
  write_svg("soft.svg", R"(viewBox="0 0 64 64")", shapes);
  write_svg("full.svg", R"(viewBox="0 0 64 64")", R"(<path d="M0 0h64v64H0z" fill="#da3"/>)" + shapes);
  must("for n in soft full; do vips svgload $n.svg $n.png --scale 32; done");
  for (const auto& [name, options] : std::vector<std::pair<std::string, std::string>>{
           {"full", "--method 3 --mirror --background black"},
           {"full", "--method 2 --rotate 20 --offset 0.3,0.1 --bits 16"},
           {"soft", "--method 5 --mask none --opacity 0.2 --filter smooth"},
           {"soft", "--method 3 --linear-light --opaque"}}) {
    must(fmt::format(
        "for kind in svg png; do whorl render --prototile {}.$kind {} --iterations 5 --tile-px 4401 "
        "--center 30.3,8.1 --size 3000x2000 --overwrite -o $kind.tif; done",
        name, options));
    EXPECT_GT(psnr(load_picture(path("svg.tif")), load_picture(path("png.tif"))), 38) << options;
  }
}

TEST_F(SvgPictures, DrawnInPlaceShowNoSeamAndStaySharpInAStore) {
  write_svg("one.svg", R"(viewBox="0 0 9 9")", R"(<path d="M0 0h9v9H0z" fill="#357"/>)");
  for (const char* options :
       {"--method 3 --mirror", "--method 5 --rotate 30 --mask none", "--method 2 --offset .5,.5"}) {
    must(
        fmt::format("whorl render --prototile one.svg {} --tile-px 4501 --center 40,9 --size 2501x2401 "
                    "--overwrite -o a.png",
                    options));
    EXPECT_EQ(python("print(Image.open('a.png').getcolors())"), "[(6004901, (51, 85, 119))]\n") << options;
  }
  write_svg("dot.svg", R"(viewBox="0 0 10 10")", R"(<circle cx="5" cy="5" r="2.5"/>)");
  must(
      "whorl render --prototile dot.svg --iterations 0 --tile-px 900000 --center 1.3,1.4 --size 800x600 -o "
      "dot.whorl\n"
      "whorl-stitch dot.whorl --crop 101,33,600,500 -o a.png --overwrite; rm dot.svg\n"
      "whorl render dot.whorl/job.toml --crop 101,33,600,500 -o b.png; same_pixels a.png b.png");
  EXPECT_LT(blur_in("a.png"), 1.2);
}

TEST_F(SvgPictures, LeaveAFillTheSameAtEverySize) {
  must(
      "for size in 200x200 9000x9000; do whorl render --pattern fill --count 40 --motif "
      "$DATA/inputs/picture.svg --size $size --save-points $size.csv; done");
  EXPECT_EQ(python("a, b = (np.loadtxt(n + '.csv', delimiter=',', skiprows=1, usecols=(0, 1)) for n in "
                   "('200x200', '9000x9000'))\n"
                   "print(len(a), np.allclose(np.sort(a, 0) * 45, np.sort(b, 0)))"),
            "40 True\n");
}

TEST_F(SvgPictures, FetchNothing) {
  write("style.css", "rect { fill: red }");
  write_svg(
      "a.svg", R"(viewBox="0 0 9 9")",
      fmt::format(
          R"(<style>@import "style.css";</style><rect width="9" height="9" fill="#00f"/><image width="9" height="9" xlink:href="solid.png"/>)"
          R"(<image width="9" height="9" xlink:href="file://{}"/>)",
          path("solid.png").string()));
  EXPECT_THAT(draw_tile("a.svg"), HasSubstr("links to other files"));
  expect_quarters_in({"tile.png"}, {{{0, 0, 255, 255}, {0, 0, 255, 255}, {0, 0, 255, 255}, {0, 0, 255, 255}}},
                     0);

  write_svg("b.svg", R"(viewBox="0 0 9 9")",
            fmt::format(R"(<image width="9" height="9" xlink:href="data:image/png;base64,{}"/>)",
                        must("base64 -w0 solid.png").out));
  EXPECT_EQ(draw_tile("b.svg"), "");
  expect_quarters_in({"tile.png"}, solid_quarters);
}

TEST_F(SvgPictures, PastTheLimitsAreRefused) {
  EXPECT_EQ(python("import gzip\n"
                   "open('deep.svg', 'w').write('<svg>' + '<g>' * 100000)\n"
                   "gzip.open('large.svgz', 'wb', 1).write(b'<svg>' + b' ' * (65 << 20))\n"
                   "entities = ''.join(f'<!ENTITY e{n + 1} \"{f\"&e{n};\" * 10}\">' for n in range(10))\n"
                   "open('laughs.svg', 'w').write(f'<!DOCTYPE svg [<!ENTITY e0 \"ha\">{entities}]><svg "
                   "width=\"9\" height=\"9\"><text>&e10;</text></svg>')"),
            "");
  write_svg("empty.svg", "", "");
  for (const auto& [name, words] : Settings{{"deep.svg", "nest more than 200 deep"},
                                            {"large.svgz", "more than 64 MiB"},
                                            {"laughs.svg", "cannot be drawn"},
                                            {"empty.svg", "has no size"}})
    expect_refusal("whorl render -o a.png --prototile " + name, 1, words);
}

}  // namespace
}  // namespace whorl
