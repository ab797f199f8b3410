#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

/// A container whose loader lists no driver. PoCL stands in for NVIDIA's.
class Containers : public Workspace {
 protected:
  void SetUp() override {
    if (WHORL_IN_CONDA != 0) skip_for_want_of("Debian's PoCL");
    if (run("unshare --mount true").exit_code != 0) skip_for_want_of("root, to hide the machine's drivers");
    write(
        "enter.sh",
        "mount -t tmpfs none /etc/OpenCL; mount -t tmpfs none /usr/local; mkdir -p /usr/local/nvidia/lib64\n"
        "pocl=$(ldconfig -p | awk '/libpocl.so/ { print $NF; exit }')\n"
        // PoCL finds its other parts from where it lies.
        "give() { ln -s $pocl $1/libnvidia-opencl.so.1; ln -s ${pocl%/*}/pocl $1; }\n"
        "ln -s /usr/share /usr/local/share\n"
        "eval \"$1\"");
  }

  static std::string inside(const std::string& command) {
    return "unshare --mount bash -e enter.sh '" + command + "'";
  }
};

TEST_F(Containers, NvidiasDriverIsFoundWithoutItsEntry) {
  const std::string draw = "whorl render --size 64x64 --overwrite -o a.png";
  expect_refusal(inside(draw), 3, "no OpenCL device found");
  must(inside("give /usr/local/nvidia/lib64; " + draw));
  must(inside("mkdir /usr/local/lib; give /usr/local/lib; LD_LIBRARY_PATH=/usr/local/lib " + draw));
  // The user's own choice stands.
  expect_refusal(inside("give /usr/local/nvidia/lib64; OCL_ICD_VENDORS=/etc/OpenCL " + draw), 3,
                 "no OpenCL device");
}

TEST_F(Containers, PythonFindsItToo) {
  if (WHORL_SANITIZE != 0) skip_for_want_of("a build without sanitizers");
  must(inside("give /usr/local/nvidia/lib64; PYTHONPATH=$BUILD/python " WHORL_PYTHON
              " -Bc \"import whorl; assert whorl.Image(size=(64, 64))[:].std() > 9\""));
}

TEST_F(Containers, ADriverIsTakenOnceBesideTheListedOnes) {
  const std::string list = "mkdir /etc/OpenCL/vendors; give /usr/local/nvidia/lib64; echo ";
  const std::string show = " >/etc/OpenCL/vendors/a.icd; RUSTICL_ENABLE=llvmpipe whorl devices";
  EXPECT_EQ(
      occurrences(must(inside(list + "/usr/local/nvidia/lib64/libnvidia-opencl.so.1" + show)).out, " cpu "),
      1);
  EXPECT_THAT(must(inside(list + "libRusticlOpenCL.so.1" + show)).out,
              testing::AllOf(HasSubstr("pthread"), HasSubstr("llvmpipe")));
  EXPECT_THAT(must(inside("WHORL_DRIVERS=$pocl whorl devices")).out, HasSubstr("pthread"));
}

TEST_F(Containers, TheMissingPartOfNvidiasDriverIsNamed) {
  expect_refusal(
      inside("mount -t tmpfs none /dev; : >/dev/nvidia0; whorl devices"), 3,
      "has an NVIDIA GPU, but OpenCL shows none: NVIDIA's OpenCL library libnvidia-opencl.so.1 is missing");
  expect_refusal(inside("mount -t tmpfs none /dev; : >/dev/nvidia0; CUDA_VISIBLE_DEVICES= whorl devices"), 3,
                 "pocl-opencl-icd");
  const std::string broken =
      "give /usr/local/nvidia/lib64; LD_PRELOAD=$BUILD/lib/libfailing_opencl.so "
      "ASAN_OPTIONS=$ASAN_OPTIONS:verify_asan_link_order=0 FAIL_BUILDS=1 whorl render --quiet -o a.png";
  expect_refusal(inside(broken), 3, "NVIDIA's OpenCL compiler libnvidia-nvvm.so.4 is missing");
  EXPECT_THAT(run(inside("ln -s ${pocl%/*}/libz.so.1 /usr/local/nvidia/lib64/libnvidia-nvvm.so.4; export "
                         "LD_LIBRARY_PATH=/usr/local/nvidia/lib64; " +
                         broken))
                  .err,
              HasSubstr("cannot build the kernels; choose another"));
}

}  // namespace
}  // namespace whorl
