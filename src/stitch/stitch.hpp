#pragma once

#include "job/output.hpp"
#include "store/store.hpp"

namespace whorl {

const Options& stitch_options();

/// What `whorl-stitch` does.
void stitch_store(const Path& folder, const Settings& settings);

/// Writes a crop of a finished store on all the cores that the process may use.
void stitch_crop(const Store& store, const Region& crop, const Output& output);

}  // namespace whorl
