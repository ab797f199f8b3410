#pragma once

#include "base/context.hpp"
#include "patterns/common/motif/spread.hpp"
#include "patterns/common/solid/solid.hpp"
#include "patterns/common/solid/solid_artwork.hpp"
#include "patterns/fill/area_rule.hpp"
#include "patterns/fill/quota.hpp"

namespace whorl::fill {

/// All that decides where solids land, but for their sizes and their count.
struct SolidSpec {
  /// Of the box that starts at the origin.
  Point3 size;
  /// Whether only the sphere inside the box is filled.
  bool is_round = false;
  /// Taken in turn.
  std::vector<Solid> forms;
  /// Listed angles turn a solid about z. A range turns it any way.
  Spread orientation;
  std::int64_t seed = 0;

  [[nodiscard]] double radius_of(std::int64_t index, const AreaRule& rule) const;
};

/// As `place_motifs`, with volumes in place of areas.
std::vector<PlacedSolid> place_solids(const SolidSpec& spec, const AreaRule& rule, std::int64_t count,
                                      std::int64_t most_trials, Progress& progress);

/// A fill in three dimensions. `time` is that of `read_shown`.
Plan plan_solid_fill(OptionReader& options, std::optional<double> time);

}  // namespace whorl::fill
