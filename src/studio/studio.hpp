#pragma once

#include "base/context.hpp"
#include "base/text_sink.hpp"
#include "job/option_values.hpp"

namespace whorl {

Options studio_options();

/// Prints the page's address, and serves it until a signal asks for a stop. `operand` is a picture, a job
/// file or a store.
void run_studio(const Context& context, const std::optional<std::string>& operand, const OptionValues& values,
                TextSink& out);

}  // namespace whorl
