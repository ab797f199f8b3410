#pragma once

#include "base/context.hpp"
#include "job/option_values.hpp"

namespace whorl {

Options device_report_options();

/// What `whorl devices` does. It throws, after the report, if a check has failed.
void print_devices(const Context& context, const OptionValues& values);

}  // namespace whorl
