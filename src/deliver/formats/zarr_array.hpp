#pragma once

#include <map>

#include "base/shared_file.hpp"
#include "deliver/pyramid.hpp"

namespace whorl {

/// Chunks are wide and flat, because a pattern repeats along its rows. They have about the area of a square
/// of `block_side`, and a small array has narrower ones, so that many ranks find work.
PixelSize zarr_chunk_for(PixelSize size);

/// Of an array, with its description.
std::int64_t zarr_file_count(PixelSize size);

/// Pads a chunk, and gzips it.
PaneEncoder zarr_chunk_encoder(PixelSize chunk, int pixel_bytes, Compression compression);

/// An array of Zarr 3 in a folder: an image with the axes c, y and x, or depths with y and x. Each file is a
/// shard of chunks, followed by their index.
class ZarrArray {
 public:
  /// Errors call it `name`.
  ZarrArray(Ranks& ranks, Path folder, const ImageShape& shape, Compression compression, bool is_durable,
            Path name);

  /// The text of its zarr.json.
  [[nodiscard]] std::string description() const;
  /// All ranks add all chunks, row by row.
  void add(std::int64_t column, std::int64_t row, const Parcel& encoded);

 private:
  struct Shard {
    SharedFile file;
    /// The start and the size of each chunk.
    std::vector<std::uint64_t> index;
  };

  [[nodiscard]] bool is_depths() const { return shape_.is_depths(); }

  Ranks& ranks_;
  Path folder_;
  ImageShape shape_;
  PixelSize shard_;
  Compression compression_;
  bool is_durable_;
  Path name_;
  /// Those of the row in hand, by their columns.
  std::map<std::int64_t, std::unique_ptr<Shard>> open_;
};

}  // namespace whorl
