#pragma once

#include "base/ranks.hpp"
#include "deliver/delivery.hpp"
#include "store/store.hpp"

namespace whorl {

Options stitch_options();

/// Collective. What `whorl-stitch` and `whorl stitch` do.
void stitch_store(const Context& context, Ranks& ranks, const Path& folder, const OptionValues& values);

/// Collective. Delivers a finished store.
void deliver_store(const Context& context, Ranks& all, const Store& store, const Delivery& delivery);

}  // namespace whorl
