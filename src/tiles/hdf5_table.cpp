#include <bit>
#include <cstring>
#include <numeric>

#include "base/profile.hpp"
#include "store/hdf5.hpp"
#include "tiles/tile_table.hpp"

namespace whorl {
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
                                                       std::size_t count, std::uint8_t* __restrict planes) {
  constexpr std::size_t run = 64;
  std::size_t start = 0;
  for (; start + run <= count; start += run) {
    // Through a block of fixed size, which the compiler transposes in registers.
    std::array<std::array<std::uint8_t, run>, 8> block;
    for (std::size_t word = 0; word < run; ++word) {
      for (std::size_t plane = 0; plane < 8; ++plane) block[plane][word] = words[(start + word) * 8 + plane];
    }
    for (std::size_t plane = 0; plane < 8; ++plane)
      std::memcpy(planes + plane * count + start, &block[plane], run);
  }
  for (; start < count; ++start) {
    for (std::size_t plane = 0; plane < 8; ++plane) planes[plane * count + start] = words[start * 8 + plane];
  }
}

class Hdf5Encoder final : public TileEncoder {
 public:
  Hdf5Encoder(const TileRange& table, Compression compression)
      : index_words_(index_words(table)),
        rows_(chunk_rows(table)),
        shuffles_(compression != Compression::none),
        deflater_(compression) {}

  void encode(const TileBatch& batch, Packet& packet) override {
    packet.resize(column_count);
    const std::size_t count = batch.range.count;
    const Offset pitch = lattice_pitch(batch.range.method);
    const auto* const bytes = reinterpret_cast<const std::uint8_t*>(batch.columns);
    put(indices_of(batch.range), 8 * index_words_, packet.blocks[index_column]);
    put(coordinates_of({batch.columns, count}, pitch.x), 8, packet.blocks[x_column]);
    put(coordinates_of({batch.rows, count}, pitch.y), 8, packet.blocks[y_column]);
    put({bytes, 8 * count}, 8, packet.blocks[lattice_column]);
    put({reinterpret_cast<const std::uint8_t*>(batch.rows), 8 * count}, 8, packet.blocks[lattice_row]);
    put({batch.rotations, count}, 1, packet.blocks[rotation_column]);
  }

 private:
  ByteView indices_of(const TileRange& range) {
    const StageTimer timer(Stage::transform);
    indices_.resize(range.count * index_words_);
    if (index_words_ == 1) {
      std::iota(indices_.begin(), indices_.end(), range.first.words[0]);
    } else {
      for (std::int64_t tile = 0; tile < range.count; ++tile) {
        std::memcpy(&indices_[3 * tile], range.first.plus(tile).words.data(), sizeof(TileIndex));
      }
    }
    return bytes_of(indices_);
  }

  ByteView coordinates_of(std::span<const std::int64_t> steps, double pitch) {
    const StageTimer timer(Stage::transform);
    coordinates_.resize(steps.size());
    for (std::size_t tile = 0; tile < steps.size(); ++tile)
      coordinates_[tile] = 1 + static_cast<double>(steps[tile]) * pitch;
    return bytes_of(coordinates_);
  }

  void put(ByteView values, std::size_t row_bytes, Bytes& chunk) {
    if (values.size() < rows_ * row_bytes) {
      padded_.assign(values.begin(), values.end());
      padded_.resize(rows_ * row_bytes);
      values = padded_;
    }
    if (shuffles_ && row_bytes > 1) {
      const StageTimer timer(Stage::filter);
      shuffled_.resize(values.size());
      shuffle(values.data(), values.size() / 8, shuffled_.data());
      values = shuffled_;
    }
    const ByteView encoded = deflater_.encode(values);
    chunk.assign(encoded.begin(), encoded.end());
  }

  std::size_t index_words_;
  std::size_t rows_;
  bool shuffles_;
  Deflater deflater_;
  std::vector<std::uint64_t> indices_;
  std::vector<double> coordinates_;
  Bytes padded_;
  Bytes shuffled_;
};

class Hdf5Writer final : public TileTableWriter {
 public:
  Hdf5Writer(const Path& path, const Path& name, const TileRange& table, Compression compression)
      : file_(path, Hdf5File::Mode::create, name) {
    const Hdf5Lock lock;
    file_.set_text("method", std::to_string(static_cast<int>(table.method)));
    file_.set_text("iterations", std::to_string(table.iterations));
    file_.set_text("first_index", table.first.text());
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

}  // namespace whorl
