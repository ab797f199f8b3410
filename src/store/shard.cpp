#include "store/shard.hpp"

#include "base/bytes.hpp"
#include "base/error.hpp"
#include "base/profile.hpp"

namespace whorl {
namespace {

std::string identity_of(const Store& store, std::int64_t shard) {
  return fmt::format("{}/{}", store.manifest.fingerprint(), shard);
}

const Path& existing(const Path& path) {
  if (!is_present(path)) fail(Fault::data, "'{}' is missing", path.string());
  return path;
}

}  // namespace

ShardWriter::ShardWriter(Store store, const std::vector<std::shared_ptr<const PixelSource>>& sources,
                         const Context& context)
    : store_(std::move(store)) {
  const Manifest& manifest = store_.manifest;
  for (const Content content : manifest.contents())
    writers_.emplace_back(*sources.at(writers_.size()), whole(manifest.stored_shape().size),
                          Dataset(manifest, content), manifest.compression, context);
}

std::vector<std::shared_ptr<Draft>> ShardWriter::write(const std::vector<std::int64_t>& shards) {
  std::vector<std::shared_ptr<Draft>> drafts;
  std::deque<Hdf5File> files;
  std::vector<DatasetWriter::Target> targets;
  for (const std::int64_t shard : shards) {
    const Draft& draft = *drafts.emplace_back(std::make_shared<Draft>(store_.shard_path(shard)));
    const Hdf5File& file = files.emplace_back(draft.path(), Hdf5File::Mode::create, draft.target());
    file.set_text("shard", identity_of(store_, shard));
    targets.push_back({file, store_.manifest.shards()[shard]});
  }
  // From here on the drafts move with the store, so they can never be published into a replacement.
  require_unreplaced(store_);
  Progress silent(Context{});
  for (DatasetWriter& content : writers_) content.write(targets, silent);
  for (Hdf5File& file : files) file.close();
  return drafts;
}

ShardReader::ShardReader(const Store& store, std::int64_t shard, Content content)
    : dataset_(store.manifest, content),
      path_(store.shard_path(shard)),
      region_(store.manifest.shards()[shard]),
      chunks_(region_, store.manifest.stored_shape().chunk),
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
  const Extent corner = dataset_.corner(place.x - region_.x, place.y - region_.y);
  hsize_t size = 0;
  std::uint32_t skipped_filters = 0;
  {
    const Hdf5Lock lock;
    file_.check(H5Dget_chunk_storage_size(*values_, corner.data(), &size));
    encoded.resize(size <= deflate_bound(dataset_.shape.chunk_bytes()) ? size : 0);
    if (!encoded.empty()) {
#if H5_VERSION_GE(2, 0, 0)
      std::size_t room = encoded.size();
      file_.check(
          H5Dread_chunk2(*values_, H5P_DEFAULT, corner.data(), &skipped_filters, encoded.data(), &room));
#else
      file_.check(H5Dread_chunk(*values_, H5P_DEFAULT, corner.data(), &skipped_filters, encoded.data()));
#endif
    }
  }
  if (encoded.empty() || skipped_filters != 0 || crc32_of(encoded) != checksums_[chunk]) {
    fail(Fault::data, "'{}' is altered: the {}chunk at pixel {},{} fails its checksum", path_.string(),
         dataset_.content == Content::depth ? "depth " : "", place.x, place.y);
  }
}

}  // namespace whorl
