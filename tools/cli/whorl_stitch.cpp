#include <fmt/core.h>

#include "base/profile.hpp"
#include "base/stop.hpp"
#include "stitch/stitch.hpp"
#include "tools/cli/command_line.hpp"

int main(int argc, char** argv) {
  using namespace whorl;
  try {
    catch_stop_signals();
    const Command command{
        "",
        "Writes a Whorl store as an image, a PDF, or tiles for a viewer",
        Option{"STORE", "", "The folder that `whorl render` made"},
        true,
        stitch_options(),
        {"whorl-stitch poster.whorl -o poster.png", "whorl-stitch poster.whorl -o poster.tif",
         "whorl-stitch poster.whorl --crop 8000,6000,1920,1080 -o detail.png",
         "whorl-stitch poster.whorl --scale 0.05 -o preview.jpg",
         "whorl-stitch poster.whorl --sheet A3 -o sheets.pdf"}};
    const Invocation invocation =
        parse_command_line("whorl-stitch", command.summary, {command}, {argv + 1, argv + argc});
    if (!invocation.text.empty()) {
      print_result(invocation.text);
      return 0;
    }
    stitch_store(without_final_slash(*invocation.operand), invocation.settings);
    if (switch_setting(invocation.settings, "profile")) fmt::print(stderr, "{}", profile_report());
    return 0;
  } catch (...) {
    return report_current_error("whorl-stitch");
  }
}
