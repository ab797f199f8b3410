#include <fmt/format.h>
#include <cmath>
#include <nlohmann/json.hpp>

#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

class Films : public Workspace {
 protected:
  [[nodiscard]] std::string facts(const std::string& film, const std::string& names) const {
    return must(fmt::format("ffprobe -v error -count_frames -show_entries stream={} -of csv=p=0 {}", names,
                            film))
        .out;
  }
};

TEST_F(Films, PlayEverywhereAndHaveTheColoursOfTheStills) {
  must(R"(vips thumbnail $SOURCE/examples/pictures/sunset.jpg small.png 40
    render='whorl render --prototile small.png --size 161x121 --tile-px 200 --frames 53 --move 1,0'
    $render -o f.png; $MPIRUN -n 2 $render --fps 30000/1001 -o a.mp4; $render -o a.webm
    $render --background none --opacity 0.5 --codec prores -o a.mov
    for film in a.mp4 a.webm; do ffmpeg -v error -i $film -vf 'select=eq(n\,51)' -sws_flags accurate_rnd+full_chroma_int -frames 1 $film.png; done)");
  EXPECT_EQ(facts("a.mp4",
                  "codec_name,width,height,pix_fmt,color_space,color_primaries,r_frame_rate,nb_read_frames"),
            "h264,160,120,yuv420p,bt709,bt709,30000/1001,53\n");
  EXPECT_EQ(facts("a.webm", "codec_name,nb_read_frames"), "vp9,53\n");
  EXPECT_THAT(facts("a.mov", "pix_fmt,width"), testing::StartsWith("161,yuva444p"));
  EXPECT_EQ(python("still = np.asarray(Image.open('f-0051.png'), float)[:120, :160]\n"
                   "print([abs(np.asarray(Image.open(name + '.png')) - still).mean((0, 1)).max() < 3 for "
                   "name in ('a.mp4', 'a.webm')])"),
            "[True, True]\n");
  EXPECT_EQ(must("ls -A | grep -c whorl- || true").out, "0\n");
  expect_refusal("whorl render -o b.mp4", 2, "add --frames");
  expect_refusal("whorl render --frames 2 --fps 0 -o b.mp4", 2, "--fps");
  expect_refusal("whorl render --frames 2 --codec prores -o b.mp4", 2, ".mov");
  expect_refusal("PATH=$(dirname $(command -v whorl)) whorl render --quiet --frames 2 --size 9x9 -o b.mp4", 1,
                 "install ffmpeg");
}

TEST_F(Films, ALargePhotographIsReducedOnceAndKeepsItsSharpness) {
  must("vips crop $SOURCE/examples/pictures/sunset.jpg a.png 0 200 1193 901");
  must(R"(render='whorl render --prototile a.png --size 160x120 --tile-px 60 --frames 7'
    $render -o f.png; $render --codec prores -o a.mov; ffmpeg -v error -i a.mov -pix_fmt rgb24 -start_number 0 g-%04d.png)");
  // Pillow takes the samples as they are, whatever colours ffmpeg declares for them.
  const std::string decibels = python(
      "read = lambda name, n: np.asarray(Image.open(f'{name}-000{n}.png'), float)\n"
      "print(min(10 * np.log10(255 ** 2 / ((read('f', n) - read('g', n)) ** 2).mean()) for n in range(7)))");
  EXPECT_GT(std::stod(decibels), 40);
}

TEST_F(Films, EachKindOfMovingPictureGivesItsFramesAndLoops) {
  ASSERT_EQ(
      python(
          R"(frames = [Image.fromarray(np.random.default_rng(n).integers(0, 2, (12, 16, 3), dtype=np.uint8) * 255) for n in range(3)]
for n, frame in enumerate(frames): frame.save(f'in{n + 1:02}.png')
for name in 'a.gif', 'a.webp', 'a.png': frames[0].save(name, save_all=True, append_images=frames[1:], duration=100, lossless=True))"),
      "");
  must(R"(ffmpeg -v error -framerate 10 -i in%02d.png -c:v ffv1 a.mkv; mv a.mkv 'http:a,b.mkv'
    render='whorl render --size 64x48 --tile-px 20 --overwrite'; $render --prototile in02.png -o second.png
    for moving in a.gif a.webp a.png http:a,b.mkv in%02d.png; do
      rm -f f-*; $render --prototile $moving --frames 5 -o f.png; same_pixels second.png f-0001.png; same_pixels second.png f-0004.png
    done
    $MPIRUN -n 2 $render --prototile a.gif --frames all -o all.mp4; $render --prototile in01.png -o first.png)");
  EXPECT_EQ(facts("all.mp4", "r_frame_rate,nb_read_frames"), "10/1,3\n");
  EXPECT_THAT(must("whorl render --size 64x48 --tile-px 20 --prototile http:a,b.mkv -o still.png; "
                   "same_pixels first.png still.png")
                  .err,
              HasSubstr("first frame is taken"));
  must("head -c 200 all.mp4 >cut.mp4");
  expect_refusal("whorl render --prototile cut.mp4 -o b.png", 1, "cannot read the film");
  expect_refusal("whorl render --frames all -o b.mp4", 2, "give a number");
}

TEST_F(Films, AKilledOneLeavesNoFileAndContinues) {
  const Outcome outcome =
      must(R"(vips black a.png 4 4; render='whorl render --prototile a.png --size 64x48 --frames 400 -o a.mp4'
    $render --quiet & until [[ -e .whorl-part.a.mp4/0.mp4 ]]; do sleep 0.01; done; kill -9 $!; wait || true
    [[ ! -e a.mp4 ]]; $render)");
  EXPECT_THAT(outcome.err, HasSubstr("of 400 frames were kept"));
  EXPECT_EQ(facts("a.mp4", "nb_read_frames"), "400\n");
}

TEST_F(Films, AFullDiskPublishesNothingAndACutSceneIsNotKept) {
  if (run("unshare --mount true").exit_code != 0) skip_for_want_of("root, to mount a small disk");
  // It ends well although the disk is full, as ffmpeg 5.1 does.
  write("ffmpeg", "#!/bin/bash\nPATH=${PATH#*:} ffmpeg \"${@/#-xerror/-hide_banner}\" || true");
  write("fill.sh",
        "render='whorl render --size 128x96 --frames 60 --quiet'; mkdir disk; mount -t tmpfs -o size=9m "
        "tmpfs disk\n"
        "$render -o whole.mp4; size=$(($(stat -c %s whole.mp4) / 1024))\n"
        "for room in $((size / 2)) $((size * 3 / 2)); do\n"
        "  mount -o remount,size=${room}k disk; PATH=$PWD:$PATH $render -o disk/a.mp4 || echo $?; ls disk\n"
        "done\n"
        "mount -o remount,size=9m disk; truncate -s -999 disk/.whorl-part.a.mp4/0.mp4; $render -o "
        "disk/a.mp4; cmp whole.mp4 disk/a.mp4");
  const Outcome outcome = must("chmod +x ffmpeg; unshare --mount bash -e fill.sh");
  EXPECT_EQ(outcome.out, "1\n1\n");
  EXPECT_EQ(occurrences(outcome.err, "cannot write"), 2) << outcome.err;
}

TEST_F(Films, AnyPathWillDo) {
  must(
      "render='whorl render --size 32x32 --frames'; $render 1 -o 0.mp4; mkdir \"it's #1?\"\n"
      "$render 3 -o 'take#2?.mp4'; $render 3 -o \"it's #1?/a.mp4\"; mv take* b.mp4; mv it*/a.mp4 .");
  EXPECT_EQ(facts("a.mp4", "nb_read_frames") + facts("b.mp4", "nb_read_frames"), "3\n3\n");
}

TEST_F(Films, TakeAQualityAndADryRunAndKeepToTheirCodecsLimit) {
  expect_refusal("whorl render --size 8192x8192 --frames 2 -o a.mp4", 2, "H.264 holds");
  const std::string render = "whorl render --size 128x96 --frames 60 --turn 30 ";
  const auto plan = nlohmann::json::parse(must(render + "--dry-run --json -o a.mp4; ls -A").out);
  must(render + "-o a.mp4; " + render + "--quality 40 -o low.mp4; " + render + "--quality 100 -o high.mp4");
  const auto size_of = [&](const char* name) {
    return static_cast<double>(std::filesystem::file_size(path(name)));
  };
  EXPECT_NEAR(std::log2(plan.at("bytes").get<double>() / size_of("a.mp4")), 0, 1);
  EXPECT_LT(size_of("low.mp4"), size_of("a.mp4") / 2);
  EXPECT_GT(size_of("high.mp4"), size_of("a.mp4") * 2);
  EXPECT_EQ(
      nlohmann::json::parse(must(render + "--dry-run --json -o new/f.png; [[ ! -e new ]]").out).at("files"),
      60);
}

TEST_F(Films, AZoomKeepsItsRateAndItsPattern) {
  must(R"(render='whorl render --size 64x48'; $render --frames 3 --zoom 400..1 -o z.png
    $render --frames 8 --zoom 1..256 --there-and-back --easing smooth -o loop.png
    same_pixels loop-0001.png loop-0007.png)");
  const auto job_of = [&](const std::string& name) {
    return nlohmann::json::parse(must("whorl info --json " + name).out)["job"];
  };
  EXPECT_EQ(job_of("z-0001.png")["tile-px"], "20");
  EXPECT_EQ(job_of("z-0000.png")["iterations"], job_of("z-0002.png")["iterations"]);
  EXPECT_EQ(job_of("loop-0004.png")["tile-px"], "256");
  EXPECT_NEAR(std::stod(job_of("loop-0001.png")["tile-px"].get<std::string>()), std::pow(256, 5.0 / 32),
              1e-8);
  expect_refusal("whorl render --frames 3 --zoom 0..4 -o b.png", 2, "--zoom");
}

}  // namespace
}  // namespace whorl
