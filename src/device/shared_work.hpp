#pragma once

#include <vector>

#include "base/context.hpp"
#include "image/pixel_source.hpp"

namespace whorl {

/// One image from the painters of several devices, which its readers take in turn. One whose device fails
/// retires, as long as another is left.
std::shared_ptr<const PixelSource> on_all_devices(const Context& context,
                                                  std::vector<std::shared_ptr<const PixelSource>> painters);

}  // namespace whorl
