#include <bit>
#include <cstring>
#include <numeric>

#include "base/profile.hpp"
#include "job/record.hpp"
#include "patterns/rotation/table/tile_table.hpp"
#include "store/hdf5.hpp"

namespace whorl::rotation {
namespace {

static_assert(std::endian::native == std::endian::little, "chunks are written as they lie in memory");

enum Column { index_column, x_column, y_column, lattice_column, lattice_row, rotation_column, column_count };

/// Indices take one word where all fit, and else three.
std::size_t index_words(const TileRange& table) {
  return table.first.plus(table.count - 1).fits_64_bits() ? 1 : 3;
}

std::size_t chunk_rows(const TileRange& table) {
  return std::min(table.count, tiles_per_batch);
}

/// HDF5's shuffle filter: the first bytes of all words, then the second bytes, and so on.
[[gnu::target_clones("avx2", "default")]] void shuffle(const std::uint8_t* __restrict words,
                                                       std::size_t count, std::uint8_t* __restrict shuffled) {
  constexpr std::size_t run = 64;
  std::size_t start = 0;
  for (; start + run <= count; start += run) {
    // Through a block of fixed size, which the compiler transposes in registers.
    std::array<std::array<std::uint8_t, run>, 8> block;
    for (std::size_t word = 0; word < run; ++word) {
      for (std::size_t byte = 0; byte < 8; ++byte) block[byte][word] = words[(start + word) * 8 + byte];
    }
    for (std::size_t byte = 0; byte < 8; ++byte)
      std::memcpy(shuffled + byte * count + start, &block[byte], run);
  }
  for (; start < count; ++start) {
    for (std::size_t byte = 0; byte < 8; ++byte) shuffled[byte * count + start] = words[start * 8 + byte];
  }
}

[[gnu::target_clones("arch=x86-64-v4", "default")]] void to_coordinates(std::span<const std::int64_t> steps,
                                                                        double pitch,
                                                                        double* __restrict coordinates) {
  for (const std::int64_t step : steps) *coordinates++ = 1 + static_cast<double>(step) * pitch;
}

class Hdf5Encoder final : public TileEncoder {
 public:
  Hdf5Encoder(const TileRange& table, Compression compression)
      : index_words_(index_words(table)),
        rows_(chunk_rows(table)),
        compresses_(compression != Compression::none),
        deflater_(compression) {}

  void encode(const TileBatch& batch, Packet& packet) override {
    packet.resize(column_count);
    const std::size_t count = batch.range.count;
    const Offset pitch = lattice_pitch(batch.range.method);
    {
      const StageTimer timer(Stage::transform);
      put_indices(batch.range, column_of<std::uint64_t>(packet.blocks[index_column], count, index_words_));
      to_coordinates({batch.columns, count}, pitch.x, column_of<double>(packet.blocks[x_column], count));
      to_coordinates({batch.rows, count}, pitch.y, column_of<double>(packet.blocks[y_column], count));
      std::copy_n(batch.columns, count, column_of<std::int64_t>(packet.blocks[lattice_column], count));
      std::copy_n(batch.rows, count, column_of<std::int64_t>(packet.blocks[lattice_row], count));
      std::copy_n(batch.rotations, count, column_of<std::uint8_t>(packet.blocks[rotation_column], count));
    }
    for (int column = 0; compresses_ && column < column_count; ++column) {
      compress(packet.blocks[column], column != rotation_column);
    }
  }

 private:
  /// Makes a whole chunk, padded with zeros after `count` rows.
  template <typename T>
  T* column_of(Bytes& chunk, std::size_t count, std::size_t words = 1) const {
    chunk.resize(count * words * sizeof(T));
    chunk.resize(rows_ * words * sizeof(T));
    return reinterpret_cast<T*>(chunk.data());
  }

  void put_indices(const TileRange& range, std::uint64_t* indices) const {
    if (index_words_ == 1) return std::iota(indices, indices + range.count, range.first.words[0]);
    TileIndex index = range.first;
    for (std::int64_t tile = 0; tile < range.count; ++tile) {
      indices = std::copy(index.words.begin(), index.words.end(), indices);
      if (++index.words[0] == 0 && ++index.words[1] == 0) ++index.words[2];
    }
  }

  void compress(Bytes& chunk, bool has_words) {
    if (has_words) {
      const StageTimer timer(Stage::filter);
      shuffled_.resize(std::max(shuffled_.size(), chunk.size()));
      shuffle(chunk.data(), chunk.size() / 8, shuffled_.data());
    }
    const ByteView encoded = deflater_.encode({has_words ? shuffled_.data() : chunk.data(), chunk.size()});
    chunk.assign(encoded.begin(), encoded.end());
  }

  std::size_t index_words_;
  std::size_t rows_;
  bool compresses_;
  Deflater deflater_;
  Bytes shuffled_;
};

class Hdf5Writer final : public TileTableWriter {
 public:
  Hdf5Writer(const Path& path, const Path& name, const TileRange& table, Compression compression)
      : file_(path, Hdf5File::Mode::create, name) {
    const Hdf5Lock lock;
    const Settings settings = table.settings();
    for (const char* option : {"method", "iterations"}) file_.set_text(option, settings.at(option));
    file_.set_text("first_index", table.first.text());
    file_.set_text("record", format_export_record("tiles", settings));
    const auto add = [&](const char* column, hid_t type, std::size_t words = 1) {
      Extent extent = {static_cast<hsize_t>(table.count), words};
      Extent chunk = {chunk_rows(table), words};
      extent.resize(words == 1 ? 1 : 2);
      chunk.resize(extent.size());
      using enum Hdf5File::Filters;
      datasets_.push_back(file_.create_chunked(
          column, type, extent, chunk, compression == Compression::none ? none : shuffle_and_deflate));
    };
    add("index", H5T_STD_U64LE, index_words(table));
    add("x", H5T_IEEE_F64LE);
    add("y", H5T_IEEE_F64LE);
    add("column", H5T_STD_I64LE);
    add("row", H5T_STD_I64LE);
    add("rotation", H5T_STD_U8LE);
  }

  void append(const Packet& packet) override {
    for (int column = 0; column < column_count; ++column) {
      file_.write_chunk(datasets_[column], {next_row_, 0}, packet.blocks[column]);
    }
    next_row_ += tiles_per_batch;
  }

  void close() override {
    datasets_.clear();
    file_.close();
  }

 private:
  Hdf5File file_;
  std::vector<Hdf5Id> datasets_;
  hsize_t next_row_ = 0;
};

}  // namespace

std::unique_ptr<TileEncoder> make_hdf5_encoder(const TileRange& table, Compression compression) {
  return std::make_unique<Hdf5Encoder>(table, compression);
}

std::unique_ptr<TileTableWriter> make_hdf5_writer(const Path& path, const Path& name, const TileRange& table,
                                                  Compression compression) {
  return std::make_unique<Hdf5Writer>(path, name, table, compression);
}

}  // namespace whorl::rotation
