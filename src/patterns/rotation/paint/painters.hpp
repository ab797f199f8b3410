#pragma once

#include "base/context.hpp"
#include "device/device.hpp"
#include "image/vector_art.hpp"
#include "patterns/common/plan.hpp"
#include "patterns/rotation/artwork/artwork.hpp"

namespace whorl::rotation {

enum class Way {
  copy,       ///< Each cell shows one tile, or one colour.
  mosaic,     ///< Each kind of cell or block is composited once, and the image is put together from those.
  composite,  ///< The kernel composites each pixel's stack.
};

/// Nothing else chooses.
Way way_for(const RotationArtwork& artwork);

/// As in `Job`.
int renderer_for(const RotationArtwork& artwork);

/// The artwork must outlive it.
std::unique_ptr<PixelSource> make_rotation_painter(const RotationArtwork& artwork, const Device& device);

/// The same for another view of it. The result keeps all that it needs.
std::shared_ptr<const PixelSource> make_painter_of_view(const RotationArtwork& artwork, const Viewport& view,
                                                        const Device& device);

/// The tiles that show in the image, as placings of one symbol.
VectorArt vector_of_tiles(const Context& context, const RotationArtwork& artwork);

/// Composites the whole stack at a pixel's middle. The artwork must outlive it.
Reference rotation_reference(const RotationArtwork& artwork);

}  // namespace whorl::rotation
