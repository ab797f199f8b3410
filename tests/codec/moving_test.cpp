#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "base/text.hpp"
#include "tests/support/quarters.hpp"

namespace whorl {
namespace {

class MovingPictures : public Quarters {
 protected:
  static constexpr const char* render =
      "whorl render --iterations 0 --mask none --size 96x96 --tile-px 96 --quiet --overwrite --frames all "
      "--prototile ";

  /// For each frame of a film, the first letter of its strongest channel.
  std::string colours_of(const std::string& film) {
    must("ffmpeg -v error -y -i " + film + " -vf scale=1:1 -f rawvideo -pix_fmt rgb24 colours.raw");
    return python(
        "print(''.join('rgb'[n] for n in np.fromfile('colours.raw', np.uint8).reshape(-1, 3).argmax(1)))");
  }
  std::string length_of(const std::string& film) {
    return must("ffprobe -v error -show_entries format=duration -of csv=p=0 " + film).out;
  }
};

TEST_F(MovingPictures, EachSampleHasItsKnownColoursOrIsRefusedWithItsCause) {
  const nlohmann::json all = nlohmann::json::parse(text_in(data_path("moving/expected.json")));
  EXPECT_EQ(all.size(), 24U);
  for (const auto& [name, known] : all.items()) {
    SCOPED_TRACE(name);
    const std::string file = "$DATA/moving/" + name;
    if (known.contains("or_refused")) {
      expect_refusal("whorl render -o a.png --prototile " + file, 1, known["or_refused"]);
      continue;
    }
    const std::string warnings =
        draw_tile(file + " " + join(known.value("options", std::vector<std::string>()), " "));
    expect_quarters(load_picture(path(known.contains("options") ? "tile-0001.png" : "tile.png")),
                    known.at("quarters").get<QuarterColours>(), known.at("tolerance"));
    EXPECT_EQ(warnings.empty(), name != "film-hlg.mov" && name != "film-pq.webm") << warnings;
  }
}

TEST_F(MovingPictures, AFilmIsTurnedAndUnwovenAsAPlayerShowsIt) {
  must("ffmpeg -v error -i solid.png -vf transpose=clock -c:v png sideways.mov");
  // The matrix of its track, set to a quarter turn to the left.
  ASSERT_EQ(python("import struct\n"
                   "film = bytearray(open('sideways.mov', 'rb').read()); at = film.rindex(b'tkhd') + 44\n"
                   "film[at:at + 20] = struct.pack('>5i', 0, -65536, 0, 65536, 0); open('turned.mov', "
                   "'wb').write(film)"),
            "");
  draw_tile("turned.mov");
  expect_quarters_in({"tile.png"}, solid_quarters);
  must(
      "ffmpeg -v error -f lavfi -i "
      "\"color=black:s=96x96:r=50:d=0.4,geq=lum='if(gt(X,4*N+9),230,20)':cb=128:cr=128\" "
      "-vf interlace=lowpass=0 -flags +ildct+ilme -c:v mpeg2video -q 1 woven.mts");
  draw_tile("woven.mts");
  EXPECT_LT(
      std::stod(python("print(abs(np.diff(np.asarray(Image.open('tile.png'), int)[8:-8], axis=0)).max())")),
      40);
}

TEST_F(MovingPictures, LightsBrighterThanPaperKeepTheirOrder) {
  ASSERT_EQ(python("Image.fromarray(np.array([[.2, 1], [2, 5]], np.float32).repeat(48, 0).repeat(48, "
                   "1)).save('bright.tif')\n"
                   "Image.fromarray(np.array([[108, 148], [167, 192]], np.uint8).repeat(48, 0).repeat(48, "
                   "1)).save('pq.png')"),
            "");
  must(
      "ffmpeg -v error -i pq.png -vf format=yuv420p,setparams=color_trc=smpte2084 -color_trc smpte2084 -c:v "
      "ffv1 bright.mkv");
  for (const char* name : {"bright.tif", "bright.mkv"}) {
    EXPECT_THAT(draw_tile(name), HasSubstr("brighter than paper"));
    expect_quarters_in(
        {"tile.png"},
        {{{124, 124, 124, 255}, {237, 237, 237, 255}, {249, 249, 249, 255}, {253, 253, 253, 255}}});
  }
}

TEST_F(MovingPictures, AFilmKeepsTheirTimingAndTheirPauses) {
  ASSERT_EQ(python("frames = [Image.new('RGB', (96, 96), name) for name in ('red', 'lime', 'blue', 'red')]\n"
                   "for name in 'a.gif', 'a.webp', 'a.png': frames[0].save(name, save_all=True, "
                   "append_images=frames[1:], "
                   "duration=[100, 100, 100, 2700], lossless=True)"),
            "");
  for (const std::string name : {"a.gif", "a.webp", "a.png"}) {
    must(render + name + " -o out.mp4");
    EXPECT_EQ(length_of("out.mp4") + colours_of("out.mp4"), "3.000000\nrgb" + std::string(27, 'r') + "\n")
        << name;
  }
  must(std::string(render) + "a.gif --fps 2 -o out.mp4");
  EXPECT_EQ(length_of("out.mp4") + colours_of("out.mp4"), "2.000000\nrgbr\n");
  for (const std::string name : {"in.mkv", "in.mp4"}) {
    must(fmt::format(
        "ffmpeg -v error -f lavfi -i testsrc=s=96x96:r=30:d=4 -vf 'select=lt(n\\,15)+gte(n\\,105)' "
        "-fps_mode vfr -pix_fmt yuv420p {0}; {1}{0} -o out.mp4",
        name, render));
    EXPECT_EQ(length_of("out.mp4"), "4.000000\n") << name;
  }
}

TEST_F(MovingPictures, ARecordingWhoseSizeChangesIsTheSameOnTwoRanks) {
  must(fmt::format(
      "ffmpeg -v error -f lavfi -i testsrc=s=96x96:d=1.6 -c:v libvpx a.webm\n"
      "ffmpeg -v error -f lavfi -i testsrc2=s=64x64:d=3.2 -c:v libvpx b.webm\n"
      "printf 'file a.webm\\nfile b.webm\\n' >list; ffmpeg -v error -f concat -i list -c copy in.webm\n"
      "{0}in.webm -o one.mp4; $MPIRUN -n 2 {0}in.webm -o two.mp4; cmp one.mp4 two.mp4",
      render));
  EXPECT_EQ(length_of("two.mp4"), "4.800000\n");
}

TEST_F(MovingPictures, AnAnimatedAvifHasAllItsFrames) {
  EXPECT_EQ(
      must("ffmpeg -v error -f lavfi -i testsrc=s=96x96:r=5:d=1 -pix_fmt yuv420p -cpu-used 8 in.avif\n" +
           std::string(render) + "in.avif -o out/f.png; differ out/f-000[04].png; ls out | wc -l")
          .out,
      "5\n");
}

TEST_F(MovingPictures, WhatIsMissingIsNamed) {
  const Outcome gap = must("for n in 0 1 3 4; do cp solid.png in-0008640$n.png; done\n" +
                           std::string(render) + "in-%08d.png -o out/f.png; ls out | wc -l");
  EXPECT_EQ(gap.out, "4\n");
  EXPECT_THAT(gap.err, HasSubstr("'in-00086402.png' is missing"));
  for (const std::string kind : {"mkv", "mp4", "gif"}) {
    EXPECT_THAT(
        must(fmt::format(
                 "ffmpeg -v error -f lavfi -i testsrc2=s=96x96:r=10:d=2 -g 1 {1} whole.{0}\n"
                 "head -c $(($(stat -c %s whole.{0}) / 2)) whole.{0} >half.{0}; {2}half.{0} -o half.webm",
                 kind, kind == "mp4" ? "-movflags +faststart" : "", render))
            .err,
        HasSubstr("not copied whole"))
        << kind;
  }
}

}  // namespace
}  // namespace whorl
