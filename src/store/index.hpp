#pragma once

#include "base/context.hpp"
#include "store/dataset.hpp"
#include "store/store.hpp"

// index.h5 joins the shards into virtual datasets. A store is finished when it has one.

namespace whorl {

/// With numbered folders, each gets an index of its own first.
void write_index(const Context& context, const Store& store, const Coordinates& coordinates = {});

/// It need not exist.
void remove_index(const Store& store);

/// Throws unless the indices open and are this store's.
void check_index(const Store& store);

/// A file that holds a run of shards: one shard itself, or an index of the whole image's size.
struct Member {
  /// From the folder of the file that names it.
  std::string file;
  std::int64_t first_shard = 0;
  std::int64_t shard_count = 1;
  bool is_index = false;
};

/// Adds a dataset of the whole image's size that shows its members.
void add_virtual_dataset(const Hdf5File& file, const Manifest& manifest, const Dataset& dataset,
                         const std::vector<Member>& members);

/// Names the axes of an index's datasets, and gives them their coordinates, as netCDF and xarray read them.
void add_axes(const Hdf5File& file, const Manifest& manifest, const Coordinates& coordinates);

/// Adds /image to a file that has /panes. Each kind of block is a virtual dataset of its parts.
void add_image_of_panes(const Hdf5File& file, const Manifest& manifest, const SharedPanes& panes);

}  // namespace whorl
