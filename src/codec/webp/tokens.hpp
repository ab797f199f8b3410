#pragma once

#include "codec/webp/decisions.hpp"
#include "codec/webp/macroblocks.hpp"

namespace whorl::vp8 {

/// The levels of a frame's macroblocks, as decisions (RFC 6386, §13).
class Tokens {
 public:
  /// Of one context, by the way through its tree.
  using Uses = std::array<std::uint32_t, 32>;

  void start(std::int64_t columns);
  /// Row by row.
  void add(const Macroblock& macroblock, std::int64_t column);

  [[nodiscard]] std::span<const Decision> decisions() const { return {decisions_.data(), count_}; }
  /// Those that suit the decisions best. A node that none uses has 0.
  [[nodiscard]] Odds odds() const;

 private:
  /// Whether the blocks along one side of a macroblock have levels: 4 of luma, 2 of each chroma, the means.
  using Rim = std::array<std::uint8_t, 9>;

  std::vector<Decision> decisions_;
  std::size_t count_ = 0;
  std::vector<Rim> above_;
  Rim left_{};
  std::vector<Uses> uses_;
};

}  // namespace whorl::vp8
