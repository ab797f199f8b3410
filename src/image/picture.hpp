#pragma once

#include "base/bytes.hpp"
#include "image/colour.hpp"

namespace whorl {

/// An image in memory: RGB with straight alpha, row by row.
struct Picture {
  int width = 0;
  int height = 0;
  Bytes rgba;
  /// The same with 16 bits, or empty where 8 say all.
  std::vector<std::uint16_t> deep{};

  /// All clear.
  static Picture blank(int width, int height, bool is_deep) {
    const std::size_t values = std::size_t{4} * width * height;
    return {width, height, Bytes(values), std::vector<std::uint16_t>(is_deep ? values : 0)};
  }

  [[nodiscard]] std::size_t index_of(int x, int y) const {
    return (static_cast<std::size_t>(y) * width + x) * 4;
  }
  [[nodiscard]] const std::uint8_t* at(int x, int y) const { return &rgba[index_of(x, y)]; }
  [[nodiscard]] Rgba colour_at(int x, int y) const {
    return deep.empty() ? premultiplied(at(x, y)) : premultiplied(&deep[index_of(x, y)]);
  }
  [[nodiscard]] bool is_opaque() const {
    for (std::size_t at = 3; at < rgba.size(); at += 4) {
      if (rgba[at] != 255) return false;
    }
    return true;
  }
  void set(int x, int y, const Rgba& colour) {
    const std::size_t at = index_of(x, y);
    if (!deep.empty()) store_pixel(colour, &deep[at], 4);
    std::memcpy(&rgba[at], straight(colour).data(), 4);
  }
};

}  // namespace whorl
