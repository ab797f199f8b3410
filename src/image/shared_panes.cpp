#include "image/shared_panes.hpp"

#include <mutex>
#include <utility>

namespace whorl {
namespace {

class Atlas final : public PixelSource {
 public:
  Atlas(std::shared_ptr<const PixelSource> image, std::shared_ptr<const SharedPanes> panes)
      : image_(std::move(image)),
        panes_(std::move(panes)),
        shape_(atlas_shape(image_->shape(), panes_->pane, std::ssize(panes_->levels.front().examples))) {}

  [[nodiscard]] const ImageShape& shape() const override { return shape_; }
  [[nodiscard]] std::unique_ptr<PixelReader> open_reader() const override {
    return std::make_unique<Reader>(*this);
  }

 private:
  class Reader final : public PixelReader {
   public:
    explicit Reader(const Atlas& atlas) : atlas_(atlas), image_(atlas.image_->open_reader()) {}

    PixelView read(const Region& region) override {
      const auto [width, height] = atlas_.panes_->pane;
      const auto [column, row] = atlas_.panes_->levels.front().examples.at(region.y / height).value();
      return copy_region(
          *image_, atlas_.image_->shape(),
          {column * width + region.x, row * height + region.y % height, region.width, region.height},
          pixels_);
    }

   private:
    const Atlas& atlas_;
    std::unique_ptr<PixelReader> image_;
    Bytes pixels_;
  };

  std::shared_ptr<const PixelSource> image_;
  std::shared_ptr<const SharedPanes> panes_;
  ImageShape shape_;
};

class ImageOfPanes final : public PixelSource {
 public:
  ImageOfPanes(std::shared_ptr<const PixelSource> atlas, std::shared_ptr<const SharedPanes> panes,
               const ImageShape& shape)
      : atlas_(std::move(atlas)),
        panes_(std::move(panes)),
        shape_(shape),
        kept_(panes_->levels.front().examples.size()) {}

  [[nodiscard]] const ImageShape& shape() const override { return shape_; }
  [[nodiscard]] std::unique_ptr<PixelReader> open_reader() const override {
    return std::make_unique<Reader>(*this);
  }

 private:
  struct Kept {
    std::mutex mutex;
    Bytes pixels;
  };

  class Reader final : public PixelReader {
   public:
    explicit Reader(const ImageOfPanes& image) : image_(image), atlas_(image.atlas_->open_reader()) {}

    PixelView read(const Region& region) override {
      const PixelSize pane = image_.panes_->pane;
      const int pixel_bytes = image_.shape_.pixel_bytes();
      const std::size_t stride = region.width * pixel_bytes;
      pixels_.resize(stride * region.height);
      const Pieces parts(region, pane);
      for (std::int64_t index = 0; index < parts.count(); ++index) {
        const Region part = parts[index];
        const PixelView from =
            pane_of(image_.panes_->kinds_in_row(0, {part.x / pane.width, part.y / pane.height}, 1).front())
                .from(part.x % pane.width, part.y % pane.height, pixel_bytes);
        for (std::int64_t y = 0; y < part.height; ++y)
          std::copy_n(from.row(y), part.width * pixel_bytes,
                      &pixels_[(part.y - region.y + y) * stride + (part.x - region.x) * pixel_bytes]);
      }
      return {pixels_.data(), stride};
    }

   private:
    PixelView pane_of(int kind) {
      const auto [width, height] = image_.panes_->pane;
      Kept& kept = image_.kept_.at(kind);
      const std::lock_guard lock(kept.mutex);
      if (kept.pixels.empty()) {
        Bytes pixels;
        copy_region(*atlas_, image_.atlas_->shape(), {0, kind * height, width, height}, pixels);
        kept.pixels = std::move(pixels);
      }
      return {kept.pixels.data(), static_cast<std::size_t>(width * image_.shape_.pixel_bytes())};
    }

    const ImageOfPanes& image_;
    std::unique_ptr<PixelReader> atlas_;
    Bytes pixels_;
  };

  std::shared_ptr<const PixelSource> atlas_;
  std::shared_ptr<const SharedPanes> panes_;
  ImageShape shape_;
  mutable std::vector<Kept> kept_;
};

}  // namespace

PixelSize SharedPanes::size_of(int level) const {
  const auto factor = static_cast<std::int64_t>(power(side, level));
  return {ceil_div(image.width, factor), ceil_div(image.height, factor)};
}

PixelSize SharedPanes::panes_in(int level) const {
  return {ceil_div(size_of(level).width, pane.width), ceil_div(size_of(level).height, pane.height)};
}

std::vector<int> SharedPanes::kinds_in_row(int level, Place pane, std::int64_t count) const {
  const std::int64_t first = levels.at(level).first[0] + pane[0];
  const std::int64_t row = levels[level].first[1] + pane[1];
  auto span = static_cast<std::int64_t>(power(side, static_cast<int>(levels.size()) - 1 - level));
  std::vector<int> kinds;
  for (std::int64_t column = first / span; column <= (first + count - 1) / span; ++column)
    kinds.push_back(top.at(row / span * top_columns + column));
  for (auto above = levels.rbegin(); span > 1; ++above) {
    const std::vector<int> wholes = std::exchange(kinds, {});
    const std::int64_t first_whole = first / span;
    span /= side;
    const std::int64_t part_row = row / span % side;
    for (std::int64_t column = first / span, last = (first + count - 1) / span; column <= last; ++column)
      kinds.push_back(above->parts.at(
          (std::int64_t{wholes[column / side - first_whole]} * side + part_row) * side + column % side));
  }
  return kinds;
}

ImageShape atlas_shape(ImageShape image, PixelSize pane, std::int64_t kinds) {
  image.size = {pane.width, pane.height * kinds};
  image.chunk = pane;
  return image;
}

std::unique_ptr<PixelSource> make_atlas(std::shared_ptr<const PixelSource> image,
                                        std::shared_ptr<const SharedPanes> panes) {
  return std::make_unique<Atlas>(std::move(image), std::move(panes));
}

std::unique_ptr<PixelSource> from_atlas(std::shared_ptr<const PixelSource> atlas,
                                        std::shared_ptr<const SharedPanes> panes, const ImageShape& image) {
  return std::make_unique<ImageOfPanes>(std::move(atlas), std::move(panes), image);
}

}  // namespace whorl
