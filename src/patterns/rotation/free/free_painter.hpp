#pragma once

#include "device/device.hpp"
#include "job/option_reader.hpp"
#include "patterns/common/plan.hpp"
#include "patterns/rotation/free/free_artwork.hpp"
#include "patterns/rotation/prototile/prototile_symbol.hpp"

namespace whorl::rotation {

/// How the kernel walks the index tree. Pixels round differently with each way.
struct FreeWalk {
  /// The side of the squares of pixels that walk together.
  int square = 1;
  /// The level of a `SubtreePicture` at which it stops, or zero. It needs squares of one pixel.
  int picture_level = 0;
};

FreeWalk fastest_walk(const FreeArtwork& artwork);

/// See kernels/patterns/rotation/free/paint.cl. The pattern must outlive the painter.
std::unique_ptr<PixelSource> make_free_painter(const FreeArtwork& artwork, const Device& device,
                                               FreeWalk walk);

/// The order and the pivots.
Options free_rule_options();

FreeRule read_free_rule(OptionReader& options);
FreeArtwork free_artwork(OptionReader& options, Plate plate);
Plan plan_free_rule(OptionReader& options, Plate plate);

}  // namespace whorl::rotation
