#include <fmt/format.h>

#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

class Privacy : public Workspace {
 protected:
  void expect_no_secret(const std::string& name, const std::string& options) {
    SCOPED_TRACE(name);
    const Outcome outcome = must(fmt::format(
        "rm -rf a.whorl; job='whorl render --prototile {} {} --size 96x64 --shard-pixels 1'\n"
        "$job -o a.whorl; $job --overwrite -o a.h5; $job --overwrite -o a.png\n"
        // Its own job and the first command both continue it, and the copy alone gives the same pixels.
        "rm a.whorl/shards/0000.h5; whorl render a.whorl/job.toml -o a.whorl; rm a.whorl/shards/0001.h5; "
        "$job -o a.whorl\n"
        "whorl render a.whorl/job.toml --overwrite -o b.png; cmp a.png b.png\n"
        "grep -q Secret {}; grep -rl -e Secret -e U2VjcmV0 -e NlY3Jld -e TZWNyZX a.whorl a.h5 || true",
        name, options, name));
    EXPECT_EQ(outcome.out, "");
    EXPECT_EQ(occurrences(outcome.err, "kept 1 shards"), 2);
  }
};

TEST_F(Privacy, AStoreKeepsOnlyWhatDecidesThePixels) {
  ASSERT_EQ(python(R"(import base64
picture = Image.fromarray(np.random.default_rng(1).integers(0, 256, (24, 40, 3), np.uint8))
exif = Image.Exif(); exif[0x112] = 6; exif[0x13b] = 'Secret Author'; exif[0x8825] = {18: 'Secret place'}; exif[0x8769] = {0xa001: 2}
for name in 'in.jpg', 'in.png', 'in.webp': picture.save(name, exif=exif.tobytes())
picture.save('in.tif', tiffinfo={315: 'Secret Author', 274: 6})
open('in.jpg', 'ab').write(b'a Secret film')
exif = Image.Exif(); exif[0x13b] = 'Secret Author'; picture.save('inner.jpg', exif=exif)
open('in.svg', 'w').write('<svg xmlns="http://www.w3.org/2000/svg" xmlns:i="urn:i" i:export="/home/Secret" viewBox="0 0 9 9"><!-- Secret -->'
    '<metadata><i:by>Secret</i:by></metadata><image width="9" height="9" href="data:image/jpeg;base64,%s"/></svg>'
    % base64.b64encode(open('inner.jpg', 'rb').read()).decode()))"),
            "");
  for (const char* name : {"in.jpg", "in.png", "in.webp", "in.tif"}) expect_no_secret(name, "--tile-px 40");
  expect_no_secret("in.svg", "--tile-px 9000");
  EXPECT_TRUE(exists("a.whorl/prototile.svg"));
}

TEST_F(Privacy, EverySampleGivesTheSamePixelsFromItsCopy) {
  must(R"(for file in $DATA/inputs/*.{jpg,png,tif} $DATA/moving/*.webp; do
      whorl render --prototile $file --iterations 0 --size 32x32 --quiet --overwrite -o a.whorl 2>/dev/null
      whorl render a.whorl/job.toml --quiet --overwrite -o b.whorl; cmp {a,b}.whorl/shards/0000.h5
    done)");
}

TEST_F(Privacy, ACopyThatWasEditedIsAnotherPicture) {
  ASSERT_EQ(python("exif = Image.Exif(); exif[0x13b] = 'Secret'; Image.new('RGB', (9, 9), "
                   "'red').save('in.jpg', exif=exif)"),
            "");
  must("whorl render --prototile in.jpg --size 32x32 -o a.whorl; cp a.whorl/prototile.jpg copy.jpg");
  must(
      "whorl render --prototile copy.jpg --size 32x32 -o a.whorl; printf '\\x09' | dd of=copy.jpg bs=1 "
      "seek=12 conv=notrunc");
  expect_refusal("whorl render --prototile copy.jpg --size 32x32 -o a.whorl", 2, "different job");
}

}  // namespace
}  // namespace whorl
