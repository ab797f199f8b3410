#include "store/shard.hpp"

#include "base/checksum.hpp"
#include "base/error.hpp"
#include "base/pipeline.hpp"
#include "base/profile.hpp"

namespace whorl {
namespace {

constexpr std::size_t write_back_bytes = 1 << 20;

Extent corner_in(const Region& shard, const Region& chunk) {
  return image_extent({chunk.x - shard.x, chunk.y - shard.y}, 0);
}

std::string identity_of(const Store& store, std::int64_t shard) {
  return fmt::format("{}/{}", store.manifest.fingerprint(), shard);
}

Hdf5Id create_image(const Hdf5File& file, const Manifest& manifest, PixelSize size) {
  const Hdf5Lock lock;
  const int channels = manifest.shape.channels;
  return file.create_chunked(
      "image", H5T_STD_U8LE, image_extent(size, channels), image_extent(manifest.shape.chunk, channels),
      manifest.compression == Compression::none ? Hdf5File::Filters::none : Hdf5File::Filters::deflate);
}

const Path& existing(const Path& path) {
  if (!std::filesystem::exists(path)) fail(Fault::data, "'{}' is missing", path.string());
  return path;
}

}  // namespace

ShardWriter::ShardWriter(Store store, const PixelSource& source, int threads) : store_(std::move(store)) {
  for (int thread = 0; thread < threads; ++thread) {
    encoders_.emplace_back(source, store_.manifest.shape.chunk, store_.manifest.compression);
  }
}

void ShardWriter::write(std::int64_t shard, const std::function<void()>& between_chunks) {
  const Manifest& manifest = store_.manifest;
  const Region region = manifest.shards()[shard];
  const Pieces chunks(region, manifest.shape.chunk);
  Draft draft(store_.shard_path(shard));
  Hdf5File file(draft.path(), Hdf5File::Mode::create, draft.target());
  // From here on the draft moves with the store, so it can never be published into a replacement.
  require_unreplaced(store_);
  file.set_text("shard", identity_of(store_, shard));
  {
    const Hdf5Id image = create_image(file, manifest, region.size());
    std::vector<std::uint32_t> checksums;
    std::size_t unflushed = 0;
    run_pipeline(
        chunks.count(), static_cast<int>(encoders_.size()),
        [&](int thread, std::int64_t chunk, Packet& packet) {
          packet.resize(1);
          encoders_[thread].encode(chunks[chunk], packet.blocks[0]);
          packet.checksums[0] = crc32_of(packet.blocks[0]);
        },
        [&](std::int64_t chunk, const Packet& packet) {
          between_chunks();
          file.write_chunk(image, corner_in(region, chunks[chunk]), packet.blocks[0]);
          checksums.push_back(packet.checksums[0]);
          if ((unflushed += packet.blocks[0].size()) < write_back_bytes) return;
          file.start_write_back();
          unflushed = 0;
        });
    const Hdf5Lock lock;
    const Hdf5Id table =
        file.create_dataset("crc32", H5T_STD_U32LE, {checksums.size()}, file.dataset_properties());
    file.check(H5Dwrite(*table, H5T_NATIVE_UINT32, H5S_ALL, H5S_ALL, H5P_DEFAULT, checksums.data()));
    file.check(H5Dflush(*table));
  }
  file.close();
  const StageTimer timer(Stage::write);
  draft.publish_durably();
}

ShardReader::ShardReader(const Store& store, std::int64_t shard)
    : path_(store.shard_path(shard)),
      region_(store.manifest.shards()[shard]),
      chunks_(region_, store.manifest.shape.chunk),
      longest_chunk_(deflate_bound(store.manifest.shape.chunk_bytes())),
      file_(existing(path_), Hdf5File::Mode::read, path_),
      checksums_(chunks_.count()) {
  const Hdf5Lock lock;
  if (file_.text("shard") != identity_of(store, shard)) {
    fail(Fault::data, "'{}' belongs to another store or another place in it", path_.string());
  }
  image_ = file_.open_dataset("image", image_extent(region_.size(), store.manifest.shape.channels));
  file_.check(H5Dread(*file_.open_dataset("crc32", {checksums_.size()}), H5T_NATIVE_UINT32, H5S_ALL, H5S_ALL,
                      H5P_DEFAULT, checksums_.data()));
}

void ShardReader::read_encoded(std::int64_t chunk, Bytes& encoded) const {
  const StageTimer timer(Stage::read);
  const Region place = chunks_[chunk];
  const Extent corner = corner_in(region_, place);
  hsize_t size = 0;
  std::uint32_t skipped_filters = 0;
  {
    const Hdf5Lock lock;
    file_.check(H5Dget_chunk_storage_size(*image_, corner.data(), &size));
    encoded.resize(size <= longest_chunk_ ? size : 0);
    if (!encoded.empty()) {
      file_.check(H5Dread_chunk(*image_, H5P_DEFAULT, corner.data(), &skipped_filters, encoded.data()));
    }
  }
  if (encoded.empty() || skipped_filters != 0 || crc32_of(encoded) != checksums_[chunk]) {
    fail(Fault::data, "'{}' is altered: the chunk at pixel {},{} fails its checksum", path_.string(), place.x,
         place.y);
  }
}

}  // namespace whorl
