#include "job/job_file.hpp"

#include "base/version.hpp"
#include "run/request.hpp"
#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

class JobFiles : public Workspace {
 protected:
  Settings read(std::string_view text) {
    write("job.toml", text);
    return read_job_file(path("job.toml"), render_options()).as_text();
  }
};

TEST_F(JobFiles, NumbersKeepEveryDigit) {
  EXPECT_EQ(read("center = [1152921504606846976.125, -0.1]\ntile-px = 1_000.000000000000000001 # fine\nsize "
                 "= [30, 20]\n"
                 "method = 5\nquiet = true"),
            (Settings{{"center", "1152921504606846976.125,-0.1"},
                      {"tile-px", "1000.000000000000000001"},
                      {"size", "30x20"},
                      {"method", "5"},
                      {"quiet", "true"}}));
}

TEST_F(JobFiles, PathsAreRelativeToTheFile) {
  EXPECT_EQ(read("prototile = 'art/a b.png'")["prototile"], path("art/a b.png"));
  EXPECT_EQ(read("prototile = '/art/a.png'")["prototile"], "/art/a.png");
}

TEST_F(JobFiles, OpensAsWindowsSavesIt) {
  write("plain.txt", "prototile = \"caf\u00e9.png\"\r\ntile-px = 2.5\r\n");
  for (const std::string saving : {"cat", "sed '1s/^/\\xef\\xbb\\xbf/'", "iconv -f UTF-8 -t UTF-16",
                                   "iconv -f UTF-8 -t UTF-16BE", "iconv -f UTF-8 -t WINDOWS-1252"}) {
    must(saving + " <plain.txt >saved.toml");
    EXPECT_EQ(read_job_file(path("saved.toml"), render_options()).as_text(),
              (Settings{{"prototile", path("caf\u00e9.png")}, {"tile-px", "2.5"}}))
        << saving;
  }
}

TEST_F(JobFiles, OnlyWhatDoesNotParseIsMendedAndOnlyPathsLoseBackslashes) {
  EXPECT_EQ(read("text = \"AC\\DC\"\nletters = \"\u201ca\u201d\\u00e9\"\nmotif = "
                 "[\n\"art\\new.png\",\n\"b.png\"]\nink = \u201cred\u201d"),
            (Settings{{"text", "AC\\DC"},
                      {"letters", "\u201ca\u201d\u00e9"},
                      {"ink", "red"},
                      {"motif", path("art/new.png").string() + "\n" + path("b.png").string()}}));
}

TEST_F(JobFiles, ABackslashSeparatesFoldersUnlessWhorlSavedIt) {
  EXPECT_EQ(read("prototile = 'art\\a.png'")["prototile"], path("art/a.png"));
  EXPECT_EQ(read(format_job_file(Settings{{"prototile", "art\\a.png"}}, build_name()))["prototile"],
            path("art\\a.png"));
}

TEST_F(JobFiles, StateTheirDefaultsAndWhatSavedThem) {
  must(
      "whorl render --pattern scatter --size 60x40 --save-job a.toml\n"
      "whorl render --pattern stipple --size 60x40 --dots 99 --save-job b.toml");
  EXPECT_THAT(text_in(path("b.toml")), testing::StartsWith("# Saved by Whorl " + build_name() + "\n"));
  EXPECT_THAT(text_in(path("b.toml")), HasSubstr("point-set = \"blue-noise\""));
  EXPECT_THAT(must("whorl render b.toml -o b.png").err, Not(HasSubstr("note:")));
  // The stated --radius and --tile-kind would clash with a set of the user's own.
  must(
      "whorl render --pattern scatter --colors 2 --points 32 --save-tiles set.csv\n"
      "whorl render a.toml --tile-set set.csv -o a.png");
}

TEST_F(JobFiles, MistakesAreNamedWithTheirLine) {
  EXPECT_THAT(error_of([&] { read("method = 5\n\ntile_px = 3"); }),
              HasSubstr("job.toml:3: unknown option 'tile_px'; did you mean 'tile-px'?"));
  EXPECT_THAT(error_of([&] { read("\nsize = 30x20"); }), HasSubstr("job.toml:2: not a valid job file"));
  EXPECT_THAT(error_of([&] { read("[size]\nx = 1"); }), HasSubstr("'size' needs a number"));
}

TEST_F(JobFiles, AnyTextSurvivesWritingAndReading) {
  const Settings settings = {{"device", "a \"b\" \\ c\n# d = 'e'"}, {"background", "#ffffff"}};
  EXPECT_EQ(read(format_job_file(settings, "0.2.0")), settings);
}

TEST_F(JobFiles, FlagsOverrideIt) {
  write("job.toml", "method = 5\nsize = '64x48'\noutput = 'from-file.whorl'\n");
  must("mkdir elsewhere; cd elsewhere; whorl render ../job.toml --method 2");
  EXPECT_THAT(must("whorl info from-file.whorl").out, testing::ContainsRegex("method +2\n.*size +64x48"));
}

}  // namespace
}  // namespace whorl
