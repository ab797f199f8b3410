#include "deliver/formats/zarr_array.hpp"

#include <fmt/format.h>
#include <isa-l/crc.h>
#include <nlohmann/json.hpp>

#include <bit>
#include <utility>

namespace whorl {
namespace {

constexpr std::array<std::uint8_t, 10> gzip_header = {0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3};

/// There are at most a few thousand.
PixelSize shard_for(PixelSize size) {
  const PixelSize chunk = zarr_chunk_for(size);
  const std::int64_t width = std::min(round_up(size.width, chunk.width), 16384 / chunk.width * chunk.width);
  const std::int64_t height = std::max<std::int64_t>(size.area() / 4096 / width, 2 * block_side);
  return {width, round_up(std::min(height, size.height), block_side)};
}

std::uint32_t crc32c_of(ByteView bytes) {
  return ~crc32_iscsi(const_cast<std::uint8_t*>(bytes.data()), static_cast<int>(bytes.size()), ~0U);
}

}  // namespace

std::int64_t zarr_file_count(PixelSize size) {
  return 1 + Pieces(whole(size), shard_for(size)).count();
}

PixelSize zarr_chunk_for(PixelSize size) {
  const std::int64_t across = ceil_div(size.width, block_side);
  const std::int64_t most = std::clamp<std::int64_t>(across * ceil_div(size.height, block_side) / 16, 1, 16);
  const std::int64_t squares = ceil_div(across, ceil_div(across, most));
  return {squares * block_side,
          block_side / static_cast<std::int64_t>(std::bit_ceil<std::uint64_t>(squares))};
}

PaneEncoder zarr_chunk_encoder(PixelSize chunk, int pixel_bytes, Compression compression) {
  const std::size_t stride = chunk.width * pixel_bytes;
  return [=, deflater = std::make_shared<Deflater>(compression), padded = Bytes()](
             PixelView pixels, PixelSize size, Bytes& stream) mutable {
    if (size != chunk || pixels.stride != stride) {
      padded.resize(chunk.height * stride);
      for (std::int64_t y = 0; y < chunk.height; ++y) {
        const std::int64_t used = y < size.height ? size.width * pixel_bytes : 0;
        std::fill_n(std::copy_n(pixels.row(std::min(y, size.height - 1)), used, &padded[y * stride]),
                    stride - used, 0);
      }
      pixels.data = padded.data();
    }
    const ByteView plain(pixels.data, chunk.height * stride);
    if (compression == Compression::none) return stream.assign(plain.begin(), plain.end());
    const std::vector<std::uint32_t> trailer = {crc32_of(plain), static_cast<std::uint32_t>(plain.size())};
    constexpr std::array<std::uint8_t, 2> last_block = {3, 0};
    stream.clear();
    for (const ByteView part :
         {ByteView(gzip_header), deflater->piece(plain), ByteView(last_block), bytes_of(trailer)})
      stream.insert(stream.end(), part.begin(), part.end());
  };
}

ZarrArray::ZarrArray(Ranks& ranks, Path folder, const ImageShape& shape, Compression compression,
                     bool is_durable, Path name)
    : ranks_(ranks),
      folder_(std::move(folder)),
      shape_(shape),
      shard_(shard_for(shape.size)),
      compression_(compression),
      is_durable_(is_durable),
      name_(std::move(name)) {
  shape_.chunk = zarr_chunk_for(shape.size);
}

std::string ZarrArray::description() const {
  using Json = nlohmann::ordered_json;
  const auto extent = [&](PixelSize size) {
    return is_depths() ? Json{size.height, size.width} : Json{shape_.channels, size.height, size.width};
  };
  const auto named = [](const char* name, const Json& configuration) {
    return Json{{"name", name}, {"configuration", configuration}};
  };
  const Json little_endian = named("bytes", {{"endian", "little"}});
  Json codecs = Json::array({little_endian});
  // OME wants the channel first, and pixels compress best whole.
  if (!is_depths()) codecs.insert(codecs.begin(), named("transpose", {{"order", {1, 2, 0}}}));
  if (compression_ != Compression::none)
    codecs.push_back(named("gzip", {{"level", compression_ == Compression::small ? 6 : 1}}));
  const Json sharding = {{"chunk_shape", extent(shape_.chunk)},
                         {"codecs", codecs},
                         {"index_codecs", Json::array({little_endian, {{"name", "crc32c"}}})},
                         {"index_location", "end"}};
  return Json{{"zarr_format", 3},
              {"node_type", "array"},
              {"shape", extent(shape_.size)},
              {"data_type", is_depths()         ? "int64"
                            : shape_.bits == 16 ? "uint16"
                                                : "uint8"},
              {"chunk_grid", named("regular", {{"chunk_shape", extent(shard_)}})},
              {"chunk_key_encoding", named("default", {{"separator", "."}})},
              {"fill_value", is_depths() ? -1 : 0},
              {"codecs", Json::array({named("sharding_indexed", sharding)})},
              {"dimension_names", is_depths() ? Json::array({"y", "x"}) : Json::array({"c", "y", "x"})},
              {"attributes", Json::object()}}
      .dump(2);
}

void ZarrArray::add(std::int64_t column, std::int64_t row, const Parcel& encoded) {
  const std::int64_t x = column * shape_.chunk.width;
  const std::int64_t y = row * shape_.chunk.height;
  const Pieces chunks(whole(shard_), shape_.chunk);
  std::unique_ptr<Shard>& shard = open_[x / shard_.width];
  if (!shard) {
    const Path path =
        folder_ / fmt::format("c.{}{}.{}", is_depths() ? "" : "0.", y / shard_.height, x / shard_.width);
    shard.reset(new Shard{
        {ranks_, path, name_},
        std::vector<std::uint64_t>(2 * chunks.count(), UINT64_MAX)});  // NOLINT(modernize-make-unique)
  }
  const std::size_t entry = 2 * chunks.index_at(x % shard_.width, y % shard_.height);
  shard->index[entry] = shard->file.size();
  shard->index[entry + 1] = encoded.size;
  shard->file.write(encoded);
  const auto ends = [](std::int64_t end, std::int64_t shard_side, std::int64_t side) {
    return end % shard_side == 0 || end >= side;
  };
  if (!ends(x + shape_.chunk.width, shard_.width, shape_.size.width) ||
      !ends(y + shape_.chunk.height, shard_.height, shape_.size.height))
    return;
  shard->file.write(bytes_of(shard->index));
  shard->file.write(bytes_of(std::vector{crc32c_of(bytes_of(shard->index))}));
  shard->file.finish(is_durable_);
  shard.reset();
}

}  // namespace whorl
