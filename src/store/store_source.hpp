#pragma once

#include "store/store.hpp"

namespace whorl {

/// A finished store's pixels, read from the shards themselves. Every chunk is checked as it is read.
/// `require_finished` finds missing shards sooner.
class StoreSource final : public PixelSource {
 public:
  /// The shards that `gaps` marks are a plain grey.
  explicit StoreSource(const Store& store, Content content = Content::image, std::vector<bool> gaps = {});

  [[nodiscard]] const ImageShape& shape() const override { return pixels_->shape(); }
  [[nodiscard]] std::unique_ptr<PixelReader> open_reader() const override { return pixels_->open_reader(); }

  /// Of a store that has shared panes: those, one below the other.
  static std::shared_ptr<const PixelSource> atlas_of(const Store& store);

 private:
  std::shared_ptr<const PixelSource> pixels_;
};

}  // namespace whorl
