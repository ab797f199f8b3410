#include "image/mapped_source.hpp"

#include <span>
#include <utility>

#include "image/colour.hpp"

namespace whorl {
namespace {

template <typename Sample>
class ReducedReader final : public PixelReader {
 public:
  ReducedReader(const PixelSource& fine, int factor, PixelFilter filter)
      : fine_shape_(fine.shape()), fine_(fine.open_reader()), factor_(factor) {
    const auto before = [&](int sample) {
      return filter.share_before(static_cast<double>(sample) / factor - 1.5);
    };
    for (int sample = 0; sample < 3 * factor; ++sample) {
      if (const auto weight = static_cast<float>(before(sample + 1) - before(sample)); weight != 0)
        taps_.emplace_back(sample, weight);
    }
  }

  PixelView read(const Region& region) override {
    const int channels = fine_shape_.channels;
    const std::size_t stride = region.width * channels;
    pixels_.resize(stride * region.height);
    const Pieces pieces(region, {2048 / factor_, region.bottom()});
    for (std::int64_t index = 0; index < pieces.count(); ++index) {
      Sample* target = &pixels_[(pieces[index].x - region.x) * channels];
      channels == 3 ? reduce<3>(pieces[index], target, stride) : reduce<4>(pieces[index], target, stride);
    }
    return {bytes_of(pixels_).data(), stride * sizeof(Sample)};
  }

 private:
  /// Each tap goes along a whole row, so that no sum waits for another.
  void add_up(const ColourLanes* source, std::int64_t per_tap, std::int64_t per_sum,
              std::span<ColourLanes> sums) const {
    std::ranges::fill(sums, ColourLanes{});
    for (const std::pair<int, float>& tap : taps_) {
      const float weight = tap.second;
      const ColourLanes* next = source + tap.first * per_tap;
#pragma GCC unroll 4
      for (ColourLanes& sum : sums) sum += *std::exchange(next, next + per_sum) * weight;
    }
  }

  template <int channels>
  void reduce(const Region& piece, Sample* target, std::size_t stride) {
    const Region source{piece.x * factor_, piece.y * factor_, (piece.width + 2) * factor_,
                        (piece.height + 2) * factor_};
    const auto* next =
        reinterpret_cast<const Sample*>(copy_region(*fine_, fine_shape_, source, samples_).data);
    rows_.resize(source.height * piece.width);
    std::vector<ColourLanes> line(source.width);
    for (std::int64_t row = 0; row < source.height; ++row) {
      for (ColourLanes& sample : line)
        sample = std::bit_cast<ColourLanes>(load_pixel(std::exchange(next, next + channels), channels));
      add_up(line.data(), 1, factor_, std::span(rows_).subspan(row * piece.width, piece.width));
      // This was the last fine row of a pixel, and the others are still in the cache.
      const std::int64_t y = row / factor_ - 2;
      if (y < 0 || row % factor_ != factor_ - 1) continue;
      add_up(&rows_[y * factor_ * piece.width], piece.width, 1, std::span(line).first(piece.width));
      for (std::int64_t x = 0; x < piece.width; ++x)
        store_pixel(std::bit_cast<Rgba>(line[x]), target + y * stride + x * channels, channels);
    }
  }

  ImageShape fine_shape_;
  std::unique_ptr<PixelReader> fine_;
  int factor_;
  /// For the samples of a pixel and its two neighbours, with their weights.
  std::vector<std::pair<int, float>> taps_;
  Bytes samples_;
  /// The fine rows, filtered across.
  std::vector<ColourLanes> rows_;
  std::vector<Sample> pixels_;
};

class ReducedSource final : public PixelSource {
 public:
  ReducedSource(std::shared_ptr<const PixelSource> fine, const ImageShape& shape, int factor,
                PixelFilter filter)
      : fine_(std::move(fine)), shape_(shape), factor_(factor), filter_(filter) {}

  [[nodiscard]] const ImageShape& shape() const override { return shape_; }
  [[nodiscard]] std::unique_ptr<PixelReader> open_reader() const override {
    if (shape_.bits == 16) return std::make_unique<ReducedReader<std::uint16_t>>(*fine_, factor_, filter_);
    return std::make_unique<ReducedReader<std::uint8_t>>(*fine_, factor_, filter_);
  }

 private:
  std::shared_ptr<const PixelSource> fine_;
  ImageShape shape_;
  int factor_;
  PixelFilter filter_;
};

}  // namespace

std::unique_ptr<PixelSource> make_reduced_source(std::shared_ptr<const PixelSource> fine,
                                                 const ImageShape& shape, int factor, PixelFilter filter) {
  return std::make_unique<ReducedSource>(std::move(fine), shape, factor, filter);
}

}  // namespace whorl
