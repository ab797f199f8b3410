#pragma once

#include "patterns/common/plan.hpp"
#include "patterns/common/shared_options.hpp"
#include "patterns/rotation/artwork/artwork.hpp"

// Departures from the true pattern that a designer may ask for.

namespace whorl::rotation {

inline const Option depth_option{
    "depth", flag_value(), "Add each pixel's overlap depth to the store", {.control = Control::hidden}};

enum class Stacking { all, once };
inline const Option stack_option{"stack",
                                 choice_value<Stacking>({{"all", Stacking::all}, {"once", Stacking::once}}),
                                 "once lays each 5-way placement once, so washes stay washes",
                                 {.omits_default = true}};
inline const Option blend_option{"blend", flag_value(),
                                 "Melt tiles into each other, for a texture without borders"};

/// Reads --blend, and prepares the picture for it.
void read_blend(OptionReader& options, Prototile& prototile);

/// Reads --repeat, and makes the view one. It says in the plan what has moved.
void read_repeat(OptionReader& options, RotationArtwork& artwork, Plan& plan);

/// A note if the view's duplicates turn the picture's washes solid.
std::optional<std::string> note_on_washes(const RotationArtwork& artwork);

}  // namespace whorl::rotation
