#pragma once

#include <deque>
#include <functional>

#include "store/dataset_writer.hpp"
#include "store/store.hpp"

namespace whorl {

/// Makes shards from sources, keeping its threads' buffers from one to the next.
class ShardWriter {
 public:
  /// There is a source for each of the store's datasets.
  ShardWriter(Store store, const std::vector<std::shared_ptr<const PixelSource>>& sources,
              const Context& context);

  /// Gives each shard as a draft, to be published durably.
  std::vector<std::shared_ptr<Draft>> write(const std::vector<std::int64_t>& shards);

 private:
  Store store_;
  std::deque<DatasetWriter> writers_;
};

/// Reads one dataset of a shard, and refuses it if it is missing, truncated, altered or another store's.
class ShardReader {
 public:
  ShardReader(const Store& store, std::int64_t shard, Content content);

  [[nodiscard]] const Pieces& chunks() const { return chunks_; }

  /// The chunk as it is stored, once its checksum is found right.
  void read_encoded(std::int64_t chunk, Bytes& encoded) const;

 private:
  Dataset dataset_;
  Path path_;
  Region region_;
  Pieces chunks_;
  Hdf5File file_;
  Hdf5Id values_;
  std::vector<std::uint32_t> checksums_;
};

}  // namespace whorl
