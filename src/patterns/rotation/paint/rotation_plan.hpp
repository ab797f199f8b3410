#pragma once

#include "job/option_reader.hpp"
#include "patterns/common/plan.hpp"
#include "patterns/rotation/artwork/artwork.hpp"
#include "patterns/rotation/prototile/prototile_symbol.hpp"

namespace whorl::rotation {

/// Whether the job shows all of the tiles that lie in the very same place.
bool composites_duplicates(OptionReader& options);

RotationArtwork rotation_artwork(OptionReader& options, Plate plate, bool is_substitution = false);

Plan plan_rotation(OptionReader& options, Plate plate);
Plan plan_substitution(OptionReader& options, Plate plate);

}  // namespace whorl::rotation
