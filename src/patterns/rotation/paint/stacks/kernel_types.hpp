#pragma once

/// The declarations that the kernels share with the host.
namespace whorl::kernel {
#include "kernels/patterns/rotation/paint/stacks/shared.h"
}  // namespace whorl::kernel
