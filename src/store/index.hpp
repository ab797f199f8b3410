#pragma once

#include "store/store.hpp"

namespace whorl {

/// Writes index.h5, whose virtual /image joins the shards. Its presence marks the store as finished.
void write_index(const Store& store);

/// Marks the store as unfinished.
void remove_index(const Store& store);

/// Refuses an index that is missing, damaged or another store's.
void check_index(const Store& store);

}  // namespace whorl
