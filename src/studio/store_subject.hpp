#pragma once

#include "store/store.hpp"
#include "studio/views.hpp"

namespace whorl {

/// A finished store, whose pixels are the camera's units. Smaller copies of it are made in the background, in
/// temporary files.
std::unique_ptr<Subject> make_store_subject(const Store& store, int threads);

}  // namespace whorl
