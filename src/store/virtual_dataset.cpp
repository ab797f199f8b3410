#include "store/index.hpp"

#include <fmt/format.h>

#include <span>

// HDF5 keeps open every member that a read has touched. Once the process may open no more files, it takes the
// next member for missing, and gives zeros without an error.
//
// So a store of many shards is guarded. HDF5 first opens all the members that a read needs, and then reads
// them in their order. The first is a probe that lies under all others, and whose data are in /dev/null. HDF5
// opens that anew for each read, and does report a failure there. The probe's zeros are then overwritten.

namespace whorl {
namespace {

/// The guard makes strided reads slow, and eight stores of fewer shards fit the usual limit of 1024 files.
constexpr std::int64_t most_unguarded_shards = 120;
/// From 50 members on, HDF5 2 reads them in an order of its own.
constexpr std::size_t members_in_a_group = 32;

class VirtualDataset {
 public:
  VirtualDataset(const Hdf5File& file, const Manifest& manifest, const Dataset& dataset)
      : file_(file),
        shards_(manifest.shards()),
        dataset_(dataset),
        extent_(dataset.extent(dataset.shape.size)),
        properties_(file.dataset_properties()) {
    // HDF5 gives this for a missing shard, and 0 would be a depth.
    constexpr std::int64_t no_depth = -1;
    if (dataset.content == Content::depth)
      file.check(H5Pset_fill_value(*properties_, H5T_NATIVE_INT64, &no_depth));
  }

  void add(const Member& member, const std::string& name) const {
    const Hdf5Id place = selection_of(member);
    const Hdf5Id source = member.is_index ? selection_of(member)
                                          : file_.space(dataset_.extent(shards_[member.first_shard].size()));
    file_.check(H5Pset_virtual(*properties_, *place, member.file.c_str(), name.c_str(), *source));
  }

  void create(const std::string& name) const {
    file_.check(H5Dflush(*file_.create_dataset(name.c_str(), dataset_.type(), extent_, properties_)));
  }

  void create_probe(const std::string& name) const {
    file_.check(H5Pset_external(*properties_, "/dev/null", 0, H5F_UNLIMITED));
    create(name);
  }

 private:
  /// A run of shards is the end of a row, whole rows, and the start of a row.
  [[nodiscard]] Hdf5Id selection_of(const Member& member) const {
    const Region first = shards_[member.first_shard];
    const Region last = shards_[member.first_shard + member.shard_count - 1];
    const std::int64_t width = dataset_.shape.size.width;
    std::vector<Region> parts = {
        {first.x, first.y, (first.y == last.y ? last.right() : width) - first.x, first.height}};
    if (last.y > first.bottom()) parts.push_back({0, first.bottom(), width, last.y - first.bottom()});
    if (last.y > first.y) parts.push_back({0, last.y, last.right(), last.height});
    Hdf5Id space = file_.space(extent_);
    for (const Region& part : parts) {
      file_.check(H5Sselect_hyperslab(*space, &part == parts.data() ? H5S_SELECT_SET : H5S_SELECT_OR,
                                      dataset_.corner(part.x, part.y).data(), nullptr, Extent(3, 1).data(),
                                      dataset_.extent(part.size()).data()));
    }
    return space;
  }

  const Hdf5File& file_;
  Pieces shards_;
  const Dataset& dataset_;
  Extent extent_;
  Hdf5Id properties_;
};

}  // namespace

void add_virtual_dataset(const Hdf5File& file, const Manifest& manifest, const Dataset& dataset,
                         const std::vector<Member>& members) {
  const Hdf5Lock lock;
  const std::string name = fmt::format("/{}", dataset.name);
  const bool is_guarded = manifest.shards().count() > most_unguarded_shards;
  const std::string unguarded = is_guarded ? "/unguarded" + name : name;
  for (const char* group : {"unguarded", "guard"}) {
    if (is_guarded && H5Lexists(*file, group, H5P_DEFAULT) <= 0) file.add_group(group);
  }
  const VirtualDataset plain(file, manifest, dataset);
  for (const Member& member : members) plain.add(member, member.is_index ? unguarded : name);
  plain.create(manifest.pane_kinds > 0 ? "/panes" : unguarded);
  if (!is_guarded) return;

  const std::string probe = "/guard" + name;
  VirtualDataset(file, manifest, dataset).create_probe(probe);
  // The probe's zeros must not show through a missing shard. A dataset without data has only its fill value.
  const bool has_blank = dataset.content == Content::depth;
  if (has_blank) VirtualDataset(file, manifest, dataset).create(probe + "-blank");
  const VirtualDataset all(file, manifest, dataset);
  for (std::size_t start = 0; start < members.size(); start += members_in_a_group) {
    const std::span own =
        std::span(members).subspan(start, std::min(members_in_a_group, members.size() - start));
    const Member together{".", own.front().first_shard,
                          own.back().first_shard + own.back().shard_count - own.front().first_shard, true};
    const std::string group_name = fmt::format("{}-{}", probe, start);
    const VirtualDataset group(file, manifest, dataset);
    group.add(together, probe);
    if (has_blank) group.add(together, probe + "-blank");
    for (const Member& member : own) group.add(member, name);
    group.create(group_name);
    all.add(together, group_name);
  }
  all.create(name);
}

}  // namespace whorl
