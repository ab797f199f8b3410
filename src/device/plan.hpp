#pragma once

#include <functional>

#include "device/painter.hpp"
#include "job/job.hpp"

namespace whorl {

/// What a pattern family makes of a user's settings.
struct Plan {
  Job job;
  /// The plan must outlive its painters.
  std::function<std::unique_ptr<Painter>(const Device&)> painter_on;
};

}  // namespace whorl
