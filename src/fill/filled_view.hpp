#pragma once

#include "fill/placer.hpp"
#include "motif/motif_pattern.hpp"

namespace whorl {

/// A fill as an image shows it.
MotifPattern pattern_of_fill(const FillOrder& order, const std::vector<Landing>& landings,
                             const MotifSet& motifs, const PlaneView& view);

}  // namespace whorl
