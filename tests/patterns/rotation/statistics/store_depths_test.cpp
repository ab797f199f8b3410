#include <fmt/format.h>

#include "patterns/rotation/lattice/coordinates.hpp"
#include "tests/support/expected.hpp"
#include "tests/support/plain_pattern.hpp"

namespace whorl::rotation {
namespace {

using StoreDepths = Workspace;

const std::string render_depths =
    "whorl render --method 5 --iterations 5 --size 9000x200 --tile-px 250.3 --shard-pixels 300000 --center "
    "30,9 --depth ";

TEST_F(StoreDepths, TheManualsScriptAgreesWithStatsOffline) {
  must("$MPIRUN -n 2 " + render_depths + "-o poster.whorl\n" + render_depths +
       "-o alone.whorl; diff -r poster.whorl alone.whorl");
  const std::string manual = text_in(source_path("docs/overlap-depth.md"));
  const std::size_t start = manual.find("```python\n") + 10;
  const std::string script = manual.substr(start, manual.find("```", start) - start);
  EXPECT_LE(occurrences(script, "\n"), 10);
  const std::string csv = must("mkdir none; OCL_ICD_VENDORS=$PWD/none whorl stats poster.whorl --csv").out;
  EXPECT_GT(occurrences(csv, "\n"), 10);
  EXPECT_EQ(python(script), csv);

  const auto report = nlohmann::json::parse(must("whorl stats poster.whorl --json --plot a.svg").out);
  EXPECT_EQ(python("d = h5py.File('poster.whorl/index.h5')['depth'][:]; print(d.dtype, d.shape, (d < "
                   "0).sum(), d.max(), f'{d[d >= 0].var():.9f}')"),
            fmt::format("int64 (200, 9000) {} {} {:.9f}\n", report["uncovered_pixels"].get<std::string>(),
                        report["maximum"].dump(), report["variance"].get<double>()));
  must("whorl-stitch poster.whorl -o with.png\n" + render_depths +
       "--depth=false -o without.png; same_pixels with.png without.png");
}

TEST_F(StoreDepths, EachPixelHasTheDepthAtItsMiddle) {
  for (const int method : {3, 5, 2}) {
    const std::vector<PlainCell> cells = plain_cells(method, 4);
    std::string rows;
    for (const PlainCell& cell : cells) {
      const ComplexPoint pixel = (cell.middle - plain_pivot(method, 4)) * 15.0 + ComplexPoint(300, 300);
      rows += fmt::format("{} {} {}\n", static_cast<int>(pixel.imag()), static_cast<int>(pixel.real()),
                          cell.tiles.size() - 1);
    }
    write("cells.txt", rows);
    // The middles of the coarse pixels are those of every fifteenth fine one.
    must(fmt::format(
        "render='whorl render --method {} --iterations 4 --depth --overwrite'\n"
        "$render --size 600x600 --tile-px 30 -o fine.whorl; $render --size 40x40 --tile-px 2 -o coarse.whorl",
        method));
    EXPECT_EQ(python(R"(
y, x, depth = np.loadtxt('cells.txt', dtype=int).T
fine, coarse = (h5py.File(name + '.whorl/index.h5')['depth'][:] for name in ('fine', 'coarse'))
print((fine[y, x] == depth).all(), fine[0, 0], (fine[7::15, 7::15] == coarse).all()))"),
              "True -1 True\n")
        << method;
  }
}

TEST_F(StoreDepths, HoldTheDeepestCellOfIterationSixty) {
  // The middle cell of the middle cell, and so on: the centroid of one of the hexagon's six triangles.
  const std::int64_t side = std::int64_t{1} << 60;
  const auto [x, y] =
      coordinates_text(Method::five_way, pivot(Method::five_way, 60) + LatticePoint{0, 2 * side / 3}, 3);
  must(fmt::format(
      "whorl render --method 5 --iterations 60 --center {},{} --size 64x64 --tile-px 20 --depth -o a.whorl",
      x, y));
  EXPECT_EQ(python("print(h5py.File('a.whorl/index.h5')['depth'][:].max() == 2 ** 60 - 1)"), "True\n");
  EXPECT_THAT(must("whorl stats a.whorl").out, HasSubstr(fmt::format("maximum    {}\n", side - 1)));
}

TEST_F(StoreDepths, DamageIsFoundAndMended) {
  must(render_depths + "-o a.whorl; cp -r a.whorl sound.whorl");
  EXPECT_EQ(python(R"(
with h5py.File('a.whorl/shards/0001.h5') as shard:
    at = shard['depth'].id.get_chunk_info(0).byte_offset + 40
with open('a.whorl/shards/0001.h5', 'r+b') as shard:
    shard.seek(at)
    shard.write(b'harm'))"),
            "");
  EXPECT_THAT(run("whorl verify a.whorl").out, HasSubstr("0001.h5' is altered: the depth chunk"));
  expect_refusal("whorl stats a.whorl --quiet", 1, "0001.h5' is altered");
  must("whorl render a.whorl/job.toml -o a.whorl; diff -r a.whorl sound.whorl");
  expect_refusal(render_depths + "--depth=false -o a.whorl", 2, "depth (true there");
  EXPECT_THAT(must(render_depths + "-o a.png").err, HasSubstr("--show depth"));
}

}  // namespace
}  // namespace whorl::rotation
