#include <fmt/format.h>

#include <random>

#include "store/verify.hpp"
#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

const std::string render_store = "whorl render --method 2 --size 900x500 --tile-px 60 --shard-pixels 60000 ";

class Stores : public Workspace {
 protected:
  void SetUp() override { must(render_store + "-o a.whorl; cp -r a.whorl sound.whorl"); }

  /// Expects the damage to be named, to stop the stitcher, and to be mended by the same command.
  void expect_found_and_mended(const std::string& damage, const std::string& words,
                               bool stops_stitcher = true) {
    SCOPED_TRACE(damage);
    must("cd a.whorl; " + damage);
    const Outcome verdict = run("whorl verify a.whorl");
    EXPECT_EQ(verdict.exit_code, 1);
    EXPECT_THAT(verdict.out, HasSubstr(words));
    if (stops_stitcher) {
      expect_refusal("whorl-stitch --quiet a.whorl -o a.png", 1, words);
      expect_refusal("whorl-stitch --quiet a.whorl -o a.tif", 1, words);
    }
    must(render_store + "-o a.whorl; whorl verify a.whorl; diff -r a.whorl sound.whorl");
  }
};

TEST_F(Stores, StockH5pyReadsOneThatHasMoved) {
  must("mkdir 'far %b away'; mv a.whorl 'far %b away/b.whorl'; whorl-stitch 'far %b away/b.whorl' -o a.png");
  EXPECT_EQ(python("image = h5py.File('far %b away/b.whorl/index.h5')['image']\n"
                   "shard = h5py.File('sound.whorl/shards/0000.h5')['image']\n"
                   "print(image.shape, image.dtype, shard.chunks, shard.compression,"
                   " np.array_equal(image[...], np.asarray(Image.open('a.png'))))"),
            "(500, 900, 3) uint8 (32, 912, 3) gzip True\n");
}

TEST_F(Stores, HoldTheirOwnJob) {
  must("whorl render a.whorl/job.toml --shard-pixels 60000 -o again.whorl; diff -r a.whorl again.whorl");
}

TEST_F(Stores, InfoTellsWhetherTheyAreFinished) {
  EXPECT_THAT(must("whorl info a.whorl").out, HasSubstr("complete, 6 of 6 shards"));
  must("rm a.whorl/shards/0001.h5; whorl info --json a.whorl >info.json");
  EXPECT_EQ(python("import json\ni = json.load(open('info.json'))\n"
                   "print(i['format'], i['complete'], i['shards_present'], i['width'], i['job']['tile-px'])"),
            "1 False 5 900 60\n");
}

TEST_F(Stores, DamageIsNamedAndMended) {
  expect_found_and_mended("rm shards/0003.h5", "shards/0003.h5' is missing");
  expect_found_and_mended("truncate -s -1 shards/0000.h5", "shards/0000.h5' is truncated");
  expect_found_and_mended("truncate -s 0 shards/0005.h5", "shards/0005.h5' is ");
  expect_found_and_mended("printf whorl | dd of=shards/0002.h5 bs=1 seek=9000 conv=notrunc",
                          "shards/0002.h5' is altered: the chunk at pixel 0,192");
  expect_found_and_mended("cp shards/0001.h5 shards/0002.h5", "shards/0002.h5' belongs to another");
  expect_found_and_mended("rm index.h5", "index.h5' is missing");
  expect_found_and_mended("truncate -s 900 index.h5", "index.h5' is truncated");
  expect_found_and_mended("rm -r shards", "shards/0000.h5' is missing");
  expect_found_and_mended("echo >>prototile.png", "prototile.png' is altered", false);
}

TEST_F(Stores, NoFlippedBitChangesAPixelUnnoticed) {
  const Store store = open_store(path("a.whorl"));
  const std::string sound = text_in(store.shard_path(5));
  std::mt19937 random(7);
  int unnoticed = 0;
  for (int round = 0; round < 600; ++round) {
    std::string damaged = sound;
    // Half of them in the metadata at the start.
    char& byte = damaged[random() % (round % 2 == 0 ? sound.size() : 2048)];
    byte = static_cast<char>(byte ^ (1 << random() % 8));
    write("a.whorl/shards/0005.h5", damaged);
    if (shard_problems({}, store, 5).empty()) write(fmt::format("unnoticed-{}.h5", unnoticed++), damaged);
  }
  EXPECT_LT(unnoticed, 300);
  EXPECT_EQ(
      python(
          "import glob\nsound = h5py.File('sound.whorl/shards/0005.h5')['image'][...]\n"
          "print(all(np.array_equal(h5py.File(f)['image'][...], sound) for f in glob.glob('unnoticed*')))"),
      "True\n");
}

TEST_F(Stores, ARerunRedoesOnlyWhatIsMissing) {
  const std::string identities = "stat -c '%i %y' a.whorl/shards/000[0-3].h5";
  const std::string before = must("rm a.whorl/shards/000[45].h5 a.whorl/index.h5; " + identities).out;
  // The store's own shard size and compression prevail.
  EXPECT_THAT(must("$MPIRUN -n 3 " + render_store + "--shard-pixels 9 --compression none -o a.whorl").err,
              HasSubstr("kept 4 shards, drew 2"));
  EXPECT_EQ(must(identities).out, before);
  must("diff -r a.whorl sound.whorl");
  EXPECT_THAT(must(render_store + "-o a.whorl").err, HasSubstr("kept 6 shards, drew 0"));
}

TEST_F(Stores, AnotherJobIsRefusedWithItsDifferences) {
  expect_refusal(render_store + "--tile-px 61 --mask none -o a.whorl", 2,
                 "mask (shape there, none here), tile-px (60 there, 61 here)");
  expect_refusal(render_store + "--prototile $DATA/probe.png -o a.whorl", 2, "prototile (crc64:");
  must("diff -r a.whorl sound.whorl; " + render_store + "--tile-px 60.0 --background '#FFF' -o a.whorl");
  must(render_store + "--size 100x100 --overwrite -o a.whorl; whorl verify a.whorl");
  EXPECT_EQ(must("ls -A . a.whorl/shards").out, ".:\na.whorl\nsound.whorl\n\na.whorl/shards:\n0000.h5\n");
}

TEST_F(Stores, OverwriteSparesWhatIsNoStore) {
  must("mkdir papers.whorl; touch papers.whorl/thesis.tex");
  expect_refusal(render_store + "--overwrite -o papers.whorl", 2, "is not a store");
}

TEST_F(Stores, AnAlteredOrLaterManifestIsRefused) {
  must("sed -i 's/\"width\": 900/\"width\": 901/' a.whorl/store.json");
  expect_refusal("whorl verify a.whorl", 1, "store.json' is truncated or altered");
  must("sed -i 's/\"format\": 1/\"format\": 5/' a.whorl/store.json");
  expect_refusal("whorl info a.whorl", 1, "upgrade Whorl");
}

using StoreFormat = Workspace;

TEST_F(StoreFormat, VersionOneOpens) {
  must(
      "cp -r $DATA/format-1.whorl old.whorl; whorl verify old.whorl; whorl info old.whorl\n"
      "whorl-stitch old.whorl -o old.png; whorl-stitch old.whorl -o old.tif; cp $DATA/format-1.png "
      "known.png");
  EXPECT_EQ(python("known = np.asarray(Image.open('known.png'))\n"
                   "print([np.array_equal(known, a) for a in (Image.open('old.png'), Image.open('old.tif'),"
                   " h5py.File('old.whorl/index.h5')['image'][...])])"),
            "[True, True, True]\n");
}

TEST_F(StoreFormat, VersionTwoOpens) {
  must(
      "cp -r $DATA/format-2.whorl old.whorl; whorl verify old.whorl; whorl-stitch old.whorl -o old.tif\n"
      "vips copy old.tif old.raw; vips copy $DATA/format-2.png known.raw; cmp old.raw known.raw");
}

// If this fails, the pixels have changed: raise Job::renderer, and expect a refusal here.
TEST_F(StoreFormat, VersionOneIsContinuedWithTheSamePixels) {
  must(
      "cp -r $DATA/format-1.whorl old.whorl; rm old.whorl/shards/0001.h5; whorl render old.whorl/job.toml -o "
      "old.whorl\n"
      "whorl-stitch old.whorl -o old.png; vips copy old.png old.raw; vips copy $DATA/format-1.png known.raw\n"
      "cmp old.raw known.raw");
}

TEST(ShardSize, KeepsShardsFewAndMadeOfWholeChunks) {
  for (const PixelSize size : std::vector<PixelSize>{{1, 1},
                                                     {40000, 25000},
                                                     {1000000, 1000000},
                                                     {max_image_side, 40},
                                                     {3, max_image_side},
                                                     {max_image_side, max_image_side}}) {
    for (const std::int64_t pixels : {1, 1 << 24}) {
      const ImageShape shape = ImageShape{}.with_size(size);
      const PixelSize shard = shard_size(shape, pixels);
      EXPECT_LE(Pieces(whole(size), shard).count(), max_shards);
      EXPECT_EQ(shard.width % shape.chunk.width, 0);
      EXPECT_EQ(shard.height % shape.chunk.height, 0);
    }
  }
}

}  // namespace
}  // namespace whorl
