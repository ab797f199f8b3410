#include "store/shard.hpp"

#include "base/checksum.hpp"
#include "base/error.hpp"
#include "base/pipeline.hpp"
#include "base/profile.hpp"

namespace whorl {
namespace {

constexpr std::size_t write_back_bytes = 1 << 20;

Extent corner_in(const Dataset& dataset, const Region& shard, const Region& chunk) {
  return dataset.corner(chunk.x - shard.x, chunk.y - shard.y);
}

std::string identity_of(const Store& store, std::int64_t shard) {
  return fmt::format("{}/{}", store.manifest.fingerprint(), shard);
}

Hdf5Id create_values(const Hdf5File& file, const Dataset& dataset, PixelSize size, Compression compression) {
  const Hdf5Lock lock;
  return file.create_chunked(
      dataset.name, dataset.type(), dataset.extent(size), dataset.extent(dataset.shape.chunk),
      compression == Compression::none ? Hdf5File::Filters::none : Hdf5File::Filters::deflate);
}

const Path& existing(const Path& path) {
  if (!std::filesystem::exists(path)) fail(Fault::data, "'{}' is missing", path.string());
  return path;
}

}  // namespace

ShardWriter::ShardWriter(Store store, const std::vector<std::unique_ptr<PixelSource>>& sources, int threads)
    : store_(std::move(store)) {
  for (const auto& source : sources) {
    std::deque<ChunkEncoder>& encoders = encoders_.emplace_back();
    for (int thread = 0; thread < threads; ++thread) {
      encoders.emplace_back(*source, store_.manifest.shape.chunk, store_.manifest.compression);
    }
  }
}

void ShardWriter::write(std::int64_t shard, const std::function<void()>& between_chunks) {
  Draft draft(store_.shard_path(shard));
  Hdf5File file(draft.path(), Hdf5File::Mode::create, draft.target());
  // From here on the draft moves with the store, so it can never be published into a replacement.
  require_unreplaced(store_);
  file.set_text("shard", identity_of(store_, shard));
  for (const Plane plane : store_.manifest.planes())
    write_plane(file, store_.manifest.shards()[shard], plane, between_chunks);
  file.close();
  const StageTimer timer(Stage::write);
  draft.publish_durably();
}

void ShardWriter::write_plane(const Hdf5File& file, const Region& region, Plane plane,
                              const std::function<void()>& between_chunks) {
  const Dataset dataset(store_.manifest, plane);
  const Pieces chunks(region, dataset.shape.chunk);
  std::deque<ChunkEncoder>& encoders = encoders_.at(static_cast<std::size_t>(plane));
  const Hdf5Id values = create_values(file, dataset, region.size(), store_.manifest.compression);
  std::vector<std::uint32_t> checksums;
  std::size_t unflushed = 0;
  run_pipeline(
      chunks.count(), static_cast<int>(encoders.size()),
      [&](int thread, std::int64_t chunk, Packet& packet) {
        packet.resize(1);
        encoders[thread].encode(chunks[chunk], packet.blocks[0]);
        packet.checksums[0] = crc32_of(packet.blocks[0]);
      },
      [&](std::int64_t chunk, const Packet& packet) {
        between_chunks();
        file.write_chunk(values, corner_in(dataset, region, chunks[chunk]), packet.blocks[0]);
        checksums.push_back(packet.checksums[0]);
        if ((unflushed += packet.blocks[0].size()) < write_back_bytes) return;
        file.start_write_back();
        unflushed = 0;
      });
  const Hdf5Lock lock;
  const Hdf5Id table =
      file.create_dataset(dataset.checksums, H5T_STD_U32LE, {checksums.size()}, file.dataset_properties());
  file.check(H5Dwrite(*table, H5T_NATIVE_UINT32, H5S_ALL, H5S_ALL, H5P_DEFAULT, checksums.data()));
  file.check(H5Dflush(*table));
}

ShardReader::ShardReader(const Store& store, std::int64_t shard, Plane plane)
    : dataset_(store.manifest, plane),
      path_(store.shard_path(shard)),
      region_(store.manifest.shards()[shard]),
      chunks_(region_, store.manifest.shape.chunk),
      file_(existing(path_), Hdf5File::Mode::read, path_),
      checksums_(chunks_.count()) {
  const Hdf5Lock lock;
  if (file_.text("shard") != identity_of(store, shard)) {
    fail(Fault::data, "'{}' belongs to another store or another place in it", path_.string());
  }
  values_ = file_.open_dataset(dataset_.name, dataset_.extent(region_.size()));
  file_.check(H5Dread(*file_.open_dataset(dataset_.checksums, {checksums_.size()}), H5T_NATIVE_UINT32,
                      H5S_ALL, H5S_ALL, H5P_DEFAULT, checksums_.data()));
}

void ShardReader::read_encoded(std::int64_t chunk, Bytes& encoded) const {
  const StageTimer timer(Stage::read);
  const Region place = chunks_[chunk];
  const Extent corner = corner_in(dataset_, region_, place);
  hsize_t size = 0;
  std::uint32_t skipped_filters = 0;
  {
    const Hdf5Lock lock;
    file_.check(H5Dget_chunk_storage_size(*values_, corner.data(), &size));
    encoded.resize(size <= deflate_bound(dataset_.shape.chunk_bytes()) ? size : 0);
    if (!encoded.empty()) {
      file_.check(H5Dread_chunk(*values_, H5P_DEFAULT, corner.data(), &skipped_filters, encoded.data()));
    }
  }
  if (encoded.empty() || skipped_filters != 0 || crc32_of(encoded) != checksums_[chunk]) {
    fail(Fault::data, "'{}' is altered: the {}chunk at pixel {},{} fails its checksum", path_.string(),
         dataset_.plane == Plane::depth ? "depth " : "", place.x, place.y);
  }
}

}  // namespace whorl
