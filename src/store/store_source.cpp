#include "store/store_source.hpp"

#include <fmt/format.h>

#include "store/shard.hpp"
#include "store/verify.hpp"

namespace whorl {
namespace {

class StoreReader final : public PixelReader {
 public:
  StoreReader(const Store& store, Content content, const std::vector<bool>& gaps)
      : store_(store), gaps_(gaps), content_(content), shape_(store.manifest.shape_of(content)) {}

  PixelView read(const Region& region) override {
    const Pieces chunks(whole(shape_.size), shape_.chunk);
    const Region chunk = chunks[chunks.index_at(region.x, region.y)];
    if (chunk != decoded_) decode(chunk);
    const std::size_t stride = shape_.chunk.width * shape_.pixel_bytes();
    return {&pixels_[(region.y - chunk.y) * stride + (region.x - chunk.x) * shape_.pixel_bytes()], stride};
  }

  bool read_encoded(const Region& chunk, Compression compression, Bytes& encoded) override {
    const Compression stored = store_.manifest.compression;
    if (compression != stored && !(compression == Compression::fast && stored == Compression::small))
      return false;
    fetch(chunk, encoded);
    return true;
  }

 private:
  void fetch(const Region& chunk, Bytes& encoded) {
    const auto problem = problem_in([&] {
      const std::int64_t shard = store_.manifest.shards().index_at(chunk.x, chunk.y);
      if (!shard_ || shard != open_shard_) shard_.emplace(store_, shard, content_);
      open_shard_ = shard;
      shard_->read_encoded(shard_->chunks().index_at(chunk.x, chunk.y), encoded);
    });
    if (problem) fail_with_damage(store_, *problem);
  }

  void decode(const Region& chunk) {
    const bool plain = store_.manifest.compression == Compression::none;
    decoded_ = {};
    pixels_.resize(shape_.chunk_bytes());
    if (!gaps_.empty() && gaps_[store_.manifest.shards().index_at(chunk.x, chunk.y)])
      return std::fill(pixels_.begin(), pixels_.end(), 128);
    fetch(chunk, plain ? pixels_ : encoded_);
    if (plain ? pixels_.size() != shape_.chunk_bytes() : !inflate_exactly(encoded_, pixels_)) {
      fail_with_damage(store_, fmt::format("'{}' is altered: the chunk at pixel {},{} does not decode",
                                           store_.shard_path(open_shard_).string(), chunk.x, chunk.y));
    }
    decoded_ = chunk;
  }

  const Store& store_;
  const std::vector<bool>& gaps_;
  Content content_;
  ImageShape shape_;
  std::optional<ShardReader> shard_;
  std::int64_t open_shard_ = 0;
  Region decoded_;
  Bytes encoded_;
  Bytes pixels_;
};

class StoredShards final : public PixelSource {
 public:
  StoredShards(Store store, Content content, std::vector<bool> gaps = {})
      : store_(std::move(store)),
        gaps_(std::move(gaps)),
        content_(content),
        shape_(store_.manifest.shape_of(content)) {}

  [[nodiscard]] const ImageShape& shape() const override { return shape_; }
  [[nodiscard]] std::unique_ptr<PixelReader> open_reader() const override {
    return std::make_unique<StoreReader>(store_, content_, gaps_);
  }

 private:
  Store store_;
  std::vector<bool> gaps_;
  Content content_;
  ImageShape shape_;
};

}  // namespace

std::shared_ptr<const PixelSource> StoreSource::atlas_of(const Store& store) {
  return std::make_shared<StoredShards>(store, Content::image);
}

StoreSource::StoreSource(const Store& store, Content content, std::vector<bool> gaps)
    : pixels_(std::make_shared<StoredShards>(store, content, std::move(gaps))) {
  if (store.manifest.pane_kinds > 0 && content == Content::image)
    pixels_ = from_atlas(pixels_, std::make_shared<SharedPanes>(checked_panes(store)), store.manifest.shape);
}

}  // namespace whorl
