#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

using Gallery = Workspace;

TEST_F(Gallery, EveryExampleIsDrawnAndThePageIsCurrent) {
  must("$SOURCE/tools/gallery.sh .");
  EXPECT_EQ(text_in(path("gallery.md")), text_in(source_path("docs/gallery.md")));
  EXPECT_EQ(must("find $SOURCE/examples -name '*.toml' | wc -l").out, must("ls gallery/*.jpg | wc -l").out);
  EXPECT_EQ(python("import glob, os\n"
                   "for name in glob.glob('gallery/*.jpg'):\n"
                   "  new, old = (np.asarray(Image.open(folder + name)).astype(int)\n"
                   "              for folder in ('', os.environ['SOURCE'] + '/docs/'))\n"
                   "  if new.std() < 10 or abs(new - old).mean() > 1: print(name)"),
            "");
}

}  // namespace
}  // namespace whorl
