#include <fmt/format.h>

#include "tests/support/quarters.hpp"

namespace whorl {
namespace {

using Presses = Quarters;

TEST_F(Presses, GreysPrintInBlackAloneAndNoStepShowsBesideThem) {
  EXPECT_EQ(python("grey, tint = np.mgrid[:256, :256]\n"
                   "Image.fromarray(np.dstack([np.minimum(grey + tint, 255), grey, "
                   "grey]).astype(np.uint8)).save('a.png')"),
            "");
  must(
      "job='whorl render --prototile a.png --iterations 0 --tile-px 256 --size 256x256 --icc "
      "icc/default_cmyk.icc'\n"
      "$job -o usual.tif; $job --preserve-black -o black.tif\n"
      "for n in usual black; do vips icc_transform $n.tif $n.png icc/srgb.icc --embedded --intent relative; "
      "done");
  EXPECT_EQ(
      python(
          "usual, black = (np.asarray(Image.open(n + '.tif')).astype(int) for n in ('usual', 'black'))\n"
          "a, b = (np.asarray(Image.open(n + '.png').convert('L')).astype(int) for n in ('usual', 'black'))\n"
          "print(black[:, 0, :3].max(), black[0, 0, 3], black[255, 0, 3], (np.diff(black[:, 0, 3]) <= "
          "0).all(),\n"
          "      abs(np.diff(black, axis=1)).max() <= 12, (black[:190, 60] == usual[:190, 60]).all(), abs(a "
          "- b).max() < 20)"),
      "0 255 0 True True True True\n");
}

TEST_F(Presses, AnSvgStaysVectorInThePresssColours) {
  write("a.svg",
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 8 8'><linearGradient id='g'><stop "
        "stop-color='red'/>"
        "<stop offset='1' stop-color='#08f'/></linearGradient><path d='M0 0h8v8H0z' fill='#fc0'/><path d='M0 "
        "0h8v4H0z' fill='url(#g)'/>"
        "<circle cx='4' cy='6' r='1' stroke='#000' fill='#3a5' opacity='.6'/></svg>");
  const std::string job =
      "whorl render --iterations 0 --tile-px 200 --size 200x200 --dpi 72 --icc icc/default_cmyk.icc --pdf-x "
      "--overwrite --prototile ";
  EXPECT_EQ(must(fmt::format("{0} a.svg --quiet --vector -o vector.pdf; {0} a.svg --quiet -o pixels.pdf; "
                             "qpdf --check vector.pdf >/dev/null\n"
                             "pdfimages -list vector.pdf | wc -l; qpdf --qdf vector.pdf - | grep -ac "
                             "'DeviceRGB\\| rg\\| RG' || true\n"
                             "for n in vector pixels; do pdftoppm -r 72 -png -singlefile $n.pdf $n; done",
                             job))
                .out,
            "2\n0\n");
  EXPECT_GT(psnr(load_picture(path("vector.png")), load_picture(path("pixels.png"))), 27);
  EXPECT_THAT(must(job + "$DATA/exports/svg-drop-shadow.svg --vector -o b.pdf; qpdf --check b.pdf").err,
              HasSubstr("has a filter, which becomes pixels"));
  must(job +
       "$DATA/exports/svg-embedded-webp.svg --vector -o c.pdf; pdftoppm -r 72 -png -singlefile c.pdf c");
  expect_quarters_in({"c.png"}, solid_quarters, 30);
}

TEST_F(Presses, PanelsArePdfsAtOneToTenWithABleedForEachEdgeAndAPlan) {
  must(
      "job='whorl render --size 600x250cm --dpi 2.54 --tile-size 40cm --iterations 9'\n"
      "$job -o trim.png; $job --bleed 10cm:2cm:5cm:0 -o a.whorl; whorl-stitch a.whorl -o all.png\n"
      "vips crop all.png inner.png 0 10 600 250; same_pixels inner.png trim.png\n"
      "$MPIRUN -n 2 whorl stitch a.whorl --panels 250cm --overlap 10cm --file-scale 1:10 -o wall.pdf\n"
      "pdfimages -png wall-03.pdf last; vips crop all.png end.png 480 0 122 265; same_pixels last-000.png "
      "end.png");
  // In points: 12.2 x 26.5 cm, less 0.2 at the right, 0.5 below and 1 above.
  EXPECT_THAT(must("pdfinfo -box wall-03.pdf | tr -s ' '").out,
              testing::AllOf(HasSubstr("MediaBox: 0.00 0.00 345.83 751.18"),
                             HasSubstr("TrimBox: 0.00 14.17 340.16 722.83")));
  EXPECT_THAT(must("pdftotext wall-plan.pdf -").out,
              testing::AllOf(HasSubstr("in 3 panels, to print at 1000%"), HasSubstr("2.4 m after"),
                             HasSubstr("10 cm over"), HasSubstr("03")));
  expect_refusal("whorl render --size A4 --bleed 1mm:2mm:3mm -o b.pdf", 2, "TOP:RIGHT:BOTTOM:LEFT");
  expect_refusal("whorl render --size A4 --file-scale 10 -o b.pdf", 2, "such as 1:10");
}

TEST_F(Presses, NotesSayWhatRepeatsAndWhatIsCompared) {
  const std::string job = "whorl render --pattern fill --count 20 --symmetry p6 --overwrite -o a.png --size ";
  EXPECT_THAT(must(job + "400x250").err, HasSubstr("the nearest size that does is 400x231"));
  EXPECT_THAT(must(job + "400x231; " + job + "693x200").err, Not(HasSubstr("nearest size")));
  EXPECT_THAT(
      must("whorl render --prototile solid.png --size 1x1m --dpi 30 --tile-px 90 --dry-run -o b.png").err,
      HasSubstr("prints at 32 dpi, which is enough for the print's 30 dpi"));
}

}  // namespace
}  // namespace whorl
