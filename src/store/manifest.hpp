#pragma once

#include <string>

#include "base/files.hpp"
#include "image/pixel_source.hpp"
#include "job/job.hpp"

namespace whorl {

constexpr int newest_store_format = 4;

/// Formats 1 and 2 keep so many shards at most, in one folder. Format 3 has more, in numbered folders.
constexpr std::int64_t most_shards_in_one_folder = 960;
constexpr std::int64_t shards_in_a_numbered_folder = 1000;
/// It bounds what a rank lists and remembers, and gives 10,000 workers 25 units each.
constexpr std::int64_t max_shards = 250'000;

/// A dataset with a value for each pixel.
enum class Content { image, depth };

/// What store.json says. It never changes once the store exists.
struct Manifest {
  /// The build that made it, as `build_name` gives it.
  std::string version;
  ImageShape shape;
  /// A whole number of chunks.
  PixelSize shard;
  Compression compression = Compression::fast;
  /// The job's identity.
  Settings job;
  /// The digests of the job file and its inputs, by name.
  std::map<std::string, std::string> files;
  bool has_depth = false;
  /// If the shards hold only the different panes: their size and count.
  PixelSize pane{};
  std::int64_t pane_kinds = 0;

  /// The oldest that can hold it.
  [[nodiscard]] int format() const {
    return pane_kinds > 0 ? 4 : has_numbered_folders() || has_profile() ? 3 : shape.bits == 16 ? 2 : 1;
  }
  [[nodiscard]] bool has_numbered_folders() const { return shards().count() > most_shards_in_one_folder; }
  /// Without one, the image is sRGB.
  [[nodiscard]] bool has_profile() const { return files.contains(profile_file_name); }
  /// Empty if there is no such file.
  [[nodiscard]] std::string digest_of_file(const std::string& name) const {
    return files.contains(name) ? files.at(name) : "";
  }
  /// A digest of all the above. Every shard and the index repeat it.
  [[nodiscard]] std::string fingerprint() const;
  /// Of what the shards hold: the image, or its different panes one below the other.
  [[nodiscard]] ImageShape stored_shape() const {
    return pane_kinds > 0 ? atlas_shape(shape, pane, pane_kinds) : shape;
  }
  [[nodiscard]] Pieces shards() const { return {whole(stored_shape().size), shard}; }
  [[nodiscard]] std::vector<Content> contents() const;
  [[nodiscard]] ImageShape shape_of(Content content) const;
};

/// Bands of about `pixels`, or larger where there would be too many.
PixelSize shard_size(const ImageShape& shape, std::int64_t pixels);

std::string format_manifest(const Manifest& manifest);

/// Refuses a manifest that is altered or of a later format. Errors call it `path`.
Manifest parse_manifest(std::string_view text, const Path& path);

}  // namespace whorl
