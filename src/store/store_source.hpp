#pragma once

#include "store/store.hpp"

namespace whorl {

/// A finished store's pixels, read from the shards themselves. Every chunk is checked as it is read.
class StoreSource final : public PixelSource {
 public:
  explicit StoreSource(Store store);

  [[nodiscard]] const ImageShape& shape() const override { return store_.manifest.shape; }
  [[nodiscard]] std::unique_ptr<PixelReader> open_reader() const override;

 private:
  Store store_;
};

}  // namespace whorl
