#pragma once

#include <functional>

#include "base/draft.hpp"
#include "job/job.hpp"
#include "store/manifest.hpp"

namespace whorl {

/// A folder NAME.whorl, finished or not. See docs/store-format.md.
struct Store {
  Path folder;
  Manifest manifest;

  [[nodiscard]] Path shard_path(std::int64_t shard) const;
  [[nodiscard]] Path index_path() const { return folder / "index.h5"; }
  /// Those that hold the shards.
  [[nodiscard]] std::vector<Path> shard_folders() const;
  /// These list the folders, which is quicker than asking for each name, and leaves NFS no absence to
  /// remember.
  [[nodiscard]] std::vector<bool> presence_of_shards() const;
  [[nodiscard]] std::int64_t shards_present() const;
};

bool is_store(const Path& folder);

Store open_store(const Path& folder);

/// Throws if the store on disk is no longer this one. A replacement may come just after, so a writer first
/// takes hold of what it will change: it makes its draft, opens the folder, or lists the names.
void require_unreplaced(const Store& store);

/// If `change` fails and the store was replaced, the error names that as the cause.
void change_store(const Store& store, const std::function<void()>& change);

struct StoreOptions {
  Compression compression = Compression::fast;
  std::int64_t shard_pixels = std::int64_t{1} << 24;
};

/// Whether it is a store of that job, whichever release drew it.
bool holds_job(const Path& folder, const Job& job);
bool has_earlier_renderer(const Store& store, const Job& job);

/// Refuses a place that holds anything but a store, and a store of another job unless it may be replaced.
/// Tells whether there is a store to continue.
bool can_continue(const Path& folder, const Job& job, IfExists if_exists);

/// Of a new store, but without its files.
Manifest manifest_for(const Job& job, const StoreOptions& options);

/// A new store with no shards. If the same job made one meanwhile, that one.
Store create_store(const Context& context, const Path& folder, const Job& job, const StoreOptions& options,
                   IfExists if_exists);

/// The job's store, with its job file and inputs mended if they were damaged. The job's groundwork adopts the
/// stored result.
Store continue_store(const Context& context, const Path& folder, const Job& job);

/// Removes every draft from a finished store.
void sweep_store(const Store& store);

/// Gives a finished store the name of another, and removes that one. Files that are not the store's own stay.
void replace_store(const Context& context, const Path& folder, const Store& replacement);

/// Does nothing if the store is gone or replaced.
void remove_store(const Store& store);

}  // namespace whorl
