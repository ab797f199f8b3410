#pragma once

namespace whorl::kernel {
#include "kernels/free/shared.h"
}  // namespace whorl::kernel
