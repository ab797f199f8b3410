#pragma once

#include "image/deflate.hpp"
#include "image/region.hpp"

namespace whorl {

/// What to write, and how.
struct ImageRequest {
  Region crop;
  Compression compression = Compression::fast;
  int threads = 1;
};

}  // namespace whorl
