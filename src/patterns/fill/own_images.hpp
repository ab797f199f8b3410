#pragma once

#include "patterns/fill/obstacles.hpp"

namespace whorl::fill {

/// The symmetries that take a motif with this centre to each of its images in one repeat. There are fewer
/// if it sits on a mirror or a centre.
std::vector<Isometry> distinct_images(const Wallpaper& wallpaper, Point centre);

/// Keeps a figure clear of its own images. Where it would touch one across a mirror or around a centre, and
/// has that symmetry itself, it moves onto that, so that no empty lane is left there.
class OwnImages {
 public:
  /// Both must outlive it. Only a figure that `is_plain` has the symmetries of its outline, which a picture
  /// has not.
  OwnImages(const Wallpaper& wallpaper, const Figure& figure, bool is_plain);

  /// Moves and turns the motif if need be, and tells whether it is clear then.
  bool settle(Obstacle& motif, double& degrees) const;

  [[nodiscard]] Obstacle image_of(const Obstacle& motif, const Isometry& symmetry) const;

 private:
  /// Those whose image's circle meets the motif's.
  [[nodiscard]] std::vector<Isometry> symmetries_near(const Obstacle& motif) const;
  /// The least turn that lays one of its mirrors on that of a symmetry.
  [[nodiscard]] double turn_onto(const Isometry& mirror, double degrees) const;

  const Wallpaper& wallpaper_;
  const Figure& figure_;
  Figure mirrored_;
  /// Its own: by multiples of 30 degrees, and the angles of its mirrors.
  std::array<bool, 12> turns_{};
  std::vector<double> mirrors_;
  bool is_round_;
};

}  // namespace whorl::fill
