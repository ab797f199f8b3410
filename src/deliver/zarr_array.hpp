#pragma once

#include "base/context.hpp"
#include "base/files.hpp"
#include "image/pixel_source.hpp"

namespace whorl {

constexpr std::int64_t zarr_chunk_side = 512;

/// The sizes of an image's levels, down to one that fits a chunk.
std::vector<PixelSize> zarr_levels(PixelSize size);
std::int64_t zarr_file_count(PixelSize size, bool has_depths);

/// An array of Zarr 3 in a folder: an image with the axes c, y and x, or depths with y and x. Each file is a
/// shard of gzipped chunks, followed by their index. As a source it reads its shards back.
class ZarrArray final : public PixelSource {
 public:
  /// Only the pixels' format is taken from `format`. Errors call it `name`.
  ZarrArray(Path folder, const ImageShape& format, PixelSize size, Compression compression, Path name);

  /// The text of its zarr.json.
  [[nodiscard]] std::string description() const;
  [[nodiscard]] Pieces shards() const { return {whole(shape_.size), shard_}; }
  /// Whether an earlier run has finished that shard.
  [[nodiscard]] bool has(const Region& shard) const;
  /// Any thread may call it. The array shows `crop` of the source.
  void write(const Context& context, const PixelSource& source, const Region& crop,
             const Region& shard) const;

  [[nodiscard]] const ImageShape& shape() const override { return shape_; }
  [[nodiscard]] std::unique_ptr<PixelReader> open_reader() const override;

 private:
  class Reader;

  [[nodiscard]] bool is_depths() const { return shape_.is_depths(); }
  [[nodiscard]] Path path_at(std::int64_t x, std::int64_t y) const;
  /// The start and the size of each chunk. It is empty if the file is cut short or damaged.
  [[nodiscard]] std::vector<std::uint64_t> index_in(const Path& path) const;
  [[nodiscard]] std::size_t entry_at(std::int64_t x, std::int64_t y) const;

  Path folder_;
  ImageShape shape_;
  PixelSize shard_;
  Compression compression_;
  Path name_;
};

}  // namespace whorl
