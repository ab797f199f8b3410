#include "patterns/rotation/prototile/trial_pictures.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

#include "base/random.hpp"

namespace whorl::rotation {
namespace {

constexpr int large_side = 2048;
constexpr int finest_grid = 128;

std::uint8_t rounded_byte(double value) {
  return static_cast<std::uint8_t>(std::clamp(value + 0.5, 0.0, 255.0));
}

/// Adds random values on a grid of `cells` to one of `finest_grid`, and so each octave to the next.
void add_octave(std::vector<double>& field, int cells, double strength, Random& random) {
  std::vector<double> corners(std::size_t{1} * (cells + 2) * (cells + 2));
  for (double& corner : corners) corner = (2 * random.unit() - 1) * strength;
  const int step = finest_grid / cells;
  for (int y = 0; y <= finest_grid; ++y) {
    for (int x = 0; x <= finest_grid; ++x) {
      const double* above = &corners[y / step * (cells + 2) + x / step];
      const double* below = above + cells + 2;
      const double across = static_cast<double>(x % step) / step;
      field[y * (finest_grid + 1) + x] +=
          std::lerp(std::lerp(above[0], above[1], across), std::lerp(below[0], below[1], across),
                    1.0 * (y % step) / step);
    }
  }
}

Picture photo_of(int side, double noise) {
  Picture picture = Picture::blank(side, side, false);
  std::ranges::fill(picture.rgba, 255);
  Random grain{side};
  for (int channel = 0; channel < 3; ++channel) {
    std::vector<double> field(std::size_t{finest_grid + 1} * (finest_grid + 1), 128);
    Random light{0};
    Random tint{1 + channel};
    for (int cells = 2; cells <= finest_grid; cells *= 2) {
      add_octave(field, cells, 140.0 / cells + 3, light);
      add_octave(field, cells, 90.0 / cells, tint);
    }
    for (int y = 0; y < side; ++y) {
      for (int x = 0; x < side; ++x) {
        const double* above = &field[y * finest_grid / side * (finest_grid + 1) + x * finest_grid / side];
        const double* below = above + finest_grid + 1;
        const double across = 1.0 * (x * finest_grid % side) / side;
        const double down = 1.0 * (y * finest_grid % side) / side;
        const double top = above[0] + (above[1] - above[0]) * across;
        const double bottom = below[0] + (below[1] - below[0]) * across;
        // The sum of three has a variance of a quarter.
        const double speck = 2 * (grain.unit() + grain.unit() + grain.unit() - 1.5);
        picture.rgba[picture.index_of(x, y) + channel] =
            rounded_byte(top + (bottom - top) * down + noise * speck);
      }
    }
  }
  return picture;
}

/// `alpha` is asked for each pixel's distance to the nearest circle.
Picture with_circles(Picture picture, const std::function<double(double distance)>& alpha) {
  Random random{14};
  std::array<std::array<double, 3>, 14> circles{};
  for (auto& circle : circles)
    circle = {random.unit() * large_side, random.unit() * large_side, 150 + 550 * random.unit()};
  for (int y = 0; y < large_side; ++y) {
    for (int x = 0; x < large_side; ++x) {
      double distance = large_side;
      for (const auto& [across, down, radius] : circles)
        distance = std::min(
            distance, std::abs(std::sqrt((x - across) * (x - across) + (y - down) * (y - down)) - radius));
      picture.rgba[picture.index_of(x, y) + 3] = rounded_byte(255 * alpha(distance));
    }
  }
  return picture;
}

}  // namespace

Picture small_photo() {
  return photo_of(400, 1.5);
}

Picture camera_photo() {
  return photo_of(large_side, 3);
}

Picture line_drawing() {
  Picture ink = Picture::blank(large_side, large_side, false);
  std::ranges::fill(ink.rgba, 30);
  return with_circles(std::move(ink), [](double distance) { return 6.5 - distance; });
}

Picture soft_brush() {
  return with_circles(photo_of(large_side, 0), [](double distance) {
    const double near = std::max(1 - distance * distance / (70 * 70), 0.0);
    return 0.5 * near * near * near;
  });
}

}  // namespace whorl::rotation
