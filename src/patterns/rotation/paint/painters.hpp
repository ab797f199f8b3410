#pragma once

#include "base/context.hpp"
#include "device/device.hpp"
#include "device/painter.hpp"
#include "image/vector_art.hpp"
#include "patterns/common/plan.hpp"
#include "patterns/rotation/artwork/artwork.hpp"
#include "patterns/rotation/paint/tile_texels.hpp"

namespace whorl::rotation {

/// The way of painting that suits the pattern's tile size. The pattern must outlive it.
std::unique_ptr<PixelSource> make_rotation_painter(const RotationArtwork& artwork, const Device& device);

/// The same for another view of it. The result keeps all that it needs.
std::shared_ptr<const PixelSource> make_painter_of_view(const RotationArtwork& artwork, const Viewport& view,
                                                        const Device& device);

/// Where no tile repeats, filtering first changes the tone of larger tiles by under 2 of 255.
constexpr double largest_plain_mosaic_tile = 320;

/// Spans need tiles of this many pixels.
constexpr double smallest_span_tile = 8;

/// See kernels/patterns/rotation/paint/paint.cl. The pattern must outlive the painter.
std::unique_ptr<Painter> make_span_painter(const RotationArtwork& artwork, const Device& device,
                                           std::size_t sprite_budget = default_sprite_budget);

/// See kernels/patterns/rotation/paint/stamp.cl. The pattern must outlive the painter.
std::unique_ptr<Painter> make_stamp_painter(const RotationArtwork& artwork, const Device& device);

/// Draws each tile from the SVG, on the host. The pattern must outlive the painter.
std::unique_ptr<PixelSource> make_svg_painter(const RotationArtwork& artwork, const Context& context);

// See kernels/patterns/rotation/paint/stack_samples.cl. The pattern must outlive these painters.

/// For a cell view whose cells are smaller than pixels: each pixel is the mean of four jittered points.
std::unique_ptr<Painter> make_sample_painter(const RotationArtwork& artwork, const Device& device);

/// The overlap depth at each pixel's middle, or -1, as 64-bit integers.
std::unique_ptr<Painter> make_depth_painter(const RotationArtwork& artwork, const Device& device);

/// The tiles that show in the image, as placings of one symbol.
VectorArt vector_of_tiles(const Context& context, const RotationArtwork& artwork);

/// Composites the whole stack at a pixel's middle. The artwork must outlive it.
Reference rotation_reference(const RotationArtwork& artwork);

}  // namespace whorl::rotation
