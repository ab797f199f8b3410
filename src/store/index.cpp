#include "store/index.hpp"

#include "base/error.hpp"
#include "store/hdf5.hpp"

namespace whorl {
namespace {

void add_virtual_image(const Hdf5File& file, const Manifest& manifest) {
  const Hdf5Lock lock;
  const int channels = manifest.shape.channels;
  const Extent extent = image_extent(manifest.shape.size, channels);
  const Hdf5Id properties = file.dataset_properties();
  const Hdf5Id target = file.space(extent);
  for (std::int64_t shard = 0; shard < manifest.shards().count(); ++shard) {
    const Region region = manifest.shards()[shard];
    const Extent size = image_extent(region.size(), channels);
    file.check(H5Sselect_hyperslab(*target, H5S_SELECT_SET, image_extent({region.x, region.y}, 0).data(),
                                   nullptr, Extent(3, 1).data(), size.data()));
    file.check(H5Pset_virtual(*properties, *target, shard_name(shard).c_str(), "/image", *file.space(size)));
  }
  file.check(H5Dflush(*file.create_dataset("image", H5T_STD_U8LE, extent, properties)));
}

}  // namespace

void write_index(const Store& store) {
  Draft draft(store.index_path());
  Hdf5File file(draft.path(), Hdf5File::Mode::create, draft.target());
  require_unreplaced(store);
  file.set_text("format", std::to_string(store_format));
  file.set_text("fingerprint", store.manifest.fingerprint());
  add_virtual_image(file, store.manifest);
  file.close();
  draft.publish_durably();
}

void check_index(const Store& store) {
  const Path path = store.index_path();
  if (!std::filesystem::exists(path)) fail(Fault::data, "'{}' is missing", path.string());
  const Hdf5File file(path, Hdf5File::Mode::read, path);
  if (file.text("fingerprint") != store.manifest.fingerprint()) {
    fail(Fault::data, "'{}' belongs to another store", path.string());
  }
  const Hdf5Id image =
      file.open_dataset("image", image_extent(store.manifest.shape.size, store.manifest.shape.channels));
}

}  // namespace whorl
