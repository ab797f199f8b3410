#pragma once

#include <array>
#include <memory>
#include <optional>

#include "image/picture.hpp"

// A pattern as a few symbols and the places where they lie, for PDF and SVG.

namespace whorl {

constexpr std::int64_t most_placings = 2'000'000;

/// Refuses more than `most_placings`.
void require_few_placings(double count, bool is_estimate);

/// The pixels to embed along a picture's side, each of which the image shows `enlargement` times as large.
std::int64_t embedded_side(std::int64_t side, double enlargement);

/// The six numbers of a matrix in PDF and SVG. Here x runs right and y down.
struct Affine {
  double xx = 1;
  double yx = 0;
  double xy = 0;
  double yy = 1;
  double x = 0;
  double y = 0;

  static Affine shift(double right, double down) { return {1, 0, 0, 1, right, down}; }
  static Affine scale(double across, double down) { return {across, 0, 0, down}; }
  /// Clockwise.
  static Affine turn(double degrees);

  /// `first` acts first.
  Affine operator*(const Affine& first) const;
  [[nodiscard]] Affine inverse() const;
  [[nodiscard]] double largest_scale() const;
  [[nodiscard]] std::array<double, 2> applied_to(std::array<double, 2> point) const;
};

struct Placing {
  int symbol = 0;
  Affine to{};
  /// Of a shape.
  Colour colour{};
  double opacity = 1;
};

using Polygon = std::vector<std::array<double, 2>>;

Polygon rectangle_polygon(double width, double height);

/// A shape, a picture or a group.
struct Symbol {
  /// What a shape fills or a group is cut to, by the even-odd rule.
  std::vector<Polygon> outline{};
  /// In place of that, for a ring of radius 1: the radius of its hole.
  std::optional<double> hole{};
  /// Either reaches from (0, 0) to `size`.
  std::shared_ptr<const Picture> picture{};
  std::shared_ptr<const Bytes> svg{};
  std::array<int, 2> size{};
  /// Of a group, back to front.
  std::vector<Placing> parts{};
  /// Of a shape that is a stroke: the line that a pen takes.
  Polygon spine{};

  [[nodiscard]] bool is_shape() const { return !picture && !svg && parts.empty(); }
};

/// Lengths are the image's pixels.
struct VectorArt {
  std::vector<Symbol> symbols;
  /// Back to front.
  std::vector<Placing> placings;
  Colour background{};
  /// Whether enlarged pictures show their pixels.
  bool is_crisp = false;

  /// Returns its number.
  int add(Symbol symbol);
  int add_picture(Picture picture);
  int add_group(Polygon outline, std::vector<Placing> parts);
  /// It is cut to its page.
  int add_svg(std::shared_ptr<const Bytes> svg, int width, int height);
};

}  // namespace whorl
