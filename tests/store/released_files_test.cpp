#include "tests/support/images.hpp"
#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

/// A folder of tests/data holds files that the release of that commit wrote, and beside each the image that
/// it drew of it.
class ReleasedFiles : public Workspace {
 protected:
  void take(const std::string& release) { must("rm -rf ./*; cp -r $DATA/" + release + "/* ."); }

  void expect_same_picture(const std::string& command, const std::string& known) {
    must(command + " --overwrite -o new.png");
    EXPECT_GE(psnr(load_picture(path("new.png")), load_picture(path(known))), 45) << command;
  }

  void expect_as_released(const std::string& store) {
    must(fmt::format(
        "whorl verify {0}.whorl; whorl-stitch {0}.whorl --overwrite -o new.png; same_pixels new.png {0}.png",
        store));
  }

  static std::string rendering(const std::string& store) {
    return fmt::format("whorl render {0}.whorl/job.toml -o {0}.whorl", store);
  }
};

TEST_F(ReleasedFiles, StoresOpenAndAreContinued) {
  using Stores = std::pair<std::string, std::vector<std::string>>;
  for (const auto& [release, stores] : {Stores{"70ca6a2", {"opaque-1", "opaque-2", "store-3", "gamma"}}}) {
    take(release);
    for (const std::string& store : stores) {
      SCOPED_TRACE(fmt::format("{} {}", release, store));
      expect_as_released(store);
      EXPECT_THAT(must("rm " + store + ".whorl/shards/0001.h5; " + rendering(store)).err,
                  HasSubstr("drew 1"));
      expect_as_released(store);
      const std::string format = store == "gamma" ? "1" : store.substr(store.size() - 1);
      EXPECT_THAT(must("whorl info " + store + ".whorl").out,
                  HasSubstr("format " + format + ", made by Whorl 0.1.0"));
    }
  }
  must(
      "mv opaque-2.whorl/job.toml .; cp opaque-2.whorl/prototile.png .; whorl render job.toml -o "
      "opaque-2.whorl; whorl verify opaque-2.whorl");
  take("21745ec");
  EXPECT_EQ(must("whorl stats store-1.whorl --csv").out, text_in(path("store-1.csv")));
}

TEST_F(ReleasedFiles, ACorrectedStoreStaysIfFinishedAndIsElseDrawnAnew) {
  for (const auto& [release, store, reason] :
       std::vector<std::array<std::string, 3>>{{"21745ec", "gamma", "misread"},
                                               {"21745ec", "stencil", "misread"},
                                               {"21745ec", "stipple", "drawn differently"},
                                               {"21745ec", "contours", "drawn differently"},
                                               {"21745ec", "store-1", "drawn differently"},
                                               {"21745ec", "store-1-free", "drawn differently"},
                                               {"21745ec", "store-2", "drawn differently"},
                                               {"70ca6a2", "store-1", "drawn differently"},
                                               {"70ca6a2", "store-2", "drawn differently"},
                                               {"70ca6a2", "free", "drawn differently"}}) {
    SCOPED_TRACE(store);
    take(release);
    EXPECT_THAT(must(rendering(store)).err, HasSubstr("is finished, and stays"));
    expect_as_released(store);
    EXPECT_THAT(must("truncate -s 99 " + store + ".whorl/shards/0001.h5; " + rendering(store)).err,
                testing::ContainsRegex("cannot be continued, as .*" + reason));
    must(
        fmt::format("whorl verify {0}.whorl; whorl-stitch {0}.whorl --overwrite -o new.png; [[ ! -e "
                    "{0}.whorl.new.whorl ]]\n"
                    "whorl render $DATA/{1}/{0}.whorl/job.toml --overwrite -o today.whorl; whorl-stitch "
                    "today.whorl --overwrite -o today.png; same_pixels new.png today.png",
                    store, release));
  }
}

TEST_F(ReleasedFiles, AnOutdatedStoreIsUntouchedUntilItsReplacementIsWhole) {
  take("70ca6a2");
  must("rm free.whorl/shards/0001.h5; cp -r free.whorl before");
  // Its small files fit this limit, and a shard does not. Nor would its kernels, so they are built first.
  const std::string cache = "export POCL_CACHE_DIR=$PWD/cache; ";
  must(cache + "whorl render free.whorl/job.toml -o warm.whorl");
  EXPECT_NE(run(cache + "prlimit --fsize=$(stat -c %s free.whorl/prototile.png) " + rendering("free") +
                " --compression none")
                .exit_code,
            0);
  must("diff -r before free.whorl; [[ -d free.whorl.new.whorl ]]");
  EXPECT_THAT(must("$MPIRUN -n 2 " + rendering("free") + "; whorl verify free.whorl").err,
              HasSubstr("continuing"));
}

TEST_F(ReleasedFiles, JobFilesDrawTheirPicturesWhateverTheDefaultsAreNow) {
  take("21745ec");
  // It is among the changelog's corrected pictures, so both are held against a far finer drawing of the job.
  must(
      "job='whorl render job.toml --cut-out=false'; $job -o now.png\n"
      "$job --size 1320x1008 --bleed 0 --tile-px 472.44 --scale 1/8 -o fine.png");
  const Picture fine = load_picture(path("fine.png"));
  const double released = psnr(load_picture(path("job.png")), fine);
  EXPECT_GE(released, 40);
  EXPECT_GE(psnr(load_picture(path("now.png")), fine), released);
  take("70ca6a2");
  for (const std::string job :
       {"rotation", "substitution", "free", "dynamics", "tiles", "scatter", "stipple", "fill", "lists"})
    expect_same_picture("whorl render jobs/" + job + ".toml", "jobs/" + job + ".png");
}

TEST_F(ReleasedFiles, AnOptionThatWhorlNowAssumesOnlyMakesAStoreOutdated) {
  take("70ca6a2");
  const std::string render =
      "whorl render --prototile drawing.svg --method 5 --size 96x64 --shard-pixels 1 -o ";
  EXPECT_THAT(must("rm drawing.whorl/shards/0001.h5; " + render + "drawing.whorl").err,
              HasSubstr("drawn anew"));
  must(render + "today.whorl; diff -r drawing.whorl today.whorl");
}

TEST_F(ReleasedFiles, ThoseOf157f47fOpenAndAreContinued) {
  take("157f47f");
  // Its translucent lines have been corrected.
  expect_as_released("store-1");
  EXPECT_THAT(must("rm store-1.whorl/shards/0000.h5; " + rendering("store-1")).err,
              HasSubstr("drawn differently"));
  for (const std::string store : {"store-2", "store-3", "store-4", "device"}) {
    SCOPED_TRACE(store);
    expect_as_released(store);
    EXPECT_THAT(must("rm " + store + ".whorl/shards/0000.h5; " + rendering(store)).err,
                HasSubstr("continuing"));
    expect_as_released(store);
    EXPECT_THAT(
        must("whorl info " + store + ".whorl").out,
        HasSubstr(fmt::format("format {}, made by Whorl 0.2.0", store == "device" ? '1' : store.back())));
  }
  for (const std::string job :
       {"rotation", "substitution", "free", "dynamics", "tiles", "scatter", "stipple", "fill"})
    expect_same_picture("whorl render jobs/" + job + ".toml", "jobs/" + job + ".png");
}

TEST_F(ReleasedFiles, TileSetsDrawTheirPictures) {
  take("21745ec");
  expect_same_picture("whorl render --pattern scatter --tile-set poisson.csv --size 160x120", "poisson.png");
  expect_same_picture("whorl render --pattern tiles --atlas atlas.png --size 160x120", "atlas-tiling.png");
}

}  // namespace
}  // namespace whorl
