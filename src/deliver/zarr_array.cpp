#include "deliver/zarr_array.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <isa-l/crc.h>
#include <nlohmann/json.hpp>

#include <cstring>
#include <utility>

#include "base/draft.hpp"
#include "base/profile.hpp"

namespace whorl {
namespace {

constexpr std::array<std::uint8_t, 10> gzip_header = {0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3};

/// They are wide, as the chunks of painters and stores are, and there are at most a few thousand.
PixelSize shard_for(PixelSize size) {
  const std::int64_t width = std::min<std::int64_t>(round_up(size.width, zarr_chunk_side), 16384);
  const std::int64_t height = std::max<std::int64_t>(size.area() / 4096 / width, 2 * zarr_chunk_side);
  return {width, round_up(std::min(height, size.height), zarr_chunk_side)};
}

std::uint32_t crc32c_of(ByteView bytes) {
  return ~crc32_iscsi(const_cast<std::uint8_t*>(bytes.data()), static_cast<int>(bytes.size()), ~0U);
}

void append_gzipped(Deflater& deflater, ByteView plain, Bytes& stream) {
  const std::vector<std::uint32_t> trailer = {crc32_of(plain), static_cast<std::uint32_t>(plain.size())};
  constexpr std::array<std::uint8_t, 2> last_block = {3, 0};
  for (const ByteView part :
       {ByteView(gzip_header), deflater.piece(plain), ByteView(last_block), bytes_of(trailer)})
    stream.insert(stream.end(), part.begin(), part.end());
}

}  // namespace

std::vector<PixelSize> zarr_levels(PixelSize size) {
  std::vector sizes = {size};
  while (std::max(size.width, size.height) > zarr_chunk_side)
    sizes.push_back(size = {ceil_div(size.width, 2), ceil_div(size.height, 2)});
  return sizes;
}

std::int64_t zarr_file_count(PixelSize size, bool has_depths) {
  const auto files_of_array = [](PixelSize each) { return 1 + Pieces(whole(each), shard_for(each)).count(); };
  std::int64_t files = 1 + (has_depths ? files_of_array(size) : 0);
  for (const PixelSize level : zarr_levels(size)) files += 1 + files_of_array(level);
  return files;
}

class ZarrArray::Reader final : public PixelReader {
 public:
  explicit Reader(const ZarrArray& array) : array_(array), pixels_(array.shape_.chunk_bytes()) {}

  PixelView read(const Region& region) override {
    if (const Path path = array_.path_at(region.x, region.y); std::exchange(path_, path) != path)
      index_ = array_.index_in(path);
    if (index_.empty()) throw file_error("read", path_, EIO);
    const std::size_t entry = array_.entry_at(region.x, region.y);
    const bool is_plain = array_.compression_ == Compression::none;
    stream_.resize(index_[entry + 1]);
    File(path_, O_RDONLY, array_.name_).read_at(index_[entry], is_plain ? pixels_ : stream_);
    // The inflater passes over what it takes for zlib's header.
    if (!is_plain &&
        !inflate_exactly(ByteView(stream_).subspan(gzip_header.size() - zlib_header.size()), pixels_))
      throw file_error("read", path_, EIO);
    const int bytes = array_.shape_.pixel_bytes();
    return PixelView{pixels_.data(), static_cast<std::size_t>(zarr_chunk_side * bytes)}.from(
        region.x % zarr_chunk_side, region.y % zarr_chunk_side, bytes);
  }

 private:
  const ZarrArray& array_;
  Path path_;
  std::vector<std::uint64_t> index_;
  Bytes stream_;
  Bytes pixels_;
};

ZarrArray::ZarrArray(Path folder, const ImageShape& format, PixelSize size, Compression compression,
                     Path name)
    : folder_(std::move(folder)),
      shape_(format),
      shard_(shard_for(size)),
      compression_(compression),
      name_(std::move(name)) {
  shape_.size = size;
  shape_.chunk = {zarr_chunk_side, zarr_chunk_side};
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

Path ZarrArray::path_at(std::int64_t x, std::int64_t y) const {
  return folder_ / fmt::format("c.{}{}.{}", is_depths() ? "" : "0.", y / shard_.height, x / shard_.width);
}

std::size_t ZarrArray::entry_at(std::int64_t x, std::int64_t y) const {
  return 2 * Pieces(whole(shard_), shape_.chunk).index_at(x % shard_.width, y % shard_.height);
}

std::vector<std::uint64_t> ZarrArray::index_in(const Path& path) const {
  std::vector<std::uint64_t> index(entry_at(shard_.width - 1, shard_.height - 1) + 2);
  std::uint32_t checksum = 0;
  Bytes tail(bytes_of(index).size() + sizeof checksum);
  if (!is_present(path) || std::filesystem::file_size(path) < tail.size()) return {};
  File(path, O_RDONLY, name_).read_at(std::filesystem::file_size(path) - tail.size(), tail);
  std::memcpy(index.data(), tail.data(), bytes_of(index).size());
  std::memcpy(&checksum, &tail[bytes_of(index).size()], sizeof checksum);
  if (checksum != crc32c_of(bytes_of(index))) index.clear();
  return index;
}

bool ZarrArray::has(const Region& shard) const {
  return !index_in(path_at(shard.x, shard.y)).empty();
}

void ZarrArray::write(const Context& context, const PixelSource& source, const Region& crop,
                      const Region& shard) const {
  // The next run writes over what a kill has left.
  const Path draft = path_at(shard.x, shard.y) += ".draft";
  File file(draft, O_WRONLY | O_CREAT | O_TRUNC, name_);
  const auto reader = source.open_reader();
  Deflater deflater(compression_);
  const int bytes = shape_.pixel_bytes();
  std::vector<std::uint64_t> index(entry_at(shard_.width - 1, shard_.height - 1) + 2, UINT64_MAX);
  std::uint64_t written = 0;
  Bytes band_pixels;
  Bytes plain(shape_.chunk_bytes());
  const Pieces bands(shard, {8192, zarr_chunk_side});
  for (std::int64_t number = 0; number < bands.count(); ++number) {
    context.throw_if_stopped();
    const Region band = bands[number];
    const PixelView pixels = copy_region(*reader, source.shape(), band.inside(crop), band_pixels);
    const Pieces chunks(band, shape_.chunk);
    for (std::int64_t at = 0; at < chunks.count(); ++at) {
      const Region chunk = chunks[at];
      if (chunk.size() != shape_.chunk) std::ranges::fill(plain, 0);
      for (std::int64_t y = 0; y < chunk.height; ++y)
        std::copy_n(pixels.from(chunk.x - band.x, y, bytes).data, chunk.width * bytes,
                    &plain[y * zarr_chunk_side * bytes]);
      Bytes stream;
      if (compression_ != Compression::none) append_gzipped(deflater, plain, stream);
      const ByteView stored = stream.empty() ? plain : stream;
      const StageTimer timer(Stage::write);
      file.write(stored);
      index[entry_at(chunk.x, chunk.y)] = std::exchange(written, written + stored.size());
      index[entry_at(chunk.x, chunk.y) + 1] = stored.size();
    }
  }
  const StageTimer timer(Stage::write);
  file.write(bytes_of(index));
  file.write(bytes_of(std::vector{crc32c_of(bytes_of(index))}));
  file.sync();
  file.close();
  move_into_place(draft, path_at(shard.x, shard.y), IfExists::replace);
}

std::unique_ptr<PixelReader> ZarrArray::open_reader() const {
  return std::make_unique<Reader>(*this);
}

}  // namespace whorl
