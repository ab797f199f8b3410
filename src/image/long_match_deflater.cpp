#include "image/long_match_deflater.hpp"

#include <immintrin.h>
#include <isa-l/igzip_lib.h>
#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>
#include <numeric>
#include <span>
#include <utility>

#include "base/check.hpp"

namespace whorl {
namespace {

constexpr std::uint32_t window = 32768;
constexpr std::uint32_t longest_match = 258;
constexpr std::uint32_t shortest_match = 12;
constexpr std::uint32_t stretch = 64;
/// After so much noise, one anchor in each stretch is enough to find where it ends.
constexpr std::uint32_t far_from_matches = 4096;
constexpr int hash_bits = 13;
constexpr int end_of_block = 256;

std::uint64_t word_at(const std::uint8_t* at) {
  std::uint64_t word = 0;
  std::memcpy(&word, at, sizeof word);
  return word;
}

std::uint32_t hash_of(std::uint64_t word) {
  return word * 0x9e3779b97f4a7c15 >> (64 - hash_bits);
}

/// A bit for each anchor among the places of a stretch.
std::uint64_t anchors_at(const std::uint8_t* start) {
  using Lanes = std::uint8_t __attribute__((vector_size(16)));
  std::uint64_t anchors = 0;
#pragma GCC unroll 4
  for (std::uint32_t at = 0; at < stretch; at += sizeof(Lanes)) {
    const auto from = [&](int offset) {
      Lanes lanes;
      std::memcpy(&lanes, start + at + offset, sizeof lanes);
      return lanes;
    };
    const auto is_anchor = ((from(0) + from(4) - from(5)) & 15) == 5;
    anchors |= static_cast<std::uint64_t>(_mm_movemask_epi8(reinterpret_cast<__m128i>(is_anchor))) << at;
  }
  return anchors;
}

/// How many bytes agree, in whole words of those before `end`.
std::uint32_t agreeing_bytes(const std::uint8_t* here, const std::uint8_t* there, const std::uint8_t* end) {
  std::uint32_t count = 0;
  // Matches are long, so four words share a branch.
  for (; here + count + 32 <= end; count += 32) {
    std::uint64_t differences = 0;
    for (int at = 0; at < 32; at += 8)
      differences |= word_at(here + count + at) ^ word_at(there + count + at);
    if (differences != 0) break;
  }
  for (; here + count + 8 <= end; count += 8) {
    if (const std::uint64_t difference = word_at(here + count) ^ word_at(there + count); difference != 0)
      return count + std::countr_zero(difference) / 8;
  }
  return count;
}

/// Deflate codes a length or a distance as its highest bit, the `kept` bits below that, and the rest as they
/// are.
struct CodedSymbol {
  CodedSymbol(std::uint32_t value, int kept)
      : extra_bits(std::max(static_cast<int>(std::bit_width(value)) - 1 - kept, 0)),
        number((extra_bits << kept) + (value >> extra_bits)),
        extra(value & ((1U << extra_bits) - 1)) {}

  int extra_bits;
  std::uint32_t number;
  std::uint32_t extra;
};

/// Calls `take(length, times)` for the parts of a match, none of which deflate would find too long or too
/// short.
template <typename Take>
void split_match(std::uint32_t length, const Take& take) {
  const std::uint32_t whole = (length - 3) / longest_match;
  std::uint32_t rest = length - whole * longest_match;
  if (whole > 0) take(longest_match, whole);
  if (rest > longest_match) {
    take(rest - 3, 1);
    rest = 3;
  }
  take(rest, 1);
}

class BitWriter {
 public:
  explicit BitWriter(std::uint8_t* out) : out_(out) {}

  /// Up to 56 bits may be added between two calls of `flush`.
  void add(std::uint64_t bits, unsigned count) {
    waiting_ |= bits << count_;
    count_ += count;
  }
  void flush() {
    std::memcpy(out_, &waiting_, sizeof waiting_);
    out_ += count_ / 8;
    waiting_ >>= count_ & ~7U;
    count_ &= 7;
  }
  std::uint8_t* end_on_a_byte() {
    count_ += 7;
    flush();
    return out_;
  }

 private:
  std::uint8_t* out_;
  std::uint64_t waiting_ = 0;
  unsigned count_ = 0;
};

/// A table of 256 bytes in registers.
class WideTable {
 public:
  template <typename Entry>
  explicit WideTable(const Entry& entry) {
    for (int symbol = 0; symbol < 256; ++symbol) bytes_[symbol] = static_cast<std::uint8_t>(entry(symbol));
  }

  [[nodiscard, gnu::target("avx512bw,avx512vbmi")]] __m512i at(__m512i symbols) const {
    const auto* parts = reinterpret_cast<const __m512i*>(bytes_.data());
    return _mm512_mask_blend_epi8(_mm512_movepi8_mask(symbols),
                                  _mm512_permutex2var_epi8(parts[0], symbols, parts[1]),
                                  _mm512_permutex2var_epi8(parts[2], symbols, parts[3]));
  }

 private:
  alignas(64) std::array<std::uint8_t, 256> bytes_{};
};

/// Writes literals 64 at a time, by joining the codes of every four in vectors. The bits are the same.
class WideLiterals {
 public:
  static constexpr std::ptrdiff_t count = 64;

  explicit WideLiterals(const isal_hufftables& tables)
      : low_([&](int symbol) { return tables.lit_table[symbol]; }),
        high_([&](int symbol) { return tables.lit_table[symbol] >> 8; }),
        sizes_([&](int symbol) { return tables.lit_table_sizes[symbol]; }) {}

  /// Stops where fewer are left, or where four codes are too long for the writer.
  [[gnu::target("avx512bw,avx512vbmi,bmi2")]] const std::uint8_t* write(const std::uint8_t* next,
                                                                        const std::uint8_t* end,
                                                                        BitWriter& writer) const {
    using Fours = std::uint32_t __attribute__((vector_size(64)));
    using Eights = std::uint64_t __attribute__((vector_size(64)));
    BitWriter bits = writer;
    for (; end - next >= count; next += count) {
      const __m512i symbols = _mm512_loadu_si512(next);
      const auto low = reinterpret_cast<Fours>(low_.at(symbols));
      const auto high = reinterpret_cast<Fours>(high_.at(symbols));
      const auto sizes = reinterpret_cast<Fours>(sizes_.at(symbols));
      const Fours even = (low & 0x00ff00ff) | (high << 8 & 0xff00ff00);
      const Fours odd = (low >> 8 & 0x00ff00ff) | (high & 0xff00ff00);
      const auto first = reinterpret_cast<Eights>((even & 0xffff) | (odd & 0xffff) << (sizes & 31));
      const auto second = reinterpret_cast<Eights>(even >> 16 | odd >> 16 << (sizes >> 16 & 31));
      const Fours pairs = sizes + (sizes >> 8);
      const auto shifts = reinterpret_cast<Eights>(pairs);
      const Fours totals = (pairs + (pairs >> 16)) & 255;
      if (_mm512_cmpgt_epu32_mask(reinterpret_cast<__m512i>(totals), _mm512_set1_epi32(56)) != 0) break;
      const Eights left = (first & 0xffffffff) | (second & 0xffffffff) << (shifts & 63);
      const Eights right = first >> 32 | second >> 32 << (shifts >> 32 & 63);
      // Memory hands lanes over faster than shuffles do.
      alignas(64) std::array<std::uint64_t, 16> codes;
      alignas(64) std::array<std::uint32_t, 16> lengths;
      std::memcpy(&codes[0], &left, sizeof left);
      std::memcpy(&codes[8], &right, sizeof right);
      std::memcpy(lengths.data(), &totals, sizeof totals);
      asm("" : "+m"(codes), "+m"(lengths));
#pragma GCC unroll 16
      for (int four = 0; four < 16; ++four) {
        bits.add(codes[four / 2 + four % 2 * 8], lengths[four]);
        bits.flush();
      }
    }
    writer = bits;
    return next;
  }

 private:
  WideTable low_;
  WideTable high_;
  WideTable sizes_;
};

[[gnu::target_clones("bmi2", "default")]] std::uint8_t* write_block(
    ByteView plain, const std::vector<LongMatchDeflater::Match>& matches, const isal_hufftables& tables,
    std::uint8_t* out) {
  std::memcpy(out, tables.deflate_hdr, tables.deflate_hdr_count);
  // ISA-L's header marks its block as the last.
  out[0] &= 0xfe;
  BitWriter bits(out + tables.deflate_hdr_count);
  bits.add(tables.deflate_hdr[tables.deflate_hdr_count] & ((1U << tables.deflate_hdr_extra_bits) - 1),
           tables.deflate_hdr_extra_bits);

  const auto add_literal = [&](int symbol) {
    bits.add(tables.lit_table[symbol], tables.lit_table_sizes[symbol]);
  };
  const WideLiterals wide(tables);
  const bool is_wide = __builtin_cpu_supports("avx512vbmi") != 0;
  const std::uint8_t* next = plain.data();
  for (const LongMatchDeflater::Match& match : matches) {
    const std::uint8_t* const end = plain.data() + match.start;
    while (next + 3 <= end) {
      if (is_wide && end - next >= WideLiterals::count) {
        // A copy, so that the writer itself stays in registers.
        BitWriter own = bits;
        next = wide.write(next, end, own);
        bits = own;
      }
      for (const std::uint8_t* stop = next + std::min(end - next, WideLiterals::count); next + 3 <= stop;
           next += 3) {
        add_literal(next[0]);
        add_literal(next[1]);
        add_literal(next[2]);
        bits.flush();
      }
    }
    for (; next < end; ++next) add_literal(*next);
    bits.flush();
    if (match.length == 0) break;
    next += match.length;
    const CodedSymbol distance(match.distance - 1, 1);
    split_match(match.length, [&](std::uint32_t length, std::uint32_t times) {
      for (; times > 0; --times) {
        bits.add(tables.len_table[length - 3] >> 5, tables.len_table[length - 3] & 31);
        bits.add(tables.dcodes[distance.number], tables.dcodes_sizes[distance.number]);
        bits.add(distance.extra, distance.extra_bits);
        bits.flush();
      }
    });
  }
  add_literal(end_of_block);
  // An empty stored block brings the stream to a byte's end.
  bits.add(0, 3);
  constexpr std::array<std::uint8_t, 4> no_length = {0, 0, 0xff, 0xff};
  return std::copy(no_length.begin(), no_length.end(), bits.end_on_a_byte());
}

/// Codes go highest bit first.
std::uint32_t mirrored_code(std::uint32_t code, int bits) {
  std::uint32_t mirrored = 0;
  for (; bits-- > 0; code >>= 1) mirrored = mirrored << 1 | (code & 1);
  return mirrored;
}

/// Stores the literals as they are, and gives each match a block with deflate's fixed code (RFC 1951,
/// §3.2.6).
std::uint8_t* write_stored_blocks(ByteView plain, const std::vector<LongMatchDeflater::Match>& matches,
                                  std::uint8_t* out) {
  BitWriter bits(out);
  std::uint32_t next = 0;
  for (const LongMatchDeflater::Match& match : matches) {
    // An empty one still brings the stream to a byte's end.
    do {
      const auto size = static_cast<std::uint16_t>(std::min<std::uint32_t>(match.start - next, UINT16_MAX));
      const std::uint32_t sizes = size | ~std::uint32_t{size} << 16;
      bits.add(0, 3);
      out = bits.end_on_a_byte();
      std::memcpy(out, &sizes, sizeof sizes);
      bits = BitWriter(out = std::copy_n(plain.data() + next, size, out + sizeof sizes));
      next += size;
    } while (next < match.start);
    if (match.length == 0) break;
    next += match.length;
    bits.add(2, 3);
    const CodedSymbol distance(match.distance - 1, 1);
    const std::uint32_t distance_code = mirrored_code(distance.number, 5) | distance.extra << 5;
    split_match(match.length, [&](std::uint32_t length, std::uint32_t times) {
      const CodedSymbol own(length - 3, 2);
      const std::uint32_t symbol = length == longest_match ? 285 : 257 + own.number;
      const int size = symbol < 280 ? 7 : 8;
      const std::uint32_t code = mirrored_code(symbol < 280 ? symbol - 256 : symbol - 280 + 0xc0, size);
      for (; times > 0; --times) {
        bits.add(code, size);
        if (length != longest_match) bits.add(own.extra, own.extra_bits);
        bits.add(distance_code, 5 + distance.extra_bits);
        bits.flush();
      }
    });
    bits.add(0, 7);
  }
  return out;
}

}  // namespace

struct LongMatchDeflater::Code {
  isal_huff_histogram histogram;
  isal_hufftables tables;
};

LongMatchDeflater::LongMatchDeflater() : code_(std::make_unique<Code>()) {}
LongMatchDeflater::~LongMatchDeflater() = default;

void LongMatchDeflater::find_matches(ByteView plain) {
  places_.assign(std::size_t{1} << hash_bits, 0);
  matches_.clear();
  const std::uint8_t* data = plain.data();
  std::uint32_t* places = places_.data();
  const auto size = static_cast<std::uint32_t>(plain.size());
  std::uint32_t covered = 0;
  for (std::uint32_t first = 0; first + stretch + 8 <= size; first += stretch) {
    // Of a long match, one anchor in each stretch that the window still holds is remembered.
    if (covered > first + window) first = (covered - window) / stretch * stretch;
    // The last place stands in where there is no anchor, as in a flat colour.
    std::uint64_t anchors = anchors_at(data + first);
    anchors |= anchors == 0 ? std::uint64_t{1} << (stretch - 1) : 0;
    if (first + stretch <= covered) {
      const std::uint32_t at = first + std::countr_zero(anchors);
      places[hash_of(word_at(data + at))] = at;
      continue;
    }
    if (first > covered + far_from_matches) anchors &= -anchors;
    for (; anchors != 0; anchors &= anchors - 1) {
      const std::uint32_t at = first + std::countr_zero(anchors);
      const std::uint64_t word = word_at(data + at);
      const std::uint32_t distance = at - std::exchange(places[hash_of(word)], at);
      if (word_at(data + at - distance) != word || distance - 1 >= window || at < covered) continue;
      std::uint32_t start = at;
      while (start > std::max(covered, distance) && data[start - 1] == data[start - 1 - distance]) --start;
      const std::uint32_t end = at + agreeing_bytes(data + at, data + at - distance, data + size);
      if (end - start < shortest_match) continue;
      matches_.push_back({start, end - start, distance});
      covered = end;
    }
  }
  matches_.push_back({size, 0, 0});
}

void LongMatchDeflater::count_symbols(ByteView plain) {
  isal_huff_histogram& histogram = code_->histogram;
  // Literals are only sampled, so every symbol needs a code.
  std::fill_n(histogram.lit_len_histogram, ISAL_DEF_LIT_LEN_SYMBOLS, 1);
  std::fill_n(histogram.dist_histogram, ISAL_DEF_DIST_SYMBOLS, 1);
  // It shares no factor with the size of a pixel.
  constexpr std::uint32_t sample_stride = 29;
  std::uint32_t sample = 0;
  for (const Match& match : matches_) {
    for (; sample < match.start; sample += sample_stride)
      histogram.lit_len_histogram[plain[sample]] += sample_stride;
    if (match.length == 0) break;
    sample += match.length;
    split_match(match.length, [&](std::uint32_t length, std::uint32_t times) {
      histogram.lit_len_histogram[length == longest_match ? 285 : 257 + CodedSymbol(length - 3, 2).number] +=
          times;
      histogram.dist_histogram[CodedSymbol(match.distance - 1, 1).number] += times;
    });
  }
}

bool LongMatchDeflater::gains_from_a_code() const {
  const std::span counts(code_->histogram.lit_len_histogram, ISAL_DEF_LIT_LEN_SYMBOLS);
  const auto total = [](auto part) { return std::accumulate(part.begin(), part.end(), 0.0); };
  const double literals = total(counts.first(end_of_block));
  double coded_bits = 0;
  for (const double count : counts.first(end_of_block)) coded_bits += count * std::log2(literals / count);
  // The blocks around a match take about seven bytes, and each of its parts one more.
  const double stored_bytes =
      literals + 7.0 * static_cast<double>(matches_.size()) + total(counts.subspan(end_of_block));
  return 8 * stored_bytes > coded_bits * 13 / 12;
}

std::uint8_t* LongMatchDeflater::write_piece(ByteView plain, std::uint8_t* out) {
  WHORL_CHECK(plain.size(), <, std::size_t{1} << 31);
  find_matches(plain);
  count_symbols(plain);
  if (!gains_from_a_code()) return write_stored_blocks(plain, matches_, out);
  WHORL_CHECK(isal_create_hufftables(&code_->tables, &code_->histogram), ==, 0);
  return write_block(plain, matches_, code_->tables, out);
}

}  // namespace whorl
