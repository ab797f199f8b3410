#include "image/half_copy.hpp"

#include <fcntl.h>

#include <cstring>
#include <optional>
#include <utility>

#include "base/bytes.hpp"
#include "base/check.hpp"
#include "base/integer.hpp"
#include "base/profile.hpp"
#include "image/colour.hpp"

namespace whorl {
namespace {

/// An odd last pixel stands for two.
template <typename Sample>
[[gnu::always_inline]] inline void halve_opaque(const Sample* __restrict upper,
                                                const Sample* __restrict lower, std::int64_t width,
                                                Sample* __restrict means, Sample* __restrict half) {
  // Averaging at every sample and keeping every other pixel is twice the sums, but runs in vectors.
  for (std::int64_t at = 0; at < (width - 1) * 3; ++at)
    means[at] = (upper[at] + upper[at + 3] + lower[at] + lower[at + 3] + 2) / 4;
  for (std::int64_t at = (width - 1) * 3; at < width * 3; ++at) means[at] = (upper[at] + lower[at] + 1) / 2;
  // What follows the kept samples is overwritten by the next.
  using Lanes [[gnu::vector_size(16)]] = Sample;
  constexpr int kept = sizeof(Sample) == 1 ? 3 : 1;
  for (std::int64_t x = 0; 2 * x < width; x += kept) {
    Lanes lanes;
    std::memcpy(&lanes, means + 6 * x, sizeof lanes);
    if constexpr (kept == 3)
      lanes = __builtin_shufflevector(lanes, lanes, 0, 1, 2, 6, 7, 8, 12, 13, 14, 0, 0, 0, 0, 0, 0, 0);
    std::memcpy(half + 3 * x, &lanes, sizeof lanes);
  }
}

template <typename Sample>
void halve_inks(const Sample* upper, const Sample* lower, std::int64_t width, Sample* half) {
  for (std::int64_t x = 0; x < width; x += 2) {
    const std::int64_t next = std::min(x + 1, width - 1);
    for (int ink = 0; ink < 4; ++ink)
      *half++ =
          (upper[4 * x + ink] + upper[4 * next + ink] + lower[4 * x + ink] + lower[4 * next + ink] + 2) / 4;
  }
}

template <typename Sample>
void halve_with_alpha(const Sample* upper, const Sample* lower, std::int64_t width, Sample* half) {
  for (std::int64_t x = 0; x < width; x += 2) {
    const std::int64_t next = std::min(x + 1, width - 1);
    Rgba sum;
    for (const Sample* pixel : {upper + 4 * x, upper + 4 * next, lower + 4 * x, lower + 4 * next})
      sum += premultiplied(pixel);
    store_pixel(sum * 0.25F, half + 2 * x, 4);
  }
}

[[gnu::target_clones("avx2", "default")]] void halve_rows(const ImageShape& shape, const std::uint8_t* upper,
                                                          const std::uint8_t* lower, std::int64_t width,
                                                          std::uint8_t* scratch, std::uint8_t* half) {
  if (shape.is_cmyk && shape.bits == 8) return halve_inks(upper, lower, width, half);
  if (shape.bits == 8)
    return shape.channels == 4 ? halve_with_alpha(upper, lower, width, half)
                               : halve_opaque(upper, lower, width, scratch, half);
  const auto* deep_upper = reinterpret_cast<const std::uint16_t*>(upper);
  const auto* deep_lower = reinterpret_cast<const std::uint16_t*>(lower);
  auto* deep_half = reinterpret_cast<std::uint16_t*>(half);
  if (shape.is_cmyk) return halve_inks(deep_upper, deep_lower, width, deep_half);
  shape.channels == 4
      ? halve_with_alpha(deep_upper, deep_lower, width, deep_half)
      : halve_opaque(deep_upper, deep_lower, width, reinterpret_cast<std::uint16_t*>(scratch), deep_half);
}

}  // namespace

class HalfCopy::Reader final : public PixelReader {
 public:
  explicit Reader(const HalfCopy& copy) : copy_(copy) {}

  PixelView read(const Region& region) override {
    const StageTimer timer(Stage::read);
    const Pieces parts(whole(copy_.shape_.size), copy_.part_);
    const Region part = parts[parts.index_at(region.x, region.y)];
    if (std::exchange(open_, part) != part)
      file_.emplace(copy_.path_at(part.x, part.y), O_RDONLY, copy_.name_);
    const int pixel_bytes = copy_.shape_.pixel_bytes();
    // Whole rows lie together, and take one call.
    const std::size_t stride = part.width * pixel_bytes;
    pixels_.resize((region.height - 1) * stride + region.width * pixel_bytes);
    file_->read_at((region.y - part.y) * stride + (region.x - part.x) * pixel_bytes, pixels_);
    return {pixels_.data(), stride};
  }

 private:
  const HalfCopy& copy_;
  Region open_;
  std::optional<File> file_;
  Bytes pixels_;
};

HalfCopy::HalfCopy(const ImageShape& format, PixelSize original, PixelSize block, Path folder, Path name)
    : shape_(format),
      part_{block.width / 2, block.height / 2},
      folder_(std::move(folder)),
      name_(std::move(name)) {
  WHORL_CHECK((block.width | block.height) % 2, ==, 0);
  shape_.size = {ceil_div(original.width, 2), ceil_div(original.height, 2)};
  // A read must stay within a file, and should stay within the cache.
  shape_.chunk = {part_.width, 4};
  while (part_.height % shape_.chunk.height != 0) --shape_.chunk.height;
}

Path HalfCopy::path_at(std::int64_t x, std::int64_t y) const {
  return folder_ / fmt::format("{}_{}", x, y);
}

std::size_t HalfCopy::bytes_of_half(const Region& block) const {
  return ceil_div(block.width, 2) * ceil_div(block.height, 2) * shape_.pixel_bytes();
}

// A file is its rows, then their CRC-32, which is joined with the mark.
HalfCopy::Part::Part(const HalfCopy& copy, const Region& block)
    : shape_(copy.shape_),
      width_(block.width),
      file_(copy.path_at(block.x / 2, block.y / 2), O_WRONLY | O_CREAT | O_TRUNC, copy.name_),
      scratch_((block.width + 1) * shape_.pixel_bytes() + 16) {}

void HalfCopy::Part::add(PixelView pixels, std::int64_t rows) {
  const StageTimer timer(Stage::filter);
  constexpr std::int64_t rows_in_a_write = 16;
  const std::size_t stride = ceil_div(width_, 2) * shape_.pixel_bytes();
  half_.resize(rows_in_a_write * stride + scratch_.size());
  for (std::int64_t y = 0; y < rows;) {
    std::size_t size = 0;
    for (; y < rows && size < rows_in_a_write * stride; y += 2, size += stride)
      halve_rows(shape_, pixels.row(y), pixels.row(std::min(y + 1, rows - 1)), width_, scratch_.data(),
                 &half_[size]);
    file_.write(ByteView(half_).first(size));
    crc_ = crc32_of(ByteView(half_).first(size), crc_);
  }
}

void HalfCopy::Part::finish(std::uint32_t mark) {
  file_.write(bytes_of(std::vector{crc_ ^ mark}));
  file_.close();
}

bool HalfCopy::holds(const Region& block, std::uint32_t mark) const {
  const Path path = path_at(block.x / 2, block.y / 2);
  const std::size_t size = bytes_of_half(block);
  std::error_code missing;
  if (std::filesystem::file_size(path, missing) != size + sizeof mark) return false;
  const Bytes contents = read_file(path, size + sizeof mark);
  mark ^= crc32_of(ByteView(contents).first(size));
  return std::memcmp(&contents[size], &mark, sizeof mark) == 0;
}

std::unique_ptr<PixelReader> HalfCopy::open_reader() const {
  return std::make_unique<Reader>(*this);
}

}  // namespace whorl
