#include <fmt/format.h>

#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

using UsersFiles = Workspace;

TEST_F(UsersFiles, OnlyTheSurplusOfTheSameSeriesIsRemoved) {
  const Outcome panels = must(
      "render='whorl render --size 30x5cm --dpi 20 --overwrite -o wall.tif --panels'\n"
      "$render 11cm --quiet; cp wall-02.tif wall-2026.tif; cp wall-03.tif wall-04.tif; $render 20cm; ls "
      "wall-*.tif");
  EXPECT_EQ(panels.out, "wall-01.tif\nwall-02.tif\nwall-04.tif\nwall-2026.tif\n");
  EXPECT_THAT(panels.err,
              testing::AllOf(HasSubstr("removed 'wall-03.tif'"), HasSubstr("left 'wall-04.tif' and 1 more")));
  EXPECT_EQ(must("render='whorl render --size 32x32 --overwrite --frames'\n"
                 "$render 2 -o take1%03d.png; $render 3 -o take%04d.png; $render 1 -o take%04d.png; ls take*")
                .out,
            "take0000.png\ntake1000.png\ntake1001.png\n");
}

TEST_F(UsersFiles, NoOutputReplacesAnInput) {
  must(
      "cp $DATA/exports/motif.svg leaf.svg; ln -s leaf.svg link.svg; whorl render --size 32x32 --frames 3 -o "
      "f.png\n"
      "whorl render --prototile f-0000.png --size 32x32 -o a.whorl; cp f-0000.png m.png");
  for (const std::string command :
       {"render --prototile leaf.svg --pen --size 5x5cm -o leaf.svg",
        "render --prototile link.svg --size 99x99 -o ./leaf.svg",
        "render --prototile f-%04d.png --frames 2 --size 32x32 -o f.png",
        "contact --prototile m.png -o m.png", "mesh --prototile leaf.svg --iterations 1 -o leaf.svg",
        "stitch a.whorl -o a.whorl/prototile.png"})
    expect_refusal("whorl " + command + " --overwrite", 2, "which this job reads");
}

TEST_F(UsersFiles, ThoseInsideAnOutputsFolderStay) {
  const std::string render = "whorl render --size 300x200 --overwrite -o ";
  must(render + "trip.html; mkdir trip_files/2026; echo dear >trip_files/2026/diary.txt");
  expect_refusal(render + "trip.html", 2, "holds more than");
  must("rm -r trip_files/2026; echo dear >trip_files/0/diary.txt");
  expect_refusal(render + "trip.html", 2, "holds more than");
  must("mkdir -p other_files/1; cp $DATA/probe.png other_files/1/1_1.png");
  expect_refusal(render + "other.dzi", 2, "holds more than");
  for (const auto& [output, inner] : {std::pair{"a.whorl", "shards"}, {"a.zarr", "0/image"}}) {
    const Outcome outcome =
        must(fmt::format("{0}{1} --depth --quiet; mkdir {1}/labels; echo 1 >{1}/labels/a; echo 2 "
                         ">{1}/{2}/notes; {0}{1} --method 5\n"
                         "cat {1}/labels/a {1}/{2}/notes",
                         render, output, inner));
    EXPECT_EQ(outcome.out, "1\n2\n");
    EXPECT_EQ(occurrences(outcome.err, "is not Whorl's, and stays"), 2) << outcome.err;
  }
  EXPECT_EQ(
      must("cp -r $DATA/70ca6a2/free.whorl .; rm free.whorl/shards/0001.h5; echo 3 >free.whorl/notes.txt\n"
           "whorl render free.whorl/job.toml -o free.whorl; cat free.whorl/notes.txt")
          .out,
      "3\n");
}

TEST_F(UsersFiles, AFrameThatIsCutShortIsDrawnAgain) {
  for (const char* kind : {"png", "jpg"})
    must(
        fmt::format("render='whorl render --size 200x200 --frames 2 -o f.{0}'; $render; cp f-0001.{0} whole\n"
                    "truncate -s -900 f-0001.{0}; $render; cmp f-0001.{0} whole",
                    kind));
}

TEST_F(UsersFiles, TwoJobsCannotMixTheirFrames) {
  const Outcome outcome = must(
      "render='whorl render --size 64x64 --frames 9999 --overwrite --quiet'; $render -o f.png &\n"
      "until [[ -e f-0000.png ]]; do sleep 0.01; done; kill -STOP $!\n"
      "$render --method 5 -o f-%04d.png || echo $?; kill -KILL $!");
  EXPECT_EQ(outcome.out, "2\n");
  EXPECT_THAT(outcome.err, HasSubstr("another process is writing"));
}

TEST_F(UsersFiles, AUrlsEscapeIsNoPlaceForANumber) {
  EXPECT_EQ(must("for name in my%20dog.png 100%done.png a%20d-%02d.png; do whorl render --size 9x9 --frames "
                 "1 -o $name; done; "
                 "LC_ALL=C ls")
                .out,
            "100%done-0000.png\na%20d-00.png\nmy%20dog-0000.png\n");
}

}  // namespace
}  // namespace whorl
