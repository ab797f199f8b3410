#pragma once

#include <string>

#include "base/bytes.hpp"

namespace whorl {

constexpr int max_picture_side = 16384;

/// An image in memory: 8-bit RGBA with straight alpha, row by row.
struct Picture {
  int width = 0;
  int height = 0;
  Bytes rgba;

  [[nodiscard]] const std::uint8_t* at(int x, int y) const {
    return &rgba[(static_cast<std::size_t>(y) * width + x) * 4];
  }
};

/// Reads any valid PNG, taking its values as sRGB. Errors call the file `name`.
Picture decode_png(ByteView file, const std::string& name);

Bytes encode_png(const Picture& picture);

}  // namespace whorl
