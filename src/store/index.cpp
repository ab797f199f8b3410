#include "store/index.hpp"

#include <fcntl.h>
#include <unistd.h>

#include "base/error.hpp"
#include "store/verify.hpp"

namespace whorl {
namespace {

constexpr const char* index_name = "index.h5";

void write_one_index(const Context& context, const Store& store, const Path& folder,
                     const std::vector<Member>& members, const Coordinates& coordinates) {
  context.throw_if_stopped();
  Draft draft(folder / index_name);
  Hdf5File file(draft.path(), Hdf5File::Mode::create, draft.target());
  require_unreplaced(store);
  file.set_text("format", std::to_string(store.manifest.format()));
  file.set_text("fingerprint", store.manifest.fingerprint());
  for (const Content content : store.manifest.contents())
    add_virtual_dataset(file, store.manifest, {store.manifest, content}, members);
  if (store.manifest.pane_kinds > 0) add_image_of_panes(file, store.manifest, checked_panes(store));
  if (folder == store.folder) add_axes(file, store.manifest, coordinates);
  file.close();
  draft.publish_durably();
}

void check_one_index(const Store& store, const Path& path) {
  if (!is_present(path)) fail(Fault::data, "'{}' is missing", path.string());
  const Hdf5File file(path, Hdf5File::Mode::read, path);
  if (file.text("fingerprint") != store.manifest.fingerprint())
    fail(Fault::data, "'{}' belongs to another store", path.string());
  for (const Content content : store.manifest.contents()) {
    const Dataset dataset(store.manifest, content);
    const Hdf5Id opened = file.open_dataset(dataset.name, dataset.extent(store.manifest.shape.size));
  }
}

}  // namespace

void write_index(const Context& context, const Store& store, const Coordinates& coordinates) {
  const bool has_folders = store.manifest.has_numbered_folders();
  const std::int64_t count = store.manifest.shards().count();
  std::vector<Member> indices;
  for (std::int64_t first = 0; first < count; first += shards_in_a_numbered_folder) {
    const Path folder = has_folders ? store.shard_path(first).parent_path() : store.folder;
    std::vector<Member> shards;
    for (std::int64_t shard = first; shard < std::min(first + shards_in_a_numbered_folder, count); ++shard)
      shards.push_back({store.shard_path(shard).lexically_relative(folder).string(), shard});
    write_one_index(context, store, folder, shards, coordinates);
    indices.push_back(
        {(folder / index_name).lexically_relative(store.folder).string(), first, std::ssize(shards), true});
  }
  if (has_folders) write_one_index(context, store, store.folder, indices, coordinates);
}

void remove_index(const Store& store) {
  // The descriptor stays with this folder when another takes its name.
  const File folder(store.folder, O_RDONLY | O_DIRECTORY);
  require_unreplaced(store);
  if (is_present(store.index_path()))
    ::unlinkat(folder.descriptor(), store.index_path().filename().c_str(), 0);
}

void check_index(const Store& store) {
  check_one_index(store, store.index_path());
  if (!store.manifest.has_numbered_folders()) return;
  for (const Path& folder : store.shard_folders()) check_one_index(store, folder / index_name);
}

}  // namespace whorl
