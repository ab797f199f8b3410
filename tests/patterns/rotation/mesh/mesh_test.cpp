#include <fmt/format.h>

#include "base/text.hpp"
#include "codec/image_writers.hpp"
#include "tests/support/images.hpp"
#include "tests/support/plain_pattern.hpp"
#include "tests/support/workspace.hpp"

namespace whorl::rotation {
namespace {

using Mesh = Workspace;

/// For each triangle that assimp found: its centroid, which way it faces, and its centroid in the texture.
constexpr const char* list_triangles = R"(
rows = [line.split() for line in open('back.obj')]
v, vt = (np.array([row[1:] for row in rows if row[:1] == [kind]], dtype=float) for kind in ('v', 'vt'))
for row in rows:
    if row[:1] == ['f']:
        a, b = np.array([corner.split('/')[:2] for corner in row[1:]], dtype=int).T - 1
        print(*v[a].mean(0), np.cross(v[a[1]] - v[a[0]], v[a[2]] - v[a[0]])[1], *vt[b].mean(0)[:2]))";

TEST_F(Mesh, AssimpFindsEveryLayerWithItsPartOfThePrototile) {
  for (const auto& [method, format] : {std::pair(5, "gltf"), {2, "glb"}, {3, "obj"}, {5, "x3d"}}) {
    SCOPED_TRACE(format);
    must(
        fmt::format("whorl mesh --method {} --iterations 2 --prototile $DATA/probe.png --fit stretch "
                    "--spacing 0.25 -o a.{}\n"
                    "assimp export a.{} back.obj",
                    method, format, format));
    const std::vector<PlainTile> tiles = plain_tiles(method, 2);
    const std::vector<PlainCell> cells = plain_cells(method, 2);
    const std::vector<std::string> lines = split(trimmed(python(list_triangles)), '\n');
    EXPECT_EQ(lines.size(), tiles.size() * (method == 3 ? 8 : method == 5 ? 6 : 12));
    for (const std::string& line : lines) {
      std::vector<double> values;
      for (const std::string& word : split(line, ' ')) values.push_back(std::stod(word));
      const ComplexPoint at = plain_pivot(method, 2) + ComplexPoint(values[0], values[2]);
      const PlainCell& cell =
          *std::min_element(cells.begin(), cells.end(), [&](const PlainCell& a, const PlainCell& b) {
            return std::abs(a.middle - at) < std::abs(b.middle - at);
          });
      const PlainTile& tile = tiles[cell.tiles.at(std::lround(-values[1] / 0.25))];
      const ComplexPoint inside =
          (at - tile.centre) * std::polar(1.0, -2 * std::acos(-1) * tile.rotation / (method + 1));
      const double height = method == 3 ? 2 : method == 5 ? std::sqrt(3) : 4 / std::sqrt(3);
      ASSERT_GT(values[3], 0);
      ASSERT_NEAR(values[4], 0.5 + inside.real() / 2, 1e-4);
      ASSERT_NEAR(values[5], 0.5 - inside.imag() / height, 1e-4);
    }
  }
  EXPECT_THAT(must("assimp info a.gltf").out, testing::ContainsRegex("Textures \\(embed.\\): +1"));
  EXPECT_THAT(must("assimp info a.obj; assimp info a.x3d").out,
              testing::AllOf(HasSubstr("a.obj.png"), HasSubstr("a.x3d.png")));
  EXPECT_TRUE(load_picture(path("a.obj.png")).rgba == load_picture(data_path("probe.png")).rgba);
}

TEST_F(Mesh, EveryFormatRecordsItsJob) {
  for (const char* format : {"gltf", "glb", "obj", "x3d", "svg"}) {
    must(fmt::format(
        "whorl mesh --method 5 --iterations 1 --spacing 0.25 -o a.{0}; whorl info a.{0} --json >{0}.json",
        format));
    EXPECT_EQ(
        python(fmt::format("import json; record = json.load(open('{}.json')); job = record['job']\n"
                           "print(record['command'], job['method'], job['spacing'], job['prototile'][:6],\n"
                           "      'output' in job, 'renderer' in job)",
                           format)),
        "mesh 5 0.25 crc64: False False\n");
  }
  EXPECT_THAT(must("whorl info a.glb").out, testing::ContainsRegex("command +mesh\niterations +1\n"));
}

TEST_F(Mesh, AnSvgLooksLikeTheRenderAndHoldsThePrototileOnce) {
  const Bytes png = encode_png(waves());
  write("waves.png", text_of(png));
  for (const char* options :
       {"--method 3 --iterations 2 --fit contain", "--method 2 --iterations 3 --background navy",
        "--method 5 --iterations 60 --center 999999999999999999.3,5e16"}) {
    must(
        fmt::format("options='{} --prototile waves.png --size 400x300 --tile-px 100 --overwrite'\n"
                    "whorl mesh $options -o a.svg; vips copy a.svg svg.png; whorl render $options -o a.png",
                    options));
    EXPECT_GT(psnr(load_picture(path("svg.png")), load_picture(path("a.png"))), 30) << options;
    EXPECT_EQ(occurrences(text_in(path("a.svg")), "base64"), 1);
  }
}

TEST_F(Mesh, NamesAndLimits) {
  must("whorl mesh --iterations 1 -o 'caf\u00e9 \"<&>\".x3d'; whorl mesh --iterations 1 -o 'my art.obj'");
  EXPECT_THAT(must("assimp info caf*.x3d; assimp info 'my art.obj'").out,
              testing::ContainsRegex("caf_+\\.x3d\\..*png(.|\n)*my_art\\.obj\\..*png"));
  write("b.obj.mtl", "mine");
  expect_refusal("whorl mesh -o b.obj", 2, "'b.obj.mtl' already exists");
  expect_refusal("whorl mesh -o c.stl", 2, ".gltf, .glb");
  expect_refusal("whorl mesh --iterations 30 -o c.glb", 2, "a mesh may have");
  expect_refusal("whorl mesh --iterations 2 --center -99,0 -o c.glb", 2, "no tile");
  expect_refusal("whorl mesh --spacing 0 -o c.glb", 2, "above 0");
}

}  // namespace
}  // namespace whorl::rotation
