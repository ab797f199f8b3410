#include "image/reduced_panes.hpp"

#include <map>
#include <utility>

#include "base/pipeline.hpp"
#include "image/memory_source.hpp"

namespace whorl {
namespace {

/// One row of a reduced pane, from `side` rows of a square of panes.
template <typename Sample>
void reduce_row(const std::vector<Bytes>& square, int side, const ImageShape& shape, std::int64_t y,
                Sample* target) {
  const auto [width, height] = shape.chunk;
  const int channels = shape.channels;
  std::vector<float> sums(side * width * channels);
  for (std::int64_t row = y * side; row < (y + 1) * side; ++row) {
    for (int part = 0; part < side; ++part) {
      const Sample* from = reinterpret_cast<const Sample*>(square[row / height * side + part].data()) +
                           row % height * width * channels;
      float* to = &sums[part * width * channels];
      if (!shape.has_alpha()) std::transform(to, to + width * channels, from, to, std::plus());
      for (std::int64_t at = 0; shape.has_alpha() && at < width * 4; ++at)
        to[at] += static_cast<float>(from[at]) * (at % 4 == 3 ? 1.0F : from[at | 3]);
    }
  }
  const auto count = static_cast<float>(side * side);
  for (const float* from = sums.data(); from != sums.data() + sums.size();
       from += std::ptrdiff_t{side} * channels) {
    const auto sum_of = [&](int channel) {
      return from[channel] + from[channel + channels] + (side > 2 ? from[channel + 2 * channels] : 0);
    };
    const float share = 1 / (shape.has_alpha() ? std::max(sum_of(3), 1.0F) : count);
    for (int channel = 0; channel < channels; ++channel)
      *target++ = quantised(sum_of(channel), channel == 3 ? 1 / count : share);
  }
}

void add_examples(SharedPanes::Level& level, std::size_t kinds) {
  for (std::size_t kind = 0; kind < kinds; ++kind)
    level.examples.emplace_back(SharedPanes::Place{0, static_cast<std::int64_t>(kind)});
}

}  // namespace

ReducedPanes::ReducedPanes(const Context& context, const SharedPanes& image,
                           std::shared_ptr<const PixelSource> atlas)
    : context_(context), panes_{image.image, image.pane, image.side, {{}}, {}, 1}, atlas_(std::move(atlas)) {
  const int side = image.side;
  add_examples(panes_.levels[0], image.levels[0].examples.size());
  PixelSize count = image.panes_in(0);
  std::vector<int> kinds;
  for (std::int64_t row = 0; row < count.height; ++row) {
    for (const int kind : image.kinds_in_row(0, {0, row}, count.width)) kinds.push_back(kind);
  }
  while (count.area() > 1) {
    const PixelSize finer = std::exchange(count, panes_.panes_in(static_cast<int>(panes_.levels.size())));
    const std::vector<int> parts = std::exchange(kinds, {});
    SharedPanes::Level& level = panes_.levels.emplace_back();
    std::map<std::vector<int>, int> known;
    std::vector<int> square(std::size_t{1} * side * side);
    for (std::int64_t at = 0; at < count.area(); ++at) {
      context.throw_if_stopped();
      // Past the image's edge, the last pane stands in.
      for (int part = 0; part < side * side; ++part)
        square[part] = parts[std::min(at / count.width * side + part / side, finer.height - 1) * finer.width +
                             std::min(at % count.width * side + part % side, finer.width - 1)];
      const auto [entry, is_new] = known.try_emplace(square, known.size());
      if (is_new) level.parts.insert(level.parts.end(), square.begin(), square.end());
      kinds.push_back(entry->second);
    }
    add_examples(level, known.size());
  }
  panes_.top = kinds;
}

std::shared_ptr<const PixelSource> ReducedPanes::atlas_of(int level) {
  for (; level_ < level; ++level_) {
    const SharedPanes::Level& next = panes_.levels.at(level_ + 1);
    const ImageShape shape = atlas_shape(atlas_->shape(), panes_.pane, std::ssize(next.examples));
    const std::size_t stride = shape.chunk.width * shape.pixel_bytes();
    const auto pixels = std::make_shared<Bytes>(stride * shape.size.height);
    run_in_parallel(context_, std::ssize(next.examples), [&](int /*thread*/, std::int64_t kind) {
      const auto reader = atlas_->open_reader();
      std::vector<Bytes> square(std::size_t{1} * panes_.side * panes_.side);
      for (std::size_t part = 0; part < square.size(); ++part)
        copy_region(*reader, atlas_->shape(),
                    {0, next.parts[kind * square.size() + part] * shape.chunk.height, shape.chunk.width,
                     shape.chunk.height},
                    square[part]);
      for (std::int64_t y = 0; y < shape.chunk.height; ++y) {
        std::uint8_t* row = &(*pixels)[(kind * shape.chunk.height + y) * stride];
        shape.bits == 8 ? reduce_row(square, panes_.side, shape, y, row)
                        : reduce_row(square, panes_.side, shape, y, reinterpret_cast<std::uint16_t*>(row));
      }
    });
    atlas_ = std::make_shared<MemorySource>(PixelView{pixels->data(), stride}, shape, shape.size, pixels);
  }
  return atlas_;
}

}  // namespace whorl
