#pragma once

#include "base/bytes.hpp"
#include "base/context.hpp"
#include "patterns/common/motif/spread.hpp"
#include "patterns/fill/area_rule.hpp"
#include "patterns/fill/ground.hpp"

namespace whorl::fill {

/// All that decides where motifs land.
struct FillSpec {
  Ground ground;
  /// Taken in turn. Each has about the unit circle around it.
  std::vector<Figure> figures;
  Spread orientation;
  AreaRule rule;
  std::int64_t count = 0;
  std::int64_t seed = 0;
  /// The figures from this one on are the outlines of pictures.
  std::size_t first_picture = 0;
};

/// In the ground's coordinates.
struct Landing {
  Point centre;
  /// The figure's scale.
  double radius = 0;
  double degrees = 0;
  int figure = 0;
};

struct Landings {
  std::vector<Landing> all;
  /// How far the area rule got. A motif on a mirror or a centre has fewer images, and counts for less than
  /// one.
  double counted = 0;
};

/// Places the motifs in order, each at the first random place where it touches nothing. Gives fewer than were
/// ordered if one finds no place, or if all together take more than `most_trials`. A longer run begins with a
/// shorter one's motifs.
Landings place_motifs(const FillSpec& spec, std::int64_t most_trials, Progress& progress);

// The file in which a store keeps a fill: CSV with the columns x, y, radius, degrees and motif.

std::string format_landings(const std::vector<Landing>& landings);

std::vector<Landing> parse_landings(ByteView file, const std::string& name, int figures);

}  // namespace whorl::fill
