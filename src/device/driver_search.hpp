#pragma once

#include <functional>
#include <string>

#include "base/files.hpp"

// OpenCL's loader knows only the drivers that are listed in its folder. Containers often mount NVIDIA's
// without its entry there, and pip cannot write one for Intel's.

namespace whorl {

/// Makes the process's first call to the loader, which then also finds NVIDIA's driver and the libraries in
/// WHORL_DRIVERS, unless the user has set the loader's own variables. It may write in `own_folder`.
void with_unlisted_drivers(const Path& own_folder, const std::function<void()>& first_call);

/// Whether this process may open one of NVIDIA's cards.
bool sees_nvidia_card();

/// The part of NVIDIA's driver that is not there, as a phrase with the remedy, or empty.
std::string missing_nvidia_library();
/// The same, but only for the compiler of a driver that is there.
std::string missing_nvidia_compiler();

}  // namespace whorl
