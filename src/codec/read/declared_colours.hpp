#pragma once

#include <array>
#include <optional>

#include "codec/colour_profile.hpp"

// Profiles for the colours that files declare in other ways than by a profile.

namespace whorl {

/// The x and y of white, red, green and blue.
using Chromaticities = std::array<double, 8>;

constexpr Chromaticities srgb_chromaticities = {0.3127, 0.329, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06};

/// For grey or RGB. Light is the sample to the power of `gamma`, or follows sRGB's curve without one. The
/// result is empty if the numbers make no sense.
Bytes gamma_profile(ColourModel model, const Chromaticities& chromaticities, std::optional<double> gamma);

/// The same primaries, for samples that are light itself. The result is empty if the profile has none.
Bytes linear_profile(ByteView profile);

Bytes adobe_rgb_profile();

/// Brings light of any brightness under that of white, where 1 is paper. Up to 0.7 it stays as it is, paper
/// becomes 0.85, and brighter lights keep their order.
double rolled_off(double light);

/// The numbers of ITU-T H.273, as in PNG's cICP and HEIF's nclx.
struct CodePoints {
  int primaries = 1;
  int transfer = 13;
  bool is_full_range = true;

  /// Whether it holds light above that of white paper, which its profile rolls off.
  [[nodiscard]] bool is_high_range() const { return transfer == 16 || transfer == 18; }
};

/// Empty for numbers that are not known.
Bytes code_point_profile(ColourModel model, const CodePoints& codes);

/// A model of a press on coated paper, for CMYK that names none. It only converts from inks.
const Bytes& assumed_press_profile();

}  // namespace whorl
