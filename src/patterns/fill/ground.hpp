#pragma once

#include "job/option_reader.hpp"
#include "patterns/common/motif/figure.hpp"
#include "patterns/common/wallpaper.hpp"

namespace whorl::fill {

/// The largest disc that a figure holds, or one close to it.
struct Core {
  Point centre;
  double radius = 0;
};

/// Of those whose centres lie from `low` to `high`. With `sign` -1, it is of what lies outside the figure.
Core core_of(const Figure& figure, Point low, Point high, double sign = 1);

/// The region that motifs fill. It lies between (0, 0) and `size`, whose longer side is 1.
struct Ground {
  Point size;
  double area = 0;
  /// All that is not the region, near it. A periodic region has none.
  std::optional<Figure> wall;
  /// With it the ground is one repeat, and `area` is divided among a motif's images.
  std::optional<Wallpaper> wallpaper{};
  /// The least distance between two motifs, and to the wall.
  double gap = 0;

  [[nodiscard]] bool is_periodic() const { return !wall; }
  /// The wall's origin.
  [[nodiscard]] Point middle() const { return size * 0.5; }
  /// The radius of the largest disc that fits.
  [[nodiscard]] double room() const;
};

enum class RegionKind { rectangle, circle, periodic, box, sphere };
inline const Option region_option{"region",
                                  choice_value<RegionKind>({{"rectangle", RegionKind::rectangle},
                                                            {"circle", RegionKind::circle},
                                                            {"periodic", RegionKind::periodic},
                                                            {"box", RegionKind::box},
                                                            {"sphere", RegionKind::sphere}},
                                                           "KIND"),
                                  "What to fill"};

Options ground_options();

/// Of a rectangle whose longer side is 1.
Point read_rectangle(OptionReader& options);

/// It may add to `notes` for the user.
Ground read_ground(OptionReader& options, std::vector<std::string>& notes);

}  // namespace whorl::fill
