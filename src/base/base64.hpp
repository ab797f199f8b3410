#pragma once

#include <boost/beast/core/detail/base64.hpp>
#include <string>

#include "base/bytes.hpp"

namespace whorl {

inline std::string base64_of(ByteView bytes) {
  namespace base64 = boost::beast::detail::base64;
  std::string text(base64::encoded_size(bytes.size()), '\0');
  base64::encode(text.data(), bytes.data(), bytes.size());
  return text;
}

}  // namespace whorl
