#include "tests/support/images.hpp"
#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

/// tests/data/21745ec holds files that the first release wrote, and beside each the image that it drew of it.
class ReleasedFiles : public Workspace {
 protected:
  ReleasedFiles() { must("cp -r $DATA/21745ec/* ."); }

  void expect_same_picture(const std::string& command, const std::string& known) {
    must(command + " --overwrite -o new.png");
    EXPECT_GE(psnr(load_picture(path("new.png")), load_picture(path(known))), 45) << command;
  }
};

TEST_F(ReleasedFiles, StoresOpenAndAreContinued) {
  for (const std::string store : {"store-1", "store-2", "store-1-free"}) {
    const std::string compare = fmt::format(
        "whorl verify {0}.whorl; whorl-stitch {0}.whorl --overwrite -o new.png; same_pixels new.png {0}.png",
        store);
    must(compare);
    must(fmt::format("rm {0}.whorl/shards/0001.h5; whorl render {0}.whorl/job.toml -o {0}.whorl; {1}", store,
                     compare));
    EXPECT_THAT(must("whorl info " + store + ".whorl").out, HasSubstr("format " + store.substr(6, 1)));
  }
  EXPECT_EQ(must("whorl stats store-1.whorl --csv").out, text_in(path("store-1.csv")));
}

// A gAMA chunk, a stencil with a clear row, a stippling, and the built-in tiles of eight colours.
TEST_F(ReleasedFiles, StoresWhosePixelsHaveSinceBeenCorrectedAreFinishedAsBegun) {
  for (const char* name : {"gamma", "stencil", "stipple", "contours"}) {
    must(
        fmt::format("rm {0}.whorl/shards/0001.h5; whorl render {0}.whorl/job.toml -o {0}.whorl; whorl-stitch "
                    "{0}.whorl --overwrite -o old.png\n"
                    "same_pixels old.png {0}.png; whorl render {0}.whorl/job.toml --overwrite -o new.png",
                    name));
    EXPECT_LT(psnr(load_picture(path("new.png")), load_picture(path("old.png"))), 45) << name;
  }
}

TEST_F(ReleasedFiles, TheJobFileDrawsItsPicture) {
  expect_same_picture("whorl render job.toml", "job.png");
}

TEST_F(ReleasedFiles, TileSetsDrawTheirPictures) {
  expect_same_picture("whorl render --pattern scatter --tile-set poisson.csv --size 160x120", "poisson.png");
  expect_same_picture("whorl render --pattern tiles --atlas atlas.png --size 160x120", "atlas-tiling.png");
}

}  // namespace

}  // namespace whorl
