#pragma once

#include <optional>

#include "patterns/rotation/free/free_artwork.hpp"
#include "patterns/rotation/prototile/texture.hpp"

namespace whorl::rotation {

/// One copy of an earlier pattern.
struct Subtree {
  /// Its last pivot, in pixels from the image's top left.
  Offset centre;
  int rotation = 0;
};

/// The subtrees of a level whose circles reach a region, top first. Nothing if they are too many to list.
std::optional<std::vector<Subtree>> subtrees_reaching(const FreeArtwork& artwork, int level,
                                                      const Region& region);

/// All tiles whose circles reach the image, top first. Refuses more than a vector file may place.
std::vector<Subtree> tiles_in_image(const FreeArtwork& artwork);

/// What the tiles of a subtree give at a point, with no background. `sampler` holds the prototile, unless
/// there is a threshold for `Prototile::at`.
Rgba colour_at(const FreeArtwork& artwork, const TextureSampler& sampler, const Subtree& subtree, int level,
               Offset point, std::optional<double> threshold = {});

/// Walks the tree at sample points. Refuses a pattern that would take too long, and else sets what the
/// artwork leaves to a survey.
void survey(FreeArtwork& artwork);

[[noreturn]] void fail_as_too_dense();

}  // namespace whorl::rotation
