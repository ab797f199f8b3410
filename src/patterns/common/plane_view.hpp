#pragma once

#include "image/colour.hpp"
#include "job/option_reader.hpp"
#include "patterns/common/plan.hpp"
#include "patterns/common/point.hpp"

namespace whorl {

/// A rectangle of a plane whose x runs right and y down.
struct Area {
  double left = 0;
  double top = 0;
  double right = 0;
  double bottom = 0;

  [[nodiscard]] double width() const { return right - left; }
  [[nodiscard]] double height() const { return bottom - top; }
  [[nodiscard]] Area grown(double margin) const {
    return {left - margin, top - margin, right + margin, bottom + margin};
  }
  /// With its edges.
  [[nodiscard]] bool holds(Point place) const {
    return place.x >= left && place.y >= top && place.x <= right && place.y <= bottom;
  }
  [[nodiscard]] std::string text() const;
};

/// "X0,Y0,X1,Y1". Errors name `option`.
Area parse_area(const std::string& text, const std::string& option);

/// Where an image lies in such a plane.
struct PlaneView {
  ImageShape shape;
  Colour background{};
  /// The place of the image's middle.
  double x = 0;
  double y = 0;
  /// Pixels to one unit.
  double scale = 1;
  /// For the user.
  std::vector<std::string> notes{};

  [[nodiscard]] double pixel_x(double place) const {
    return (place - x) * scale + static_cast<double>(shape.size.width) / 2;
  }
  [[nodiscard]] double pixel_y(double place) const {
    return (place - y) * scale + static_cast<double>(shape.size.height) / 2;
  }
  /// What an area of pixels shows, and `margin` units around it.
  [[nodiscard]] Area area_under(const Area& pixels, double margin) const;
  /// Refuses a view so close that a kernel would draw the edge of a motif of that radius in steps.
  void require_motifs_within_floats(double radius) const;
  /// A plan with the shape and the camera of this view.
  [[nodiscard]] Plan start_plan() const;
};

inline const Option area_option{"area",
                                text_value("X0,Y0,X1,Y1"),
                                "The rectangle of the plane to show; y runs down",
                                {.role = Role::view}};

/// Shows all of --area, or else of `usual`, as large as it fits. Pixels are square, so an image of other
/// proportions shows more.
PlaneView view_of_area(OptionReader& options, const Area& usual, std::optional<PixelSize> usual_size = {});

Settings aim_at_area(const Camera& camera, PixelSize size);

}  // namespace whorl
