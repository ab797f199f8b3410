#pragma once

// This header is slow to compile: include it from source files only.
#pragma GCC diagnostic push
#ifndef __clang__
// GCC 12 takes the unused half of a union in Boost 1.74 for an uninitialised value.
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <boost/multiprecision/cpp_int.hpp>
#pragma GCC diagnostic pop

#include <optional>
#include <string>

namespace whorl {

using BigInteger =
    boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;

/// Decimal digits only. Boost alone would read a leading zero as octal.
inline std::optional<BigInteger> parse_big_integer(const std::string& text) {
  if (text.empty() || text.find_first_not_of("0123456789") != std::string::npos) return std::nullopt;
  return BigInteger(text.substr(std::min(text.find_first_not_of('0'), text.size() - 1)));
}

inline BigInteger big_power(int base, unsigned exponent) {
  return pow(BigInteger(base), exponent);
}

}  // namespace whorl
