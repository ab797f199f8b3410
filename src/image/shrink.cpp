#include "image/shrink.hpp"

#include <cmath>
#include <deque>
#include <utility>

#include "base/pipeline.hpp"
#include "base/profile.hpp"
#include "image/area_filter.hpp"
#include "image/colour.hpp"
#include "image/spill.hpp"

namespace whorl {
namespace {

/// The boxes along one axis.
struct Boxes {
  std::int64_t start = 0;
  std::int64_t end = 0;
  double side = 1;

  [[nodiscard]] double edge(std::int64_t box) const {
    return std::min(static_cast<double>(start) + static_cast<double>(box) * side, static_cast<double>(end));
  }
  [[nodiscard]] Box operator[](std::int64_t box) const { return {edge(box), edge(box + 1)}; }
};

/// Sums are premultiplied, in the samples' own units.
template <typename Sample, int channels>
[[gnu::always_inline]] inline void add_samples(const Sample* __restrict row, std::int64_t pixels,
                                               float weight, float* __restrict sums) {
  for (std::int64_t at = 0; at < pixels * channels; at += channels) {
    constexpr float unit = 1.0F / std::numeric_limits<Sample>::max();
    const float share = channels == 4 ? weight * unit * static_cast<float>(row[at + 3]) : weight;
    for (int channel = 0; channel < channels; ++channel)
      sums[at + channel] += static_cast<float>(row[at + channel]) * (channel == 3 ? weight : share);
  }
}

[[gnu::target_clones("avx2", "default")]] void add_row(const ImageShape& shape, const std::uint8_t* row,
                                                       std::int64_t pixels, float weight, float* sums) {
  const auto* deep = reinterpret_cast<const std::uint16_t*>(row);
  if (shape.bits == 16 && shape.has_alpha()) return add_samples<std::uint16_t, 4>(deep, pixels, weight, sums);
  if (shape.bits == 16) return add_samples<std::uint16_t, 1>(deep, pixels * shape.channels, weight, sums);
  if (shape.has_alpha()) return add_samples<std::uint8_t, 4>(row, pixels, weight, sums);
  add_samples<std::uint8_t, 1>(row, pixels * shape.channels, weight, sums);
}

/// One thread's way from a source to the chunks of its copy.
class Shrinker {
 public:
  Shrinker(const PixelSource& source, const Reduction& reduction)
      : shape_(source.shape()),
        across_{reduction.crop.x, reduction.crop.right(), reduction.box_width},
        down_{reduction.crop.y, reduction.crop.bottom(), reduction.box_height},
        reader_(source.open_reader()),
        deflater_(Compression::fast) {}

  ByteView encode(const Context& context, const Region& chunk) {
    sums_.assign(chunk.area(), {});
    const std::int64_t x = across_[chunk.x].first_pixel();
    const std::int64_t y = down_[chunk.y].first_pixel();
    const Pieces pieces(
        {x, y, across_[chunk.right() - 1].pixel_after() - x, down_[chunk.bottom() - 1].pixel_after() - y},
        shape_.chunk);
    for (std::int64_t index = 0; index < pieces.count(); ++index) {
      context.throw_if_stopped();
      add_piece(chunk, pieces[index], reader_->read(pieces[index]));
    }
    pixels_.resize(chunk.area() * shape_.pixel_bytes());
    shape_.bits == 16 ? store_sums<std::uint16_t>() : store_sums<std::uint8_t>();
    return deflater_.encode(pixels_);
  }

 private:
  struct Tap {
    int box;
    int sample;
    float weight;
  };

  void add_piece(const Region& chunk, const Region& piece, PixelView view) {
    const StageTimer timer(Stage::filter);
    taps_.clear();
    for (std::int64_t box = chunk.x; box < chunk.right() && across_[box].first_pixel() < piece.right();
         ++box) {
      const std::int64_t end = std::min(across_[box].pixel_after(), piece.right());
      for (std::int64_t x = std::max(across_[box].first_pixel(), piece.x); x < end; ++x) {
        taps_.push_back({static_cast<int>(box - chunk.x), static_cast<int>(x - piece.x) * shape_.channels,
                         across_[box].weight(x)});
      }
    }
    for (std::int64_t box = chunk.y; box < chunk.bottom(); ++box) {
      const std::int64_t top = std::max(down_[box].first_pixel(), piece.y);
      const std::int64_t bottom = std::min(down_[box].pixel_after(), piece.bottom());
      if (top >= bottom) continue;
      // One more, so that RGB too is read four at a time.
      columns_.assign(piece.width * shape_.channels + 1, 0);
      for (std::int64_t y = top; y < bottom; ++y)
        add_row(shape_, view.row(y - piece.y), piece.width, down_[box].weight(y), columns_.data());
      Rgba* sums = &sums_[(box - chunk.y) * chunk.width];
      for (const Tap& tap : taps_) {
        const float* column = &columns_[tap.sample];
        sums[tap.box] += Rgba{column[0], column[1], column[2], column[3]} * tap.weight;
      }
    }
  }

  template <typename Sample>
  void store_sums() {
    const StageTimer timer(Stage::filter);
    constexpr float full = std::numeric_limits<Sample>::max();
    auto* __restrict target = reinterpret_cast<Sample*>(pixels_.data());
    if (shape_.has_alpha()) {
      for (const Rgba& sum : sums_) store_pixel(sum * (1 / full), std::exchange(target, target + 4), 4);
      return;
    }
    for (const Rgba& sum : sums_) {
      for (const float value : {sum.red, sum.green, sum.blue})
        *target++ = quantised(std::min(value, full), 1);
      if (shape_.is_cmyk) *target++ = quantised(std::min(sum.alpha, full), 1);
    }
  }

  ImageShape shape_;
  Boxes across_;
  Boxes down_;
  std::unique_ptr<PixelReader> reader_;
  Deflater deflater_;
  std::vector<Tap> taps_;
  std::vector<float> columns_;
  std::vector<Rgba> sums_;
  Bytes pixels_;
};

}  // namespace

Reduction Reduction::to_size(const Region& crop, PixelSize size) {
  return {crop, size, static_cast<double>(crop.width) / static_cast<double>(size.width),
          static_cast<double>(crop.height) / static_cast<double>(size.height)};
}

std::unique_ptr<PixelSource> shrink(const PixelSource& source, const Reduction& reduction,
                                    const Path& neighbour, Progress& progress, Ranks& ranks) {
  ImageShape shape = source.shape();
  shape.size = reduction.size;
  // Wide, so that few of the source's chunks are read twice; flat, so that all threads have work.
  shape.chunk = {ceil_div(shape.size.width, ceil_div(shape.size.width, 32768)),
                 std::clamp<std::int64_t>(std::llround(512 / reduction.box_height), 1, 16)};
  const Pieces chunks(whole(shape.size), shape.chunk);
  const Context context = affordable(progress.context(), chunks.count(),
                                     shape.chunk.area() * (sizeof(Rgba) + 4 * shape.pixel_bytes()));
  std::deque<Shrinker> shrinkers;
  for (int thread = 0; thread < context.threads; ++thread) shrinkers.emplace_back(source, reduction);
  auto copy = std::make_unique<Spill>(ranks.forgetful(), shape, neighbour);
  const double box_area = static_cast<double>(reduction.crop.area()) / static_cast<double>(shape.size.area());
  run_pipeline(
      context, ranks.forgetful(), chunks.count(),
      [&](int thread, std::int64_t chunk, Packet& packet) {
        const ByteView deflated = shrinkers[thread].encode(context, chunks[chunk]);
        packet.resize(1);
        packet.blocks[0].assign(deflated.begin(), deflated.end());
      },
      [&](std::int64_t chunk, const Packet& packet) {
        copy->add(packet.parcel(0));
        progress.advance(static_cast<double>(chunks[chunk].area()) * box_area);
      });
  copy->finish();
  return copy;
}

}  // namespace whorl
