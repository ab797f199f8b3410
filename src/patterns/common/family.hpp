#pragma once

#include <functional>
#include <string>
#include <vector>

#include "image/picture.hpp"
#include "job/command.hpp"
#include "job/option_reader.hpp"
#include "patterns/common/plan.hpp"
#include "patterns/common/survey.hpp"

namespace whorl {

/// Options that a family refuses with a reason of its own, which completes "--NAME does not work".
struct Refusal {
  Options options;
  std::string reason;
};

/// One cell of a contact sheet. An empty value takes a setting away.
struct Variation {
  std::string label;
  Settings changes;
};

/// A job for `whorl devices --measure`, without a size. It should fill an image of 32768 x 32768 pixels.
struct Trial {
  std::string name;
  Settings job;
  /// Makes the picture for `Family::picture_option`, unless it is null.
  Picture (*picture)() = nullptr;
};

/// A command that a family adds to `whorl`.
struct FamilyCommand {
  Command command;
  /// Every rank calls it.
  void (*run)(const Context&, Team&, const OptionValues&, TextSink&) = nullptr;
};

/// All that the rest of Whorl knows of a pattern family. docs/adding-a-family.md builds one.
struct Family {
  /// The value of --pattern.
  std::string name;
  std::string summary;
  /// All that `plan` may read, beyond the canvas's options.
  Options options;
  /// It should be quick. Slow work belongs in a Groundwork or in the painter.
  Plan (*plan)(OptionReader&) = nullptr;
  /// The settings that point an image of that size as the camera says.
  Settings (*aim)(const Camera&, PixelSize) = nullptr;

  // A family leaves out what it does not have of the rest.

  /// Any of these chooses the family where --pattern is not given.
  Options implied_by{};
  std::vector<Refusal> refusals{};
  /// The option that takes the picture which is loaded in the studio.
  std::string picture_option{};
  /// Whether the studio's editor draws on that picture.
  bool edits_picture = false;
  /// Those of its contact sheet, six to a row. Without any, the sheet has seeds.
  std::vector<Variation> variations{};
  /// With any of these it has seeds too, in place of those.
  Options seeded_by{};
  /// The options that ask for `Plan::exports`.
  Options exports{};
  /// The options that `plan_frame` reads, beside --frames.
  Options motion{};
  /// Whole numbers that `plan` works out from the view. A zoom gives all its frames the larger of its ends'
  /// two.
  Options held_by_zoom{};
  /// For a time that runs from 0 up to 1, where the motion is complete.
  Plan (*plan_frame)(OptionReader&, double time) = nullptr;
  /// Prints, as JSON, the stack at the point that the camera looks at.
  void (*probe)(const OptionValues&, const Camera&, TextSink&) = nullptr;
  /// An embedded JavaScript module that adapts the studio's page. See web/studio/family.js.
  std::string page_script{};
  /// Jobs without a size or files, for `whorl devices --check`. Much of each should be smooth.
  std::vector<Settings> checks{};
  /// Without any, its first check is measured.
  std::vector<Trial> trials{};
  std::vector<Survey> surveys{};
  /// The options with which `whorl stats` measures a job, given its plan, its options and the flags that go
  /// over them.
  OptionValues (*surveyed)(const Plan&, const OptionValues& job, const OptionValues& flags) = nullptr;
  std::vector<FamilyCommand> commands{};
};

}  // namespace whorl
