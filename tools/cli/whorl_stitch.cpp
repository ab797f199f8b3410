#include <fmt/format.h>

#include "base/context.hpp"
#include "base/profile_report.hpp"
#include "base/terminal.hpp"
#include "deliver/stitch.hpp"
#include "tools/cli/command_line.hpp"
#include "tools/cli/stitch_program.hpp"

int main(int argc, char** argv) {
  using namespace whorl;
  try {
    hold_closed_streams();
    catch_stop_signals();
    const Invocation invocation = parse_command_line(stitch_program(), {argv + 1, argv + argc});
    if (!invocation.text.empty()) {
      print_result(invocation.text);
      return 0;
    }
    stitch_store(process_context(invocation.values.get(quiet_option)), one_rank(),
                 without_final_slash(*invocation.operand), invocation.values);
    if (invocation.values.get(profile_option)) write_to_stderr(profile_report({own_profile()}));
    return 0;
  } catch (...) {
    return report_current_error("whorl-stitch");
  }
}
