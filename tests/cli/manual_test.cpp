#include <regex>

#include "base/text.hpp"
#include "tests/support/workspace.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/stitch_program.hpp"

namespace whorl {
namespace {

using Manual = Workspace;

std::vector<Path> pages() {
  std::vector<Path> all = {source_path("README.md"), source_path("CONTRIBUTING.md")};
  for (const auto& entry : std::filesystem::directory_iterator(source_path("docs"))) {
    if (entry.path().extension() == ".md") all.push_back(entry.path());
  }
  return all;
}

TEST_F(Manual, NamesEveryOption) {
  std::string manual;
  for (const Path& page : pages()) manual += text_in(page);
  for (const Executable& program : {whorl_program(), stitch_program()}) {
    for (const Command& command : program.commands) {
      for (const AnyOption& option : command.options) EXPECT_THAT(manual, HasSubstr("--" + option.name));
    }
  }
}

bool has_heading(const Path& page, const std::string& anchor) {
  return std::ranges::any_of(split(text_in(page), '\n'), [&](const std::string& line) {
    const std::string words = std::regex_replace(lower_case(line), std::regex("[^a-z0-9 -]"), "");
    return line.starts_with('#') && replaced(trimmed(words), " ", "-") == anchor;
  });
}

TEST_F(Manual, EveryLinkLeadsSomewhere) {
  const std::regex link(R"(\]\(([^)#: ]*)#?([^): ]*)\))");
  for (const Path& page : pages()) {
    const std::string text = text_in(page);
    for (std::sregex_iterator each(text.begin(), text.end(), link); each != std::sregex_iterator(); ++each) {
      const Path target = each->length(1) == 0 ? page : page.parent_path() / each->str(1);
      EXPECT_TRUE(std::filesystem::exists(target) &&
                  (each->length(2) == 0 || has_heading(target, each->str(2))))
          << page << ": " << each->str();
    }
  }
}

TEST_F(Manual, TheTutorialRunsAndItsPicturesAreCurrent) {
  must("$SOURCE/tools/manual_pictures.sh made");
  EXPECT_THAT(must("pdfinfo -box made/tutorial/poster.pdf").out,
              testing::ContainsRegex("TrimBox: +8.50 +8.50 +1992.76 +1425.83"));
  EXPECT_EQ(python("import glob, os\n"
                   "kept = glob.glob(os.environ['SOURCE'] + '/docs/pictures/tutorial-*') + "
                   "glob.glob(os.environ['SOURCE'] + '/docs/pictures/steps-*')\n"
                   "kept += glob.glob(os.environ['SOURCE'] + '/docs/pictures/commission-*')\n"
                   "for name in kept:\n"
                   "  new, old = (np.asarray(Image.open(each)).astype(int) for each in ('made/' + "
                   "os.path.basename(name), name))\n"
                   "  if new.std() < 10 or abs(new - old).mean() > 1: print(name)\n"
                   "print(len(kept))"),
            "14\n");
}

}  // namespace

}  // namespace whorl
