#pragma once

#include "base/context.hpp"
#include "patterns/rotation/free/free_artwork.hpp"

namespace whorl::rotation {

/// The unturned subtree of one level, drawn once. All others of that level are turned copies, so a sample
/// reads one texel in place of walking the levels beneath. Those are most of the walk where tiles are as
/// small as pixels.
struct SubtreePicture {
  /// Reading the nearest texel moves a sample by a sixteenth of a pixel at most.
  static constexpr int texels_per_pixel = 8;

  int level = 0;
  /// The subtree's centre lies in the middle.
  int side = 0;
  std::vector<Rgba> texels;
};

/// Zero if the artwork would gain too little from a picture.
int level_worth_a_picture(const FreeArtwork& artwork);

SubtreePicture picture_of_subtree(const Context& context, const FreeArtwork& artwork, int level);

}  // namespace whorl::rotation
