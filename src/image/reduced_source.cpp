#include "image/mapped_source.hpp"

#include "image/area_filter.hpp"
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
      taps_.weights.push_back(static_cast<float>(before(sample + 1) - before(sample)));
    }
  }

  PixelView read(const Region& region) override {
    const int channels = fine_shape_.channels;
    const std::size_t stride = region.width * channels;
    pixels_.resize(stride * region.height);
    const Pieces pieces(region, {2048 / factor_, region.bottom()});
    for (std::int64_t index = 0; index < pieces.count(); ++index) {
      reduce(pieces[index], &pixels_[(pieces[index].x - region.x) * channels], stride);
    }
    return {bytes_of(pixels_).data(), stride * sizeof(Sample)};
  }

 private:
  void reduce(const Region& piece, Sample* target, std::size_t stride) {
    const int channels = fine_shape_.channels;
    const std::vector<Rgba> rows = filtered_rows(piece);
    for (std::int64_t y = 0; y < piece.height; ++y) {
      for (std::int64_t x = 0; x < piece.width; ++x) {
        store_pixel(taps_.applied_to(&rows[y * factor_ * piece.width + x], piece.width),
                    target + y * stride + x * channels, channels);
      }
    }
  }

  /// All fine rows that the piece needs, filtered across.
  std::vector<Rgba> filtered_rows(const Region& piece) {
    const int channels = fine_shape_.channels;
    const Region source{piece.x * factor_, piece.y * factor_, (piece.width + 2) * factor_,
                        (piece.height + 2) * factor_};
    Bytes samples;
    const auto* next =
        reinterpret_cast<const Sample*>(copy_region(*fine_, fine_shape_, source, samples).data);
    std::vector<Rgba> rows(source.height * piece.width);
    std::vector<Rgba> row(source.width);
    for (std::int64_t y = 0; y < source.height; ++y) {
      for (Rgba& sample : row) {
        sample = load_pixel(next, channels);
        next += channels;
      }
      for (std::int64_t x = 0; x < piece.width; ++x)
        rows[y * piece.width + x] = taps_.applied_to(&row[x * factor_]);
    }
    return rows;
  }

  ImageShape fine_shape_;
  std::unique_ptr<PixelReader> fine_;
  int factor_;
  /// For the samples of a pixel and its two neighbours.
  Taps taps_;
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
