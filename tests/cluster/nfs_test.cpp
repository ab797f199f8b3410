#include <fmt/format.h>

#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

using Nfs = Workspace;

const std::string on_nfs =
    "env LD_PRELOAD=$BUILD/lib/libremembered_absence.so ASAN_OPTIONS=$ASAN_OPTIONS:verify_asan_link_order=0 ";

TEST_F(Nfs, TheModelRemembersAnAbsenceUntilTheFolderIsOpened) {
  write("look.py",
        "import os\nos.path.exists('a'); os.system('env -u LD_PRELOAD mkdir a; touch a/b')\n"
        "print(os.path.exists('a/b')); os.open('.', os.O_RDONLY); print(os.path.exists('a/b'))");
  EXPECT_EQ(must(on_nfs + WHORL_PYTHON " look.py").out, "False\nTrue\n");
}

TEST_F(Nfs, EveryOutputOfSeveralRanksIsWhole) {
  const std::string render = "render --size 2100x2100 --tile-px 100 --shard-pixels 500000 ";
  must("whorl " + render + "-o a.whorl");
  for (const std::string& command : std::vector<std::string>{
           render + "-o x.whorl", render + "--snap -o x.whorl", render + "-o x.png",
           render + "--depth -o x.zarr", render + "-o x.dzi", "render --size 90x60 --frames 5 -o new/x.png",
           "tiles --iterations 9 -o x.h5", "tiles --iterations 8 -o x.csv",
           "stitch ../a.whorl --pyramid -o x.tif", "stitch ../a.whorl --panels 6cm -o x.tif",
           "stitch ../a.whorl --scale 0.6 -o x.jpg", "stitch ../a.whorl --sheet A5 -o x.pdf",
           "stitch ../a.whorl -o x.zarr"})
    must(
        fmt::format("rm -rf one two; mkdir one two; (cd one; whorl {0}); (cd two; $MPIRUN -n 2 {1} whorl "
                    "{0}); diff -r one two",
                    command, on_nfs));
}

}  // namespace
}  // namespace whorl
