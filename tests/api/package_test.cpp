#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

class Package : public Workspace {
 protected:
  void SetUp() override {
    if (WHORL_SANITIZE != 0) GTEST_SKIP() << "a build with sanitizers is not for installing";
  }

  /// With root, the checkout is hidden while the programs run.
  void expect_programs_work(const std::string& bin) {
    const std::string commands =
        bin + "/whorl render --size 300x200 -o a.whorl; " + bin + "/whorl-stitch a.whorl -o a.png";
    if (run("unshare --mount true").exit_code == 0) {
      must("unshare --mount bash -ec 'mount -t tmpfs tmpfs \"$BUILD\"; mount -t tmpfs tmpfs \"$SOURCE\"; " +
           commands + "'");
    } else {
      must(commands);
    }
    must("whorl render --size 300x200 -o built.png; cmp a.png built.png");
  }
};

TEST_F(Package, InstallsProgramsAndALibraryForFindPackage) {
  must("cmake --install $BUILD --prefix $PWD/first; mv first moved");
  expect_programs_work("moved/bin");
  must("cmake -S $SOURCE/tests/api/user -B user -DCMAKE_PREFIX_PATH=$PWD/moved; cmake --build user");
  EXPECT_EQ(must("user/user").out, WHORL_VERSION "\n2 unknown option 'metod'; did you mean 'method'?\n");
  EXPECT_EQ(must("user/analysis").out, "4611686018427387904 4 499 16 -1\n");
  must("whorl mesh --iterations 1 -o same.glb; cmp user.glb same.glb");
  must("whorl render --method 5 --size 300x200 -o same.png; cmp user.png same.png");
  EXPECT_THAT(text_in(path("user.csv")), HasSubstr("\n1,2.000000,0.000000,1\n"));
}

TEST_F(Package, CpackMakesADebianPackage) {
  if (WHORL_IN_CONDA != 0) GTEST_SKIP() << "a Debian package needs a build with Debian's libraries";
  must("cpack --config $BUILD/CPackConfig.cmake -B $PWD/made; dpkg-deb --extract made/whorl_*.deb root");
  EXPECT_THAT(must("dpkg-deb --field made/whorl_*.deb Depends").out,
              testing::AllOf(HasSubstr("pocl-opencl-icd"), HasSubstr("libhdf5"), HasSubstr("libopenmpi")));
  expect_programs_work("root/usr/bin");
  must(
      "cd root/usr/share; ls man/man1/whorl{,-render,-stitch}.1 bash-completion/completions/whorl{,-stitch} "
      "zsh/vendor-completions/_whorl fish/vendor_completions.d/whorl.fish");
}

}  // namespace
}  // namespace whorl
