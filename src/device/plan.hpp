#pragma once

#include <functional>

#include "device/device.hpp"
#include "job/job.hpp"

namespace whorl {

/// What a pattern family makes of a user's settings, and all that it offers the rest of Whorl.
struct Plan {
  Job job;
  /// The plan must outlive its painters.
  std::function<std::unique_ptr<PixelSource>(const Device&)> painter_on;
  /// Only if the job has depths.
  std::function<std::unique_ptr<PixelSource>(const Device&)> depth_painter_on;
  /// An SVG that explains the colours, or nothing.
  std::string legend;
  /// Image pixels to one pixel of the picture that it is made of, or 0 if there is none.
  double enlargement = 0;
  std::vector<std::string> warnings;
};

}  // namespace whorl
