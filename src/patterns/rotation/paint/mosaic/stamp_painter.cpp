#include "patterns/rotation/paint/mosaic/mosaic.hpp"

#include <array>
#include <cmath>

#include "base/profile.hpp"
#include "patterns/rotation/paint/mosaic/block_pictures.hpp"
#include "patterns/rotation/paint/stacks/kernel_types.hpp"
#include "patterns/rotation/paint/stacks/layout_resolver.hpp"

namespace whorl::rotation {
namespace {

/// The lowest level whose blocks are as wide as the filter.
int level_for(const RotationArtwork& artwork) {
  double block_px = artwork.pixels_per_unit() / columns_per_unit(artwork.view.method);
  int level = 0;
  for (; block_px < artwork.filter().width(); ++level) block_px *= artwork.rules.side();
  return level;
}

/// How a stamp's entries along one axis weigh a block's samples.
class StampAxis {
 public:
  StampAxis(const Axis& axis, PixelFilter filter, int steps_per_pixel) : axis_(axis), filter_(filter) {
    // An even count puts the pixels of aligned images exactly on entries.
    steps_ = 2 * static_cast<int>(std::ceil(axis.block_px() * steps_per_pixel / 2 - 1e-9));
    lead_ = std::min(static_cast<int>(std::ceil(filter.width() / 2 / step_px() - 1e-9)), steps_ / 2);
  }

  [[nodiscard]] int steps() const { return steps_; }
  [[nodiscard]] int entries() const { return steps_ + 2 * lead_ + 1; }

  /// By entry, then sample. An entry and the one a block further on sum to one.
  [[nodiscard]] std::vector<float> weights(int samples) const {
    std::vector<float> all;
    for (int entry = 0; entry < entries(); ++entry) {
      const auto before = [&](int sample) {
        return filter_.share_before(axis_.block_px() * sample / samples - (entry - lead_) * step_px());
      };
      for (int sample = 0; sample < samples; ++sample) {
        all.push_back(static_cast<float>(before(sample + 1) - before(sample)));
      }
    }
    return all;
  }

  struct Places {
    std::int64_t first_block = 0;
    std::int64_t last_block = 0;
    /// For each pixel its later block, counted from `first_block`, and its entry.
    std::vector<std::array<int, 2>> pixels;
  };

  [[nodiscard]] Places places(std::int64_t first_pixel, std::int64_t count) const {
    Places result;
    result.pixels.resize(count);
    const std::int64_t skipped = position_of(first_pixel) / steps_ - 1;
    int block = 1;
    std::int64_t block_start = (skipped + 1) * steps_;
    for (std::int64_t pixel = 0; pixel < count; ++pixel) {
      const std::int64_t position = position_of(first_pixel + pixel);
      for (; position >= block_start + steps_; block_start += steps_) ++block;
      result.pixels[pixel] = {block, static_cast<int>(position - block_start)};
    }
    result.first_block = axis_.first_block + skipped;
    result.last_block = result.first_block + block;
    return result;
  }

 private:
  [[nodiscard]] double step_px() const { return axis_.block_px() / steps_; }
  [[nodiscard]] std::int64_t position_of(std::int64_t pixel) const {
    return (axis_.middle_of(pixel, 2 * steps_) + 1) / 2 + lead_;
  }

  Axis axis_;
  PixelFilter filter_;
  int steps_;
  /// The entries before the one for a pixel on the block's first edge.
  int lead_;
};

/// Filters `count` lines of `length` samples into one line for each entry.
void filter_lines(const Rgba* lines, int count, int length, const std::vector<float>& weights,
                  Rgba* entries) {
  for (std::size_t at = 0; at < weights.size(); entries += length) {
    std::fill_n(entries, length, Rgba{});
    for (int line = 0; line < count; ++line, ++at) {
      if (weights[at] == 0) continue;
      const Rgba* source = lines + static_cast<std::ptrdiff_t>(line) * length;
      for (int i = 0; i < length; ++i) entries[i] += source[i] * weights[at];
    }
  }
}

std::vector<std::uint64_t> make_stamps(const BlockPictures& pictures, const StampAxis& across,
                                       const StampAxis& down) {
  const StageTimer timer(Stage::prepare);
  const int side = pictures.side;
  const std::vector<float> weights_x = across.weights(side);
  const std::vector<float> weights_y = down.weights(side);
  const std::size_t width = across.entries();
  std::vector<Rgba> turned(static_cast<std::size_t>(side) * std::max(side, across.entries()));
  std::vector<Rgba> columns(width * side);
  std::vector<Rgba> stamp(width * down.entries());
  std::vector<std::uint64_t> stamps;
  stamps.reserve(pictures.count() * stamp.size());
  for (std::size_t layout = 0; layout < pictures.count(); ++layout) {
    for (int y = 0; y < side; ++y) {
      for (int x = 0; x < side; ++x) turned[x * side + y] = pictures.row(layout, y)[x];
    }
    filter_lines(turned.data(), side, side, weights_x, columns.data());
    for (int y = 0; y < side; ++y) {
      for (std::size_t x = 0; x < width; ++x) turned[y * width + x] = columns[x * side + y];
    }
    filter_lines(turned.data(), side, across.entries(), weights_y, stamp.data());
    for (const Rgba& entry : stamp) {
      const auto channel = [](float value) { return std::uint64_t{quantised(value, 255 * 256)}; };
      stamps.push_back(channel(entry.red) | channel(entry.blue) << 16 | channel(entry.green) << 32 |
                       channel(entry.alpha) << 48);
    }
  }
  return stamps;
}

/// An even number: as fine as a table that is quick to build allows.
int steps_per_pixel(const Axes& axes, PixelFilter filter, std::size_t stamps) {
  constexpr double affordable_entries = 4e6;
  const double pixels = static_cast<double>(stamps) * (axes.x.block_px() + filter.width()) *
                        (axes.y.block_px() + filter.width());
  return 2 * std::clamp(static_cast<int>(std::sqrt(affordable_entries / pixels) / 2), 3, 12);
}

class StampPainter final : public Painter {
 public:
  StampPainter(const RotationArtwork& artwork, const Device& device, int level, const Axes& axes,
               const BlockPictures& pictures, const std::vector<LayoutId>& picture_of_layout)
      : Painter(device, artwork.shape),
        level_(level),
        across_(axes.x, artwork.filter(), steps_per_pixel(axes, artwork.filter(), pictures.count())),
        down_(axes.y, artwork.filter(), steps_per_pixel(axes, artwork.filter(), pictures.count())),
        program_(device.build(
            {"device/vectors.cl", "device/pixels.cl", "patterns/rotation/paint/stacks/shared.h",
             "patterns/rotation/paint/mosaic/shared.h", "patterns/rotation/paint/stacks/resolve.cl",
             "patterns/rotation/paint/mosaic/stamp.cl"},
            {{"CHANNELS", artwork.shape.channels}, {"BITS", artwork.shape.bits}})),
        resolver_(device, program_, artwork.rules, artwork.view.iterations, picture_of_layout),
        stamps_(device.upload(make_stamps(pictures, across_, down_))),
        size_(device.upload(std::vector<kernel::StampSize>{
            {across_.entries(), down_.entries(), across_.steps(), down_.steps()}})) {}

  void paint(Queue& queue, const Region& region, const Buffer& image) const override {
    const StampAxis::Places columns = across_.places(region.x, region.width);
    const StampAxis::Places rows = down_.places(region.y, region.height);
    const BlockRange range{{columns.first_block, rows.first_block}, {columns.last_block, rows.last_block}};
    queue.run(program_, "stamp", {ceil_div(region.width, device().tuning().segment()), region.height},
              {image, static_cast<int>(region.width), resolver_.layouts(queue, level_, range),
               static_cast<int>(range.columns()), queue.upload(columns.pixels), queue.upload(rows.pixels),
               stamps_, size_});
  }

 private:
  int level_;
  StampAxis across_;
  StampAxis down_;
  Program program_;
  LayoutResolver resolver_;
  Buffer stamps_;
  Buffer size_;
};

}  // namespace

std::unique_ptr<Painter> make_stamp_painter(const RotationArtwork& artwork, const Device& device) {
  const int level = level_for(artwork);
  BlockPictures pictures = block_pictures(device.context(), artwork, level);
  const std::vector<LayoutId> picture_of_layout = remove_duplicates(pictures);
  return std::make_unique<StampPainter>(artwork, device, level,
                                        axes_of(artwork.view, artwork.rules.side(), level), pictures,
                                        picture_of_layout);
}

}  // namespace whorl::rotation
