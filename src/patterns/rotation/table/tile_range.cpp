#include "patterns/rotation/table/tile_range.hpp"

#include "base/big_integer.hpp"
#include "base/error.hpp"
#include "base/text.hpp"

namespace whorl::rotation {
namespace {

BigInteger value_of(const TileIndex& index) {
  return (BigInteger(index.words[2]) << 128) + (BigInteger(index.words[1]) << 64) + index.words[0];
}

TileIndex index_of(BigInteger value) {
  TileIndex index;
  for (std::uint64_t& word : index.words) {
    word = static_cast<std::uint64_t>(value & ~std::uint64_t{0});
    value >>= 64;
  }
  return index;
}

}  // namespace

TileIndex TileIndex::plus(std::uint64_t count) const {
  TileIndex sum = *this;
  for (std::uint64_t& word : sum.words) count = __builtin_add_overflow(word, count, &word) ? 1 : 0;
  return sum;
}

std::vector<std::uint8_t> TileIndex::digits(int base, int count) const {
  BigInteger rest = value_of(*this);
  std::vector<std::uint8_t> lowest_first(count);
  for (std::uint8_t& digit : lowest_first) {
    digit = static_cast<std::uint8_t>(rest % base);
    rest /= base;
  }
  return lowest_first;
}

std::string TileIndex::text() const {
  return value_of(*this).str();
}

TileRange TileRange::part(std::int64_t skip, std::int64_t most) const {
  return {method, iterations, first.plus(skip), std::min(most, count - skip)};
}

Settings TileRange::settings() const {
  return {{"method", std::to_string(static_cast<int>(method))},
          {"iterations", std::to_string(iterations)},
          {"range", first.text() + ":" + first.plus(count).text()}};
}

TileRange parse_tile_range(Method method, int iterations, const std::optional<std::string>& text) {
  const BigInteger total = big_power(order_of(method), iterations);
  const std::vector<std::string> ends = split(text.value_or(":"), ':');
  const auto first = ends.front().empty() ? BigInteger(0) : parse_big_integer(ends.front());
  const auto end = ends.back().empty() ? total : parse_big_integer(ends.back());
  if (ends.size() != 2 || !first || !end || *first >= *end || *end > total) {
    fail(Fault::usage, "--range is '{}'; use A:B with 0 <= A < B <= {}, the pattern's tile count",
         text.value_or(""), total.str());
  }
  if (*end - *first > max_tile_count) {
    fail(Fault::usage, "{} tiles are more than the limit of {} in one table; choose some with --range A:B",
         (*end - *first).str(), max_tile_count);
  }
  return {method, iterations, index_of(*first), static_cast<std::int64_t>(*end - *first)};
}

}  // namespace whorl::rotation
