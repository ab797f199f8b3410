#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

using MissingValues = Workspace;

TEST_F(MissingValues, AMissingShardHasNoDepth) {
  // The second store is guarded.
  for (const std::string size : {"32x96", "32x4000"}) {
    must("whorl render --size " + size +
         " --tile-px 16 --depth --shard-pixels 1 --overwrite -o a.whorl; rm a.whorl/shards/0001.h5");
    EXPECT_EQ(python("depth = h5py.File('a.whorl/index.h5')['depth'][:96]\n"
                     "print(np.unique(depth[32:64]), depth[:32].min() >= 0, depth[64:].min() >= 0)"),
              "[-1] True True\n");
  }
}

TEST_F(MissingValues, AZarrInItsPicturesColoursHasItsProfile) {
  must("whorl render $DATA/157f47f/store-3.whorl/job.toml -o a.zarr");
  EXPECT_EQ(
      python("import base64, json, os\n"
             "print(base64.b64decode(json.load(open('a.zarr/zarr.json'))['attributes']['icc_profile']) ==\n"
             "      open(os.environ['DATA'] + '/157f47f/store-3.whorl/profile.icc', 'rb').read())"),
      "True\n");
}

}  // namespace
}  // namespace whorl
