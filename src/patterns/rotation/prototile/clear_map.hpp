#pragma once

#include <cstdint>
#include <vector>

#include <algorithm>
#include "base/bytes.hpp"

namespace whorl::rotation {

/// Tells where a texture is clear all around, so that painters can skip those places.
class ClearMap {
 public:
  ClearMap() = default;
  /// `texels` has two words for each, with alpha in the top of the second. `reach` is in texels.
  ClearMap(const std::vector<std::uint32_t>& texels, int width, int height, double reach);

  /// False only if every texel within reach of this one is clear. Places outside count as the nearest inside.
  [[nodiscard]] bool may_show(int u, int v) const {
    return shows_[(std::clamp(v, 0, height_ - 1) >> shift_) * stride_ +
                  (std::clamp(u, 0, width_ - 1) >> shift_)] != 0;
  }

  /// The same as a byte for each square of 2^`shift` texels, with `stride` of them in a row.
  [[nodiscard]] const Bytes& bytes() const { return shows_; }
  [[nodiscard]] int shift() const { return shift_; }
  [[nodiscard]] int stride() const { return stride_; }

 private:
  int width_ = 0;
  int height_ = 0;
  int shift_ = 0;
  int stride_ = 0;
  Bytes shows_;
};

}  // namespace whorl::rotation
