#include <fmt/format.h>

#include "tests/support/quarters.hpp"

namespace whorl {
namespace {

class PrintShop : public Quarters {
 protected:
  [[nodiscard]] double likeness(const std::string& a, const std::string& b) const {
    return psnr(load_picture(path(a)), load_picture(path(b)));
  }
};

TEST_F(PrintShop, ALongPdfIsCutIntoPiecesThatShowNoSeam) {
  for (const auto& [size, side] : Settings{{"50000x320", "-x"}, {"320x40000", "-y"}}) {
    must(
        fmt::format("whorl render --prototile solid.png --opacity 0 --background '#203040' --dpi 600 --size "
                    "{} --overwrite -o flat.pdf",
                    size));
    EXPECT_GE(occurrences(must("pdfimages -list flat.pdf").out, " image "), 2 * 3) << side;
    must(
        "pdftocairo -png -singlefile -r 13.7 flat.pdf cairo; pdftoppm -png -singlefile -r 13.7 flat.pdf "
        "splash; mutool draw -r 13.7 -o mupdf.png flat.pdf");
    EXPECT_EQ(python("print([int(abs(np.asarray(Image.open(n + '.png'))[1:-1, 1:-1].astype(int) - (32, 48, "
                     "64)).max()) <= 1 for n in ('cairo', 'splash', 'mupdf')])"),
              "[True, True, True]\n")
        << side;
  }
  must(
      "whorl render --method 5 --tile-px 200 --dpi 600 --size 40000x64 -o a.whorl; whorl-stitch a.whorl -o "
      "a.pdf; $MPIRUN -n 2 whorl stitch a.whorl -o b.pdf; cmp a.pdf b.pdf\n"
      "whorl-stitch a.whorl --crop 23000,0,2000,64 -o a.png; pdftocairo -png -singlefile -r 600 -x 23000 -W "
      "2000 -H 64 a.pdf cairo\n"
      "mutool draw -r 600 -o all.png a.pdf; vips crop all.png mupdf.png 23000 0 2000 64");
  EXPECT_GT(likeness("cairo.png", "a.png"), 45);
  EXPECT_GT(likeness("mupdf.png", "a.png"), 45);
}

TEST_F(PrintShop, ALargeSnappedPdfHoldsEachPaneOnceAndShowsNoSeam) {
  const std::string job = "whorl render --snap --tile-px 128 --dpi 600 --size 40000x300 ";
  must(job +
       "--prototile solid.png --opacity 0 --background '#203040' -o flat.pdf\n"
       "pdftocairo -png -singlefile -r 13.7 flat.pdf cairo; pdftoppm -png -singlefile -r 13.7 flat.pdf "
       "splash; "
       "mutool draw -r 13.7 -o mupdf.png flat.pdf");
  EXPECT_EQ(python("print([int(abs(np.asarray(Image.open(n + '.png'))[1:-1, 1:-1].astype(int) - (32, 48, "
                   "64)).max()) <= 1 for n in ('cairo', 'splash', 'mupdf')])"),
            "[True, True, True]\n");
  EXPECT_EQ(occurrences(text_in(path("flat.pdf")), "/Subtype /Image"), 1);
  must(job +
       "-o a.pdf -o a.whorl; qpdf --check a.pdf; whorl-stitch a.whorl --crop 38000,0,2000,300 -o a.png\n"
       "pdftocairo -png -singlefile -r 600 -x 38000 -W 2000 -H 300 a.pdf cairo\n"
       "mutool draw -r 600 -o all.png a.pdf; vips crop all.png mupdf.png 38000 0 2000 300");
  EXPECT_GT(likeness("cairo.png", "a.png"), 45);
  EXPECT_GT(likeness("mupdf.png", "a.png"), 45);
}

TEST_F(PrintShop, PdfXNamesItsPressAndEmbedsItsFont) {
  must(
      "SOURCE_DATE_EPOCH=86400 whorl render --size 30x20cm --dpi 40 --sheet A5 --pdf-x --icc "
      "icc/default_cmyk.icc -o a.pdf; qpdf --check a.pdf");
  EXPECT_THAT(must("pdfinfo -isodates a.pdf").out,
              testing::AllOf(HasSubstr("PDF/X-4"), HasSubstr("1970-01-02T00:00:00")));
  EXPECT_THAT(must("pdffonts a.pdf | tail -n +3").out,
              testing::MatchesRegex("DejaVuSansMono +TrueType +WinAnsi +yes[^\n]*\n"));
  EXPECT_THAT(must("pdftotext -l 1 a.pdf -").out, HasSubstr("30 x 20 cm on"));
  EXPECT_THAT(must("pdfimages -list a.pdf").out, testing::AllOf(HasSubstr("cmyk"), Not(HasSubstr("icc"))));
  must(
      "mutool show -b a.pdf trailer/Root/OutputIntents/1/DestOutputProfile | cmp - icc/default_cmyk.icc; "
      "pdfinfo -meta a.pdf >xmp.xml");
  EXPECT_THAT(must("mutool show a.pdf trailer").out, HasSubstr("/ID"));
  EXPECT_EQ(python("import xml.etree.ElementTree as xml; "
                   "print(xml.parse('xmp.xml').findtext('.//{*}GTS_PDFXVersion'))"),
            "PDF/X-4\n");
  expect_refusal("whorl render --pdf-x -o b.pdf", 2, "add --icc");
  expect_refusal("whorl render --pdf-x --icc icc/srgb.icc -o b.pdf", 2, "output profile");
}

TEST_F(PrintShop, StripsHoldTheSamePixelsAsTiles) {
  must(
      "whorl render --size 9001x75 --tile-px 60 --bits 16 --background none --iterations 4 -o a.whorl; "
      "whorl-stitch a.whorl -o tiles.tif");
  for (const char* kind : {"deflate", "lzw", "none"}) {
    must(fmt::format("whorl-stitch a.whorl --tiff-layout strips --tiff-compression {0} -o {0}.tif", kind));
    const Outcome facts = must(fmt::format("tiffinfo -D {}.tif", kind));
    EXPECT_THAT(facts.out + facts.err,
                testing::AllOf(HasSubstr("Rows/Strip"), Not(HasSubstr("Tile ")), Not(HasSubstr("Warning"))));
    EXPECT_EQ(
        largest_difference(load_picture(path(std::string(kind) + ".tif")), load_picture(path("tiles.tif"))),
        0)
        << kind;
  }
  must(
      "$MPIRUN -n 2 whorl stitch a.whorl --tiff-layout strips --tiff-compression lzw -o ranks.tif; cmp "
      "ranks.tif lzw.tif\n"
      "whorl-stitch a.whorl --tiff-layout strips --tiff-compression jpeg -o jpeg.tif; whorl-stitch a.whorl "
      "-o a.jpg\n"
      "whorl-stitch a.whorl --tiff-layout strips --panels 40cm -o p.tif; tiffinfo p-02.tif | grep "
      "Rows/Strip");
  EXPECT_GT(likeness("jpeg.tif", "a.jpg"), 45);
  expect_refusal("whorl-stitch a.whorl --tiff-layout strips --pyramid -o b.tif", 2, "--pyramid");
}

TEST_F(PrintShop, APngGoesToStdout) {
  must(
      "job='whorl render --size 200x150 --prototile'; $job solid.png -o a.png; $job - -o - <solid.png | cmp "
      "- a.png\n"
      "$MPIRUN -n 2 $job solid.png -o - | cmp - a.png; $job solid.png -o a.whorl; whorl-stitch a.whorl -o - "
      "| cmp - a.png\n"
      "whorl-stitch a.whorl --scale 1/2 -o half.png; $MPIRUN -n 2 whorl stitch a.whorl --scale 1/2 -o - | "
      "cmp - half.png\n"
      "$job solid.png -o - --save-job a.toml >/dev/null; whorl render a.toml | cmp - a.png");
  EXPECT_FALSE(exists("-"));
  expect_refusal("whorl render --size 200x150 --quiet -o - >/dev/full", 1, "stdout");
}

TEST_F(PrintShop, JobFilesAndTablesSayWhatIsWrongAndKeepAnyName) {
  must(
      "name=$(printf 'caf\\xe9'); cp solid.png $name.png; whorl render --prototile $name.png --size 50x50 "
      "--save-job a.toml -o $name.tif\n"
      "mv $name.tif first.tif; whorl render a.toml; cmp $name.tif first.tif; iconv -f utf-8 a.toml; : "
      ">empty.toml");
  EXPECT_THAT(must("whorl render empty.toml --size 50x50 --quiet -o a.png").err,
              HasSubstr("'empty.toml' is empty"));
  write("a.csv", "x,y\n1,2\n3,4 cm\n");
  expect_refusal("whorl stats a.csv", 1, "a.csv:3: the column 'y' needs a number, and has '4 cm'");
}

}  // namespace
}  // namespace whorl
