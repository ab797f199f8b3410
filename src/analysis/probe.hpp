#pragma once

#include "base/text_sink.hpp"
#include "job/settings.hpp"

namespace whorl {

const Options& probe_options();

/// Reports the stack of tiles at a point.
void probe(const Settings& settings, TextSink& out);

}  // namespace whorl
