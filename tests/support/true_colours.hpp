#pragma once

#include "image/picture.hpp"
#include "patterns/rotation/artwork/artwork.hpp"

namespace whorl::rotation {

struct Agreement {
  /// The largest difference of a channel's mean, out of 255.
  double tone = 0;
  double decibels = 0;
};

/// Compares some pixels of a drawn image with the definition: a point's colour is its whole stack, composited
/// from the unreduced `prototile` at `opacity`, and a pixel is the filtered average of `side` x `side`
/// points. Only the geometry and the background come from the artwork. The alpha of a cut-out is the chance
/// that a point lies inside it.
Agreement agreement_with_truth(const Picture& drawn, const RotationArtwork& artwork, const Picture& prototile,
                               double opacity, int pixels, int side, bool is_cut_out = false);

}  // namespace whorl::rotation
