#include <fmt/ranges.h>

#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

class RanksStitch : public Workspace {
 protected:
  void SetUp() override {
    must(
        "whorl render --method 5 --iterations 40 --tile-px 90.5 --size 8400x1300 --shard-pixels 1000000 -o "
        "a.whorl");
  }

  /// By one system call, in the files whose paths have that part.
  [[nodiscard]] double bytes_moved(const std::string& call, const std::string& part,
                                   const std::string& command) const {
    return std::stod(must(fmt::format("strace -ff -y -e {} -o trace {}; cat trace.* | awk '/{}/ {{ sum += "
                                      "$NF }} END {{ print sum + 0 }}'; rm trace.*",
                                      call, command, part))
                         .out);
  }

  /// Kills a stitch as it opens a file whose name ends so.
  void kill_at(const std::string& command, const std::string& file) const {
    must(
        fmt::format("LD_PRELOAD=$BUILD/lib/libkilling_open.so "
                    "ASAN_OPTIONS=$ASAN_OPTIONS:verify_asan_link_order=0 KILL_AT={} {} || test $? = 137",
                    file, command));
  }
};

TEST_F(RanksStitch, EveryFormatHasTheSameBytesForAnyCount) {
  for (const char* options :
       {"-o x.png", "--crop 13,21,8301,1201 -o x.png", "-o x.tif",
        "--pyramid --tiff-compression jpeg -o x.tif", "-o x.jpg", "-o x.pdf", "--sheet A4 -o x.pdf",
        "--panels 30cm -o x.tif", "-o x.dzi", "--scale 0.3 -o x.dzi", "-o x.h5"}) {
    const Outcome outcome =
        must(fmt::format("rm -rf one many; mkdir one many; (cd one; whorl-stitch ../a.whorl {0} --quiet)\n"
                         "(cd many; $MPIRUN -n 3 whorl stitch ../a.whorl {0}); diff -r one many; ls -A many",
                         options));
    EXPECT_EQ(occurrences(outcome.err, "will take about"), 1) << options << outcome.err;
    EXPECT_THAT(outcome.out, Not(HasSubstr(".whorl-")));
  }
}

TEST_F(RanksStitch, DamageThatOneRankMeetsStopsAll) {
  must(
      "printf damage | dd of=a.whorl/shards/0007.h5 bs=1 seek=100000 conv=notrunc; cp "
      "a.whorl/shards/000{1,2}.h5");
  const Outcome verdict = run("$MPIRUN -n 3 whorl verify a.whorl");
  EXPECT_THAT(verdict.out, testing::StartsWith(run("whorl verify a.whorl").out));
  EXPECT_THAT(verdict.out, testing::ContainsRegex("0002.h5.*0007.h5"));
  must(
      "rm a.whorl/shards/0002.h5; cp a.whorl/shards/0007.h5 damaged; whorl render a.whorl/job.toml -o "
      "a.whorl; mv damaged a.whorl/shards/0007.h5");
  const Outcome outcome = must("$MPIRUN -n 3 bash -c 'whorl stitch a.whorl -o x.png; echo $?'; ls -A");
  EXPECT_EQ(outcome.out, "1\n1\n1\na.whorl\n");
  EXPECT_EQ(occurrences(outcome.err, "fails its checksum"), 1) << outcome.err;
}

TEST_F(RanksStitch, StatisticsOfAStoreAreTheSame) {
  must("whorl render --method 5 --iterations 12 --tile-px 9 --size 900x700 --depth -o d.whorl");
  EXPECT_EQ(must("$MPIRUN -n 3 whorl stats d.whorl --json").out, must("whorl stats d.whorl --json").out);
}

TEST_F(RanksStitch, AKilledDeepZoomContinuesAndMendsItself) {
  kill_at("whorl-stitch a.whorl -o x.dzi", "panes/12/0_0.jpg");
  EXPECT_EQ(must("ls").out, "a.whorl\n");
  const std::string before =
      must("cd .whorl-part.x.dzi/panes; echo >>14/3_0.jpg; stat -c %y 14/3_1.jpg 13/1_1.jpg").out;
  EXPECT_THAT(must("$MPIRUN -n 2 whorl stitch a.whorl -o x.dzi").err, HasSubstr("continuing"));
  EXPECT_EQ(must("cd x_files; stat -c %y 14/3_1.jpg 13/1_1.jpg").out, before);
  EXPECT_EQ(
      must("whorl-stitch a.whorl -o y.dzi; diff -r x_files y_files; ls -Ad .w* 2>/dev/null || true").out, "");
}

TEST_F(RanksStitch, OtherOptionsDoNotContinueKilledWork) {
  kill_at("whorl-stitch a.whorl --quality 50 -o x.dzi", "panes/12/0_0.jpg");
  must("whorl-stitch a.whorl -o x.dzi; whorl-stitch a.whorl -o y.dzi; diff -r x_files y_files");
}

TEST_F(RanksStitch, KilledPanelsContinue) {
  const std::string stitch = "whorl-stitch a.whorl --panels 20cm ";
  kill_at(stitch + "-o x.tif", "3.file");
  EXPECT_EQ(must("ls").out, "a.whorl\n");
  // libtiff writes the header of a finished panel again.
  EXPECT_LE(bytes_moved("pwrite64", "2.file", stitch + "-o x.tif"), 16);
  must("mkdir whole; " + stitch + "-o whole/x.tif; for n in 1 2 3 4; do cmp {.,whole}/x-0$n.tif; done");
}

TEST_F(RanksStitch, SeveralOutputsAreThoseOfSeveralCommandsAndShareOneReading) {
  const std::vector<std::string> outputs = {"--pyramid -o x.tif", "-o x.zarr", "--quality 70 -o x.dzi",
                                            "--quality 70 -o x.jpg"};
  must("mkdir each all");
  for (const std::string& output : outputs) must("cd each; whorl-stitch ../a.whorl " + output);
  must(fmt::format("cd all; $MPIRUN -n 2 whorl stitch ../a.whorl {}; diff -r . ../each",
                   fmt::join(outputs, " ")));
  const auto bytes_read = [&](const std::string& options) {
    return bytes_moved("pread64", "shards", "whorl-stitch a.whorl " + options);
  };
  EXPECT_LT(bytes_read("--pyramid -o y.tif -o y.zarr -o y.html"),
            0.6 * (bytes_read("--pyramid -o z.tif") + bytes_read("-o z.zarr") + bytes_read("-o z.html")));
  expect_refusal("whorl-stitch a.whorl --pyramid -o b.png -o b.jpg", 2,
                 "--pyramid does not work unless the name ends in .tif");
  expect_refusal("whorl-stitch a.whorl -o b.png -o ./b.png", 2, "twice");
  expect_refusal("whorl-stitch a.whorl -o b.dzi -o b.html", 2, "differ before the dot");
}

TEST_F(RanksStitch, AZipHoldsDeepZoomUncompressed) {
  must("whorl-stitch a.whorl -o x.zip -o x.dzi; mkdir inside");
  EXPECT_EQ(python("import zipfile; z = zipfile.ZipFile('x.zip'); z.extractall('inside'); "
                   "print({each.compress_type for each in z.infolist()})"),
            "{0}\n");
  must("for name in x.dzi x.html x_files; do diff -r inside/$name $name; done");
}

TEST_F(RanksStitch, AKilledPyramidContinuesWithoutWhatItHasRead) {
  must("whorl-stitch a.whorl --pyramid -o sound.tif");
  kill_at("whorl-stitch a.whorl --pyramid -o x.tif", "half-of-4200x650/0_0");
  must("cp -r .whorl-part.x.tif kept");
  EXPECT_GT(std::stod(must("whorl-stitch a.whorl --pyramid -o x.tif --dry-run --json | grep -oP "
                           "'(?<=kept_bytes\": )\\d+'")
                          .out),
            1e6);
  must(
      "$MPIRUN -n 2 whorl stitch a.whorl --pyramid -o x.tif; cmp x.tif sound.tif; rm x.tif; cp -r kept "
      ".whorl-part.x.tif");
  // Only the forecast reads the store.
  EXPECT_LT(bytes_moved("pread64", "shards", "whorl-stitch a.whorl --pyramid -o x.tif"),
            0.5 * bytes_moved("pread64", "shards", "whorl-stitch a.whorl --pyramid -o fresh.tif"));
  for (const char* harm :
       {"truncate -s 99999 1.file", "printf damage | dd of=1.file bs=1 seek=900000 conv=notrunc",
        "truncate -s -5 journal", "rm half-of-8400x1300/0_256"})
    must(
        fmt::format("cp -r kept .whorl-part.x.tif; (cd .whorl-part.x.tif; {}); whorl-stitch a.whorl "
                    "--pyramid --overwrite -o x.tif; cmp x.tif sound.tif",
                    harm));
}

TEST_F(RanksStitch, TwoDevicesWriteATiffOnce) {
  const std::string written =
      must(
          "POCL_DEVICES='pthread pthread' strace -ff -y -e write,pwrite64 -o trace whorl render "
          "a.whorl/job.toml --device pthread -o x.tif\n"
          "cat trace.* | awk -v here=\"<$PWD\" 'index($0, here) { sum += $NF } END { print sum }'")
          .out;
  EXPECT_LT(std::stod(written), 1.2 * static_cast<double>(std::filesystem::file_size(path("x.tif"))));
  must("whorl-stitch a.whorl -o y.tif; cmp x.tif y.tif");
}

TEST_F(RanksStitch, AnyHostSweepsAKilledDraftButNoLiveOne) {
  const std::string stitch = "whorl-stitch a.whorl --overwrite -o x.png";
  kill_at(stitch, "0008.h5 KILL_AFTER=2");
  must("draft=$(echo .whorl-draft.*); mv $draft ${draft/$(hostname)/elsewhere}");
  const std::string with_lock =
      "import fcntl, glob, subprocess\n"
      "held = open(glob.glob('.whorl-draft.*')[0], 'a'); fcntl.lockf(held, fcntl.LOCK_EX, 1, 1 << 62)\n"
      "subprocess.run('" +
      stitch + " --quiet', shell=True, check=True); print(len(glob.glob('.whorl-draft.*')))";
  EXPECT_EQ(python(with_lock), "1\n");
  EXPECT_EQ(must(stitch + "; ls -A").out, "a.whorl\nx.png\n");
}

TEST_F(RanksStitch, WritesHoldLocksAndTheImageIsSyncedBeforeItsStoreGoes) {
  must(
      "whorl render --size 3000x2000 -o x.png.part.whorl\n"
      "$MPIRUN -n 2 bash -c 'exec strace -f -y -e fsync,fcntl,pwrite64,rename,renameat2,unlinkat -o "
      "trace-${OMPI_COMM_WORLD_RANK:-$PMI_RANK} "
      "whorl render --size 3000x2000 -o x.png'");
  for (const char* name : {"trace-0", "trace-1"}) {
    const std::string calls = must(fmt::format("grep -E '1.file>' {}", name)).out;
    EXPECT_GT(occurrences(calls, "pwrite64("), 0);
    EXPECT_EQ(occurrences(calls, "pwrite64("),
              occurrences(calls, "F_WRLCK") - occurrences(calls, "F_OFD_SETLK, {l_type=F_WRLCK"));
    EXPECT_EQ(occurrences(calls, "fsync("), 1);
  }
  const std::string first = text_in(path("trace-0"));
  const std::size_t removal = first.find("rename(\"x.png.part.whorl\"");
  ASSERT_NE(removal, std::string::npos);
  EXPECT_LT(first.find("fsync(", first.find("\"x.png\"")), removal);
  EXPECT_THAT(text_in(path("trace-1")), Not(HasSubstr("index.h5")));
}

}  // namespace
}  // namespace whorl
