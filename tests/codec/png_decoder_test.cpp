#include "tests/support/images.hpp"
#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

using PngDecoder = Workspace;

TEST_F(PngDecoder, AgreesWithPillowOnEveryColourType) {
  EXPECT_EQ(python(R"(
rgba = Image.fromarray(np.random.default_rng(1).integers(0, 256, (9, 13, 4), dtype=np.uint8))
for mode in ['1', 'L', 'LA', 'P', 'RGB', 'RGBA']:
    rgba.convert(mode).save(mode + '.png')
    open(mode + '.raw', 'wb').write(Image.open(mode + '.png').convert('RGBA').tobytes())
)"),
            "");
  for (const std::string mode : {"1", "L", "LA", "P", "RGB", "RGBA"}) {
    EXPECT_TRUE(text_of(load_picture(path(mode + ".png")).rgba) == text_in(path(mode + ".raw"))) << mode;
  }
}

TEST_F(PngDecoder, ReadsEveryTypeAndDepthPlainOrInterlaced) {
  must(WHORL_PYTHON " $SOURCE/tests/codec/make_pngs.py");
  int count = 0;
  for (const auto& entry : std::filesystem::directory_iterator(path(""))) {
    if (entry.path().extension() != ".png") continue;
    EXPECT_TRUE(text_of(load_picture(entry.path()).rgba) ==
                text_in(Path(entry.path()).replace_extension(".raw")))
        << entry.path();
    ++count;
  }
  EXPECT_EQ(count, 104);
}

TEST_F(PngDecoder, ReadsPngSuite) {
  int interlaced = 0;
  for (const auto& entry : std::filesystem::directory_iterator(samples_path("pngsuite"))) {
    if (entry.path().extension() != ".png") continue;
    const Picture picture = load_picture(entry.path());
    EXPECT_EQ(picture.rgba.size(), 4U * picture.width * picture.height);
    std::string name = entry.path().filename().string();
    if (!name.starts_with("basi")) continue;
    name[3] = 'n';
    EXPECT_TRUE(picture.rgba == load_picture(samples_path("pngsuite") / name).rgba) << name;
    ++interlaced;
  }
  EXPECT_GT(interlaced, 10);
}

}  // namespace

}  // namespace whorl
