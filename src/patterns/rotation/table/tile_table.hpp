#pragma once

#include <memory>

#include "base/files.hpp"
#include "base/pipeline.hpp"
#include "image/deflate.hpp"
#include "patterns/common/family.hpp"
#include "patterns/rotation/table/tile_placer.hpp"
#include "whorl/analysis.hpp"

namespace whorl::rotation {

/// Tiles go to a table in batches of this many, and a last one of fewer.
constexpr std::int64_t tiles_per_batch = 1 << 15;

/// One thread's way from transforms to the bytes of a table.
class TileEncoder {
 public:
  virtual ~TileEncoder() = default;
  virtual void encode(const TileBatch& batch, Packet& packet) = 0;
};

/// Takes the encoded batches in order.
class TileTableWriter {
 public:
  virtual ~TileTableWriter() = default;
  virtual void append(const Packet& packet) = 0;
  virtual void close() = 0;
};

std::unique_ptr<TileEncoder> make_csv_encoder();
std::unique_ptr<TileTableWriter> make_csv_writer(const Path& path, const Path& name);

/// `table` is the range of the whole file.
std::unique_ptr<TileEncoder> make_hdf5_encoder(const TileRange& table, Compression compression);
std::unique_ptr<TileTableWriter> make_hdf5_writer(const Path& path, const Path& name, const TileRange& table,
                                                  Compression compression);

/// Takes the options of `whorl tiles`, but for the output.
TileTable table_of_tiles(const Context& context, const OptionValues& values);

/// `whorl tiles`: the transforms of a range of tiles, as CSV or HDF5.
FamilyCommand tiles_command();

}  // namespace whorl::rotation
