#include <fcntl.h>

#include <algorithm>
#include <charconv>

#include "base/big_integer.hpp"
#include "base/integer.hpp"
#include "base/profile.hpp"
#include "patterns/rotation/table/tile_table.hpp"

namespace whorl::rotation {
namespace {

constexpr std::int64_t million = 1000000;

/// Turns a lattice position into a pattern coordinate with six correct decimals, which a double could not.
class CoordinatePrinter {
 public:
  /// One step is the square root of `radicand`, over `divisor`.
  CoordinatePrinter(int radicand, int divisor) {
    const BigInteger step = sqrt(BigInteger(radicand) * million * million << 256) / divisor;
    const BigInteger word = ~std::uint64_t{0};
    whole_ = static_cast<std::uint64_t>(step >> 128);
    high_ = static_cast<std::uint64_t>((step >> 64) & word);
    low_ = static_cast<std::uint64_t>(step & word);
  }

  char* print(char* out, std::int64_t steps) const {
    const Uint128 size = std::abs(steps);
    const auto distance =
        static_cast<Int128>(size * whole_ + ((size * high_ + (size * low_ >> 64) + (1ULL << 63)) >> 64));
    const Int128 millionths = million + (steps < 0 ? -distance : distance);
    if (millionths < 0) *out++ = '-';
    const Uint128 magnitude = millionths < 0 ? -millionths : millionths;
    const bool small = magnitude >> 64 == 0;
    const std::uint64_t units = small ? static_cast<std::uint64_t>(magnitude) / million : magnitude / million;
    out = std::to_chars(out, out + 20, units).ptr;
    // The leading one keeps the zeros, and makes room for the point.
    std::to_chars(out, out + 7, million + static_cast<std::uint64_t>(magnitude - Uint128{units} * million));
    *out = '.';
    return out + 7;
  }

 private:
  /// The step in millionths, with 128 bits after the point.
  std::uint64_t whole_;
  std::uint64_t high_;
  std::uint64_t low_;
};

void increment(std::string& digits) {
  auto digit = digits.rbegin();
  for (; digit != digits.rend() && *digit == '9'; ++digit) *digit = '0';
  if (digit == digits.rend()) {
    digits.insert(digits.begin(), '1');
  } else {
    ++*digit;
  }
}

class CsvEncoder final : public TileEncoder {
 public:
  void encode(const TileBatch& batch, Packet& packet) override {
    const StageTimer timer(Stage::filter);
    const Method method = batch.range.method;
    const CoordinatePrinter x(1, columns_per_unit(method));
    const CoordinatePrinter y(is_triangular(method) ? 3 : 1, columns_per_unit(method));
    constexpr std::size_t longest_line = 112;
    text_.resize(batch.range.count * longest_line);
    char* out = text_.data();
    std::string index = batch.range.first.text();
    for (std::int64_t tile = 0; tile < batch.range.count; ++tile, increment(index)) {
      out = std::copy(index.begin(), index.end(), out);
      *out++ = ',';
      out = x.print(out, batch.columns[tile]);
      *out++ = ',';
      out = y.print(out, batch.rows[tile]);
      *out++ = ',';
      *out++ = static_cast<char>('0' + batch.rotations[tile]);
      *out++ = '\n';
    }
    const ByteView lines = bytes_of(std::string_view(text_.data(), out));
    packet.resize(1);
    packet.blocks[0].assign(lines.begin(), lines.end());
  }

 private:
  std::string text_;
};

class CsvWriter final : public TileTableWriter {
 public:
  CsvWriter(const Path& path, const Path& name) : file_(path, O_WRONLY | O_CREAT | O_TRUNC, name) {
    file_.write(bytes_of("index,x,y,rotation\n"));
  }

  void append(const Packet& packet) override {
    const StageTimer timer(Stage::write);
    file_.write(packet.blocks[0]);
  }

  void close() override { file_.close(); }

 private:
  File file_;
};

}  // namespace

std::unique_ptr<TileEncoder> make_csv_encoder() {
  return std::make_unique<CsvEncoder>();
}

std::unique_ptr<TileTableWriter> make_csv_writer(const Path& path, const Path& name) {
  return std::make_unique<CsvWriter>(path, name);
}

}  // namespace whorl::rotation
