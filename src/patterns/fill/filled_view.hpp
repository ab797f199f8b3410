#pragma once

#include "patterns/common/motif/motif_artwork.hpp"
#include "patterns/fill/placer.hpp"

namespace whorl::fill {

/// The `list` of an artwork with these motifs. Unless `period` is zero, they lie in `ground` and repeat.
std::function<void(const Area&, const TakeMotif&)> motif_lister(const std::vector<PlacedMotif>& placed_motifs,
                                                                const Area& ground, Point period);

/// The first `shown` motifs of a fill as an image shows them. Mirror images of the motifs follow the motifs.
MotifArtwork artwork_of_fill(const FillSpec& spec, const std::vector<Landing>& landings,
                             const MotifSet& motifs, const PlaneView& view, std::int64_t shown);

}  // namespace whorl::fill
