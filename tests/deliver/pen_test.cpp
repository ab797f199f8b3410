#include <fmt/format.h>

#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

class Pens : public Workspace {
 protected:
  /// The program has the `layers` of a.svg, and Shapely as `s`.
  [[nodiscard]] std::string plot(const std::string& program) const {
    return readers(text_in(source_path("tests/deliver/plot.py")) +
                   "import numpy as np, shapely as s\nlayers = layers_of('a.svg')\n" + program);
  }
};

TEST_F(Pens, OverlappingMotifsShowWhatIsLeftOfTheirOutlinesOnThePage) {
  const std::string job =
      "whorl render --pattern scatter --points 32 --colors 2 --density 30 --motif $DATA/exports/motif.svg "
      "--motif-size 2.5 --orientation random --size A5 --background none";
  must(fmt::format("{0} -o whole.svg; {0} --pen -o a.svg; if grep -E '<use|clip' a.svg; then exit 1; fi",
                   job));
  EXPECT_EQ(
      plot("left, over = [], s.Polygon()\n"
           "for line in list(layers_of('whole.svg')[0].geoms)[::-1]:\n"
           "  left.append(line - over); over |= s.Polygon(line)\n"
           "left = s.union_all(left) & s.box(0, 0, 148, 210)\n"
           "print(len(layers), left.length > 1000, abs(layers[0].length / left.length - 1) < 0.002,"
           " left.buffer(0.04).contains(layers[0]), s.box(0, 0, 148, 210).buffer(0.02).contains(layers[0]))"),
      "1 True True True True\n");
}

// Every tile has all four turns of the ring, so each line is there many times.
TEST_F(Pens, TilesAreCutAndNoLineIsDrawnTwice) {
  write("rings.svg",
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 8 8' fill='none' stroke-width='.1'>"
        "<circle cx='2' cy='2' r='1' stroke='red'/><path d='M5 2a1 1 0 0 0 2 0a1 1 0 0 0-2 0M-9 "
        "4H19M4-9V19M0 0V8' stroke='#00f'/></svg>");
  must(
      "whorl render --prototile rings.svg --dpi 254 --size 100x60mm --tile-size 2cm --iterations 7 --center "
      "100,9 --pen -o a.svg");
  EXPECT_EQ(plot("both = s.union_all(layers)\n"
                 "drawn, covered = sum(each.length for each in layers), both.buffer(0.05).area / 0.1\n"
                 "print(len(layers), drawn > 1500, abs(drawn / covered - 1) < 0.01)"),
            "2 True True\n");
  write("cut.svg",
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 2 2'><path d='M1-5V9' stroke='red'/></svg>");
  must(
      "whorl render --prototile cut.svg --method 5 --iterations 0 --dpi 254 --size 20x20cm --tile-size 10cm "
      "--pen --overwrite -o a.svg");
  EXPECT_EQ(plot("print(round(layers[0].length, 1))"), "86.6\n");
  expect_refusal("whorl render --size A5 --pen --quiet -o b.svg", 2, "picture of pixels");
}

TEST_F(Pens, HatchingIsSingleLines) {
  must("whorl render --pattern stipple --hatch --dots 500 --size 10x10cm --pen -o a.svg");
  EXPECT_EQ(
      plot("print(abs(len(layers[0].geoms) - 500) < 50, {len(line.coords) for line in layers[0].geoms})"),
      "True {2}\n");
}

TEST_F(Pens, AFillKeepsItsGap) {
  for (const char* options :
       {"--shape circle,star,ring --orientation random", "--shape triangle --symmetry p4"}) {
    must(fmt::format(
        "whorl render --pattern fill {} --gap 2mm --count 150 --size 30x30cm --pen --overwrite -o a.svg",
        options));
    EXPECT_EQ(
        plot("lines = [line for layer in layers for line in layer.geoms if line.is_closed and line.length > "
             "25]\n"
             "rings = lambda a, b: a.centroid.distance(b.centroid) < 0.01\n"
             "least = min(a.distance(b) for i, a in enumerate(lines) for b in lines[:i] if not rings(a, b))\n"
             "print(len(lines) > 30, 1.98 < least < 2.3)"),
        "True True\n")
        << options;
  }
}

TEST_F(Pens, DashesAreKeptAndABlendModeHidesNothing) {
  write("in.svg", R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100">
    <path d="M5 20H45V70" fill="none" stroke="red" stroke-dasharray="10 5"/>
    <rect x="60" y="60" width="20" height="20" fill="blue" style="mix-blend-mode:multiply"/></svg>)");
  must("whorl render --prototile in.svg --iterations 0 --size 10x10cm --tile-size 10cm --pen -o a.svg");
  EXPECT_EQ(
      plot("print(sorted((len(getattr(layer, 'geoms', [0])), round(layer.length)) for layer in layers))"),
      "[(1, 80), (6, 60)]\n");
}

TEST_F(Pens, AnSvgPastLibrsvgsLimitsIsWarnedOf) {
  const std::string job =
      "whorl render --prototile $DATA/exports/motif.svg --opaque --tile-px 10 --overwrite -o a.svg --size ";
  EXPECT_THAT(must(job + "2000x2000").err, HasSubstr("librsvg"));
  EXPECT_THAT(must(job + "300x300; rsvg-convert a.svg -o a.png").err, Not(HasSubstr("librsvg")));
}

}  // namespace
}  // namespace whorl
