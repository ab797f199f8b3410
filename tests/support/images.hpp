#pragma once

#include <functional>

#include "base/files.hpp"
#include "device/device.hpp"
#include "image/colour.hpp"
#include "image/picture.hpp"
#include "image/pixel_source.hpp"
#include "job/option_values.hpp"
#include "patterns/planner.hpp"
#include "patterns/rotation/artwork/artwork.hpp"

namespace whorl {

const Device& test_device();

Picture load_picture(const Path& path);

/// `colour` takes a pixel's middle, with both coordinates from 0 to 1.
Picture make_picture(int width, int height, const std::function<Colour(double u, double v)>& colour);
Picture one_colour(Colour colour);

/// Smooth, with no symmetry. Alpha runs between the two values.
Picture waves(int least_alpha = 255, int most_alpha = 255);

/// All of a source, read in pieces of the given size.
Picture picture_of(const PixelSource& source, PixelSize piece);
Picture picture_of(const PixelSource& source);

/// Like a photograph: broad shapes with sharp edges, and finer and fainter detail down to the pixel.
Picture photo_like(int side);

/// Seven rings on a clear ground. `alpha` takes the distance from a ring's line, in pixels.
Picture circles(const std::function<double(double)>& alpha, bool is_coloured);

/// `flags` over `job`.
Settings overridden(const Settings& flags, const Settings& job);
/// With a picture in place of the prototile's file.
Plan plan_with(Settings settings, const Picture& prototile);
rotation::RotationArtwork artwork_of(const Settings& settings, const Picture& prototile);

/// What `whorl render` would draw.
Picture draw(const Settings& settings, const Picture& prototile);

/// The same for a family that reads its own files.
Picture draw(const Settings& settings);

/// Both compare premultiplied values, so the colour of a clear pixel does not count.
double psnr(const Picture& a, const Picture& b);
double largest_difference(const Picture& a, const Picture& b);

/// Of each channel, premultiplied.
std::array<double, 4> mean_colour(const Picture& picture);

}  // namespace whorl
