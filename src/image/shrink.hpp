#pragma once

#include "base/context.hpp"
#include "base/files.hpp"
#include "base/ranks.hpp"
#include "image/pixel_source.hpp"

namespace whorl {

/// A smaller copy of a crop, each pixel of which is the average of a box.
struct Reduction {
  Region crop;
  PixelSize size;
  /// The sides of a box, in the crop's pixels. The last boxes may be cut short.
  double box_width = 1;
  double box_height = 1;

  static Reduction to_size(const Region& crop, PixelSize size);
};

/// Reads the crop once, and counts its pixels as progress. The copy is a Spill beside `neighbour`.
std::unique_ptr<PixelSource> shrink(const PixelSource& source, const Reduction& reduction,
                                    const Path& neighbour, Progress& progress, Ranks& ranks = one_rank());

}  // namespace whorl
