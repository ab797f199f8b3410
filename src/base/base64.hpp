#pragma once

#include <array>
#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <string>

#include "base/bytes.hpp"

namespace whorl {

inline std::string base64_of(ByteView bytes) {
  namespace iterators = boost::archive::iterators;
  using Digit = iterators::base64_from_binary<iterators::transform_width<const std::uint8_t*, 6, 8>>;
  std::string text(Digit(bytes.data()), Digit(bytes.data() + bytes.size()));
  // Boost leaves the padding to its caller.
  return text.append((3 - bytes.size() % 3) % 3, '=');
}

/// It passes over all that is no digit, such as line ends and padding.
inline Bytes from_base64(std::string_view text) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::array<int, 256> values{};
  for (std::size_t at = 0; at < digits.size(); ++at) values[digits[at]] = static_cast<int>(at) + 1;
  Bytes bytes;
  unsigned held = 0;
  int bits = 0;
  for (const unsigned char letter : text) {
    if (values[letter] == 0) continue;
    held = held << 6 | (values[letter] - 1);
    bits += 6;
    if (bits >= 8) bytes.push_back(held >> (bits -= 8) & 0xff);
  }
  return bytes;
}

}  // namespace whorl
