#include "patterns/rotation/paint/mosaic/mosaic.hpp"

#include <array>
#include <cmath>

#include "base/profile.hpp"
#include "image/area_filter.hpp"
#include "patterns/rotation/paint/stacks/layout_resolver.hpp"

namespace whorl::rotation {
namespace {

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

  /// By entry. An entry and the one a block further on sum to one.
  [[nodiscard]] std::vector<Taps> taps(int samples) const {
    std::vector<Taps> all(entries());
    for (int entry = 0; entry < entries(); ++entry) {
      const auto before = [&](int sample) {
        return filter_.share_before(axis_.block_px() * sample / samples - (entry - lead_) * step_px());
      };
      for (int sample = 0; sample < samples; ++sample) {
        const auto weight = static_cast<float>(before(sample + 1) - before(sample));
        if (all[entry].weights.empty()) all[entry].first = sample;
        if (weight != 0) all[entry].weights.push_back(weight);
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
    const std::int64_t skipped = position_of(first_pixel) / steps_ - 1;
    Places result{axis_.first_block + skipped, 0, std::vector<std::array<int, 2>>(count)};
    for (std::int64_t pixel = 0; pixel < count; ++pixel) {
      const auto position = static_cast<int>(position_of(first_pixel + pixel) - skipped * steps_);
      result.pixels[pixel] = {position / steps_, position % steps_};
    }
    result.last_block = result.first_block + result.pixels.back()[0];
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

std::vector<std::uint64_t> make_stamps(const BlockPictures& pictures, const StampAxis& across,
                                       const StampAxis& down) {
  const StageTimer timer(Stage::prepare);
  const int side = pictures.side;
  const std::vector<Taps> columns = across.taps(side);
  const std::vector<Taps> rows = down.taps(side);
  const auto channel = [](float value) { return std::uint64_t{quantised(value, 255 * 256)}; };
  std::vector<Rgba> turned(static_cast<std::size_t>(side) * side);
  std::vector<std::uint64_t> stamps;
  for (std::size_t layout = 0; layout < pictures.count(); ++layout) {
    // It is filtered across first, as the order decides how floats round.
    for (int at = 0; at < side * side; ++at) turned[at] = pictures.row(layout, at % side)[at / side];
    const std::vector<Rgba> stamp = filtered_window(turned, whole({side, side}), rows, columns);
    for (std::size_t at = 0; at < stamp.size(); ++at) {
      const Rgba& entry = stamp[at % columns.size() * rows.size() + at / columns.size()];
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
               const BlockPictures& pictures)
      : Painter(device, artwork.shape),
        level_(level),
        across_(axes.x, artwork.filter(), steps_per_pixel(axes, artwork.filter(), pictures.count())),
        down_(axes.y, artwork.filter(), steps_per_pixel(axes, artwork.filter(), pictures.count())),
        program_(device.build(
            {"device/vectors.cl", "device/pixels.cl", "patterns/rotation/paint/stacks/shared.h",
             "patterns/rotation/paint/mosaic/shared.h", "patterns/rotation/paint/stacks/resolve.cl",
             "patterns/rotation/paint/mosaic/stamp.cl"},
            {{"CHANNELS", artwork.shape.channels}, {"BITS", artwork.shape.bits}})),
        resolver_(device, program_, artwork, pictures.of_layout),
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
  const int level = lowest_level_as_wide_as(artwork.filter().width(), artwork);
  return std::make_unique<StampPainter>(artwork, device, level,
                                        axes_of(artwork.view, artwork.rules.side(), level),
                                        block_pictures(device.context(), artwork, level));
}

}  // namespace whorl::rotation
