#pragma once

#include <cstdint>
#include <initializer_list>
#include <utility>
#include <vector>

#include "base/integer.hpp"

namespace whorl {

/// Sebastiano Vigna's SplitMix64. The standard library's distributions differ between versions, and a seed
/// must keep its picture.
class Random {
 public:
  /// Each list of keys gives a sequence of its own.
  Random(std::initializer_list<std::int64_t> keys) {
    for (const std::int64_t key : keys) state_ = next() ^ static_cast<std::uint64_t>(key);
    state_ = next();
  }

  std::uint64_t next() {
    std::uint64_t value = state_ += step;
    value = (value ^ value >> 30) * 0xbf58476d1ce4e5b9;
    value = (value ^ value >> 27) * 0x94d049bb133111eb;
    return value ^ value >> 31;
  }

  /// As if so many numbers had been drawn.
  void skip(std::uint64_t count) { state_ += count * step; }

  /// From 0 up to, but not including, 1.
  double unit() { return static_cast<double>(next() >> 11) * 0x1p-53; }

  std::int64_t below(std::int64_t count) {
    return static_cast<std::int64_t>(Uint128{next()} * static_cast<std::uint64_t>(count) >> 64);
  }

  template <typename T>
  void shuffle(std::vector<T>& items) {
    for (auto count = std::ssize(items); count > 1; --count) std::swap(items[count - 1], items[below(count)]);
  }

 private:
  static constexpr std::uint64_t step = 0x9e3779b97f4a7c15;

  std::uint64_t state_ = 0;
};

}  // namespace whorl
