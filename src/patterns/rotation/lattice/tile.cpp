#include "patterns/rotation/lattice/tile.hpp"

#include <algorithm>

#include "base/big_integer.hpp"
#include "base/error.hpp"
#include "base/text.hpp"

namespace whorl::rotation {

int Tile::iteration() const {
  return static_cast<int>(digits.end() -
                          std::find_if(digits.begin(), digits.end(), [](int digit) { return digit != 0; }));
}

Tile tile_with_digits(Method method, std::vector<std::uint8_t> digits) {
  auto iteration = static_cast<int>(digits.size());
  Placement placement{pivot(method, iteration), 0};
  for (const int digit : digits) placement = copy_placement(method, iteration--, placement, digit);
  return {std::move(digits), placement};
}

Tile parse_tile(Method method, int iterations, const std::string& index, std::string_view option) {
  auto rest = parse_big_integer(std::string(trimmed(index)));
  if (!rest || *rest >= big_power(order_of(method), iterations)) {
    fail(Fault::usage, "--{} is '{}'; use an index below {}, the tile count after {} iterations", option,
         index, tile_count_text(method, iterations), iterations);
  }
  std::vector<std::uint8_t> digits(iterations);
  for (auto digit = digits.rbegin(); digit != digits.rend(); ++digit) {
    *digit = static_cast<std::uint8_t>(*rest % order_of(method));
    *rest /= order_of(method);
  }
  return tile_with_digits(method, std::move(digits));
}

std::string index_text(Method method, const Tile& tile) {
  BigInteger index;
  for (const int digit : tile.digits) index = index * order_of(method) + digit;
  return index.str();
}

std::string tile_count_text(Method method, int iterations) {
  return big_power(order_of(method), iterations).str();
}

}  // namespace whorl::rotation
