#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

class Overview : public Workspace {
 protected:
  void SetUp() override {
    must(
        "whorl render --method 5 --size 4400x600 --tile-px 90 --shard-pixels 500000 --depth -o a.whorl\n"
        "whorl-stitch a.whorl -o a.png");
  }

  /// `gap(image, n)` is the largest difference from the poster's means of n x n pixels.
  [[nodiscard]] std::string compare(const std::string& program) const {
    return python(
        "a = np.asarray(Image.open('a.png'))\n"
        "def gap(image, n):\n"
        "  return np.abs(a.reshape(600 // n, n, -1, n, 3).mean((1, 3)) - np.asarray(image)).max()\n" +
        program);
  }
};

TEST_F(Overview, AScaledCopyAveragesThePixels) {
  must(
      "whorl-stitch a.whorl --scale 1/8 -o eighth.png; whorl-stitch a.whorl --scale 10% -o tenth.tif\n"
      "whorl-stitch a.whorl --scale 0,37 -o odd.png");
  EXPECT_EQ(
      compare(
          "odd = Image.open('odd.png')\n"
          "print(gap(Image.open('eighth.png'), 8) <= 1, gap(Image.open('tenth.tif'), 10) <= 1, odd.size,\n"
          "      round(odd.info['dpi'][0]), abs(np.asarray(odd).mean() - a.mean()) < 0.5)"),
      "True True (1628, 222) 111 True\n");
  expect_refusal("whorl-stitch a.whorl --scale 2 -o b.png", 2, "above 0 and up to 1");
}

TEST_F(Overview, APyramidHalvesEachLevel) {
  must(
      "whorl-stitch a.whorl --pyramid -o a.tif; tiffinfo -D a.tif; for page in 0 1 3; do vips copy "
      "a.tif[page=$page] $page.png; done");
  EXPECT_EQ(compare("print([gap(Image.open(f'{page}.png'), 2 ** page) <= page for page in (0, 1, 3)])"),
            "[True, True, True]\n");
}

TEST_F(Overview, DeepZoomHasTheTilesThatVipsWouldMake) {
  must(
      "whorl-stitch a.whorl --dzi-format png -o z.dzi\n"
      "vips dzsave a.png vips --tile-size 512 --overlap 1 --suffix .png");
  EXPECT_EQ(
      compare("import glob, xml.dom.minidom\n"
              "def sizes(folder): return {f[len(folder):]: Image.open(f).size for f in glob.glob(folder + "
              "'/*/*.png')}\n"
              "print(sizes('z_files') == sizes('vips_files'), len(sizes('z_files')),\n"
              "      np.array_equal(np.asarray(Image.open('z_files/13/2_1.png')), a[511:, 1023:1537]),\n"
              "      xml.dom.minidom.parse('z.dzi').documentElement.getAttribute('TileSize'))"),
      "True 38 True 512\n");
  must("whorl-stitch a.whorl --overwrite -o z.dzi; test ! -e z_files/0/0_0.png; touch z_files/notes.txt");
  expect_refusal("whorl-stitch a.whorl --overwrite -o z.dzi", 2, "holds more than Deep Zoom tiles");
}

TEST_F(Overview, AMergedFileHasTheStoresChunksAsTheyAre) {
  must("whorl-stitch a.whorl -o a.h5; mv a.whorl away.whorl; h5dump -H a.h5");
  EXPECT_EQ(compare("merged, shard = h5py.File('a.h5'), h5py.File('away.whorl/shards/0000.h5')\n"
                    "print(np.array_equal(merged['image'], a), merged['image'].is_virtual,\n"
                    "      np.array_equal(merged['depth'], h5py.File('away.whorl/index.h5')['depth']),\n"
                    "      merged['image'].id.read_direct_chunk((0, 0, 0)) == "
                    "shard['image'].id.read_direct_chunk((0, 0, 0)),\n"
                    "      merged['job.toml'][...].tobytes() == open('away.whorl/job.toml', 'rb').read())"),
            "True False True True True\n");
}

}  // namespace
}  // namespace whorl
