#include "codec/webp/decisions.hpp"

#include <algorithm>

namespace whorl::vp8 {
namespace {

/// What a decision leaves of a range is (range * times + plus) / 256. So the coder has no branch that depends
/// on the bit, which no processor could foresee.
struct Narrowing {
  std::uint16_t times = 0;
  std::uint16_t plus = 0;
};

}  // namespace

void append_code(std::span<const Decision> decisions, const Odds& odds, Bytes& file) {
  std::array<Narrowing, std::size_t{2} * (tree_nodes + 256)> narrowings;
  for (std::size_t node = 0; 2 * node < narrowings.size(); ++node) {
    const std::uint16_t of_0 = node < tree_nodes ? odds[node] : node - tree_nodes;
    const std::uint16_t of_1 = 256 - of_0;
    narrowings[2 * node] = {of_0, of_1};
    narrowings[2 * node + 1] = {of_1, static_cast<std::uint16_t>(of_0 - 1)};
  }
  // The code is one long number. Each word has 32 of its bits, and above them what it carries.
  thread_local std::vector<std::uint64_t> words;
  words.resize(std::max(words.size(), decisions.size() / 4 + 2));
  std::uint64_t* word = words.data();
  std::uint64_t low = 0;
  int bits = 8;
  // The range is `narrowed << shift`. Multiplying before that shift shortens the chain of steps.
  std::uint32_t narrowed = 255;
  int shift = 0;
  for (const Decision decision : decisions) {
    const std::uint32_t range = narrowed << shift;
    narrowed = ((narrowed * narrowings[decision].times << shift) + narrowings[decision].plus) >> 8;
    shift = __builtin_clz(narrowed) ^ 24;
    low = (low + ((range - narrowed) & -(decision & 1U))) << shift;
    if ((bits += shift) < 40) continue;
    bits -= 32;
    *word++ = low >> bits;
    low &= (std::uint64_t{1} << bits) - 1;
  }
  low <<= 56 - bits;
  *word++ = low >> 24;
  *word++ = low << 8 & 0xffffffff;
  file.resize(file.size() + 4 * (word - words.data()));
  auto byte = file.rbegin();
  for (std::uint64_t sum = 0; word != words.data();) {
    sum += *--word;
    for (int count = 0; count < 4; ++count, sum >>= 8) *byte++ = sum & 255;
  }
}

}  // namespace whorl::vp8
