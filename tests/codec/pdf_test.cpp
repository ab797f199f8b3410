#include <fmt/format.h>

#include "tests/support/quarters.hpp"

namespace whorl {
namespace {

class PrintArtwork : public Quarters {
 protected:
  /// A page of 96 points. `objects` start at number 5.
  void write_pdf(const std::string& drawing, const std::string& page = "",
                 const std::vector<std::string>& objects = {}) {
    std::vector<std::string> all = {
        "<< /Type /Catalog /Pages 2 0 R >>", "<< /Type /Pages /Count 1 /Kids [3 0 R] >>",
        "<< /Type /Page /Parent 2 0 R /MediaBox [0 0 96 96] /Contents 4 0 R " + page + " >>",
        stream("", drawing)};
    all.insert(all.end(), objects.begin(), objects.end());
    std::string file = "%PDF-1.4\n";
    std::string table;
    for (std::size_t at = 0; at < all.size(); ++at) {
      table += fmt::format("{:010} 00000 n \n", file.size());
      file += fmt::format("{} 0 obj\n{}\nendobj\n", at + 1, all[at]);
    }
    write("a.pdf", fmt::format("{0}xref\n0 {1}\n0000000000 65535 f \n{2}trailer << /Root 1 0 R /Size {1} "
                               ">>\nstartxref\n{3}\n%%EOF\n",
                               file, all.size() + 1, table, file.size()));
  }

  static std::string stream(const std::string& entries, const std::string& data) {
    return fmt::format("<< {} /Length {} >>\nstream\n{}\nendstream", entries, data.size(), data);
  }

  static constexpr const char* tile =
      "whorl render --prototile a.pdf --iterations 0 --size 96x96 --tile-px 96 --overwrite --quiet ";
};

TEST_F(PrintArtwork, OnlyCommentsThatPrintAreDrawn) {
  const auto comment = [](int flags, int left) {
    return fmt::format("<< /Subtype /Square /F {} /Rect [{} 0 {} 96] /AP << /N 5 0 R >> >>", flags, left,
                       left + 48);
  };
  write_pdf("1 g 0 0 96 96 re f", "/Annots [" + comment(0, 0) + comment(4, 48) + "]",
            {stream("/Subtype /Form /BBox [0 0 1 1]", "1 0 0 rg 0 0 1 1 re f")});
  draw_tile("a.pdf");
  expect_quarters_in({"tile.png"},
                     {{{255, 255, 255, 255}, {255, 0, 0, 255}, {255, 255, 255, 255}, {255, 0, 0, 255}}});
}

TEST_F(PrintArtwork, InksAreKeptAndPureBlackStaysOneInk) {
  const std::string inks =
      "0 0 0 1 k 0 48 48 48 re f 0.2 0.4 0.6 0.8 k 48 48 48 48 re f 0.6 g 0 0 48 48 re f ";
  const std::string print = "im = Image.open('a.tif'); print(im.mode, [im.getpixel(at) for at in ";
  write_pdf(inks);
  must(std::string(tile) + "--color-space source -o a.tif");
  EXPECT_EQ(python(print + "((9, 9), (80, 9), (9, 80), (80, 80))])"),
            "CMYK [(0, 0, 0, 255), (51, 102, 153, 204), (0, 0, 0, 102), (0, 0, 0, 0)]\n");
  for (const char* launcher : {"", "$MPIRUN -n 2 "}) {
    must(fmt::format("{}{}--icc icc/default_cmyk.icc -o a.tif", launcher, tile));
    EXPECT_EQ(python(print + "[(9, 9)]])"), "CMYK [(0, 0, 0, 255)]\n") << launcher;
  }
  write_pdf(inks + "1 0 0 rg 48 0 48 48 re f");
  EXPECT_THAT(must(std::string(tile) + "--color-space source -o a.tif").err,
              HasSubstr("has RGB beside its inks"));
}

TEST_F(PrintArtwork, APhonesPhotographStaysWholeAndPrivateInVectorFiles) {
  ASSERT_EQ(python("exif = Image.Exif(); exif[0x112] = 6; exif[0x13b] = 'Secret Author'\n"
                   "Image.open('solid.png').resize((96, 48)).save('a.jpg', exif=exif, quality=98)"),
            "");
  write_pdf("96 0 0 96 0 0 cm /I Do", "/Resources << /XObject << /I 5 0 R >> >>",
            {stream("/Subtype /Image /Width 96 /Height 48 /BitsPerComponent 8 /ColorSpace /DeviceRGB /Filter "
                    "/DCTDecode",
                    text_in(path("a.jpg")))});
  must(
      fmt::format("{0}--vector -o plain.pdf; {0}-o plain.svg; {0}--vector --icc icc/srgb.icc -o press.pdf\n"
                  "for name in plain press; do qpdf --check $name.pdf; mutool draw -q -w 96 -h 96 -o "
                  "$name.png $name.pdf; done\n"
                  "grep -o 'base64,[^\"]*' plain.svg | cut -c 8- | base64 -d >embedded",
                  tile));
  expect_quarters_in({"plain.png", "press.png"}, solid_quarters, 4);
  for (const char* name : {"plain.pdf", "embedded"})
    EXPECT_THAT(text_in(path(name)), Not(HasSubstr("Secret")));
}

TEST_F(PrintArtwork, AFontIsKeptWhateverItsName) {
  // A name of the same length leaves the font sound.
  ASSERT_EQ(python("font = open('" WHORL_FONT "', 'rb').read()\n"
                   "for coding in 'ascii', 'utf-16-be': font = font.replace('DejaVu'.encode(coding), "
                   "'stream'.encode(coding))\n"
                   "open('font.ttf', 'wb').write(font)"),
            "");
  write_pdf("BT /F 60 Tf 9 30 Td (ab) Tj ET",
            "/Resources << /Font << /F << /Type /Font /Subtype /TrueType /BaseFont /Bitstream /Encoding "
            "/WinAnsiEncoding "
            "/FontDescriptor << /FontName /Bitstream /Flags 32 /FontFile2 5 0 R >> >> >> >>",
            {stream("", text_in(path("font.ttf")))});
  EXPECT_THAT(must(std::string(tile) +
                   "--vector --icc icc/default_cmyk.icc --pdf-x -o b.pdf; qpdf --check b.pdf; pdffonts b.pdf")
                  .out,
              testing::ContainsRegex("stream[A-Za-z]* +[A-Za-z ]*TrueType +[A-Za-z-]+ +yes"));
}

TEST_F(PrintArtwork, ALetterMayBeLargerThanItsTile) {
  for (const char* letter : {R"(font-size="110" y="90")", R"-(font-size="30" y="9" transform="scale(10)")-",
                             R"-(style="font:1px serif" y="0.9" transform="scale(100)")-"}) {
    write("a.svg",
          fmt::format(
              R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100"><text {}>W</text></svg>)",
              letter));
    must(
        "job='whorl render --prototile a.svg --iterations 0 --overwrite'\n"
        "$job --tile-px 3000 --size 3000x3000 --scale 1/30 -o large.png; $job --tile-px 100 --size 100x100 "
        "-o small.png");
    EXPECT_GT(psnr(load_picture(path("large.png")), load_picture(path("small.png"))), 25) << letter;
  }
}

}  // namespace
}  // namespace whorl
