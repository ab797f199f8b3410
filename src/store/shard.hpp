#pragma once

#include <deque>
#include <functional>

#include "image/chunk_encoder.hpp"
#include "store/hdf5.hpp"
#include "store/store.hpp"

namespace whorl {

/// Makes shards from a source, keeping its threads' buffers from one to the next.
class ShardWriter {
 public:
  ShardWriter(Store store, const PixelSource& source, int threads);

  /// The shard appears whole and synced, or not at all. `between_chunks` may throw to give it up.
  void write(std::int64_t shard, const std::function<void()>& between_chunks);

 private:
  Store store_;
  std::deque<ChunkEncoder> encoders_;
};

/// Reads one shard, and refuses it if it is missing, truncated, altered or another store's.
class ShardReader {
 public:
  ShardReader(const Store& store, std::int64_t shard);

  [[nodiscard]] const Pieces& chunks() const { return chunks_; }

  /// The chunk as it is stored, once its checksum is found right.
  void read_encoded(std::int64_t chunk, Bytes& encoded) const;

 private:
  Path path_;
  Region region_;
  Pieces chunks_;
  std::size_t longest_chunk_;
  Hdf5File file_;
  Hdf5Id image_;
  std::vector<std::uint32_t> checksums_;
};

}  // namespace whorl
