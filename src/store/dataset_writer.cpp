#include "store/dataset_writer.hpp"

#include "base/pipeline.hpp"

namespace whorl {
namespace {

/// A dataset while its chunks come, in their order.
struct GrowingDataset {
  const DatasetWriter::Target& target;
  Hdf5Id values;
  std::vector<std::uint32_t> checksums{};
  std::size_t unflushed = 0;

  [[nodiscard]] Pieces chunks(const Dataset& dataset) const {
    return {whole(target.region.size()), dataset.shape.chunk};
  }

  /// Returns the chunk's pixels.
  std::int64_t add_chunk(const Dataset& dataset, ByteView encoded, std::uint32_t checksum) {
    constexpr std::size_t write_back_bytes = 1 << 20;
    const Region chunk = chunks(dataset)[std::ssize(checksums)];
    target.file.write_chunk(values, dataset.corner(chunk.x, chunk.y), encoded);
    checksums.push_back(checksum);
    unflushed += encoded.size();
    if (unflushed >= write_back_bytes) {
      target.file.start_write_back();
      unflushed = 0;
    }
    return chunk.area();
  }
};

std::vector<std::vector<Region>> batches_of(const std::vector<DatasetWriter::Target>& targets,
                                            const BatchEncoder& encoder, PixelSize chunk) {
  std::vector<std::vector<Region>> batches;
  std::int64_t room = 0;
  for (const auto& [file, region] : targets) {
    const Pieces parts(whole(region.size()), encoder.batch_for(region.size()));
    for (std::int64_t index = 0; index < parts.count(); ++index) {
      const std::int64_t chunks = Pieces(parts[index], chunk).count();
      if (chunks > room) {
        batches.emplace_back();
        room = encoder.most_joined_pieces();
      }
      batches.back().push_back(parts[index].inside(region));
      room -= chunks;
    }
  }
  return batches;
}

}  // namespace

DatasetWriter::DatasetWriter(const PixelSource& source, const Region& area, const Dataset& dataset,
                             Compression compression, const Context& context)
    : dataset_(dataset),
      compression_(compression),
      encoder_(chunk_batches(source, area, dataset.shape.chunk, compression, context)) {}

Hdf5Id DatasetWriter::create_values(const Hdf5File& file, PixelSize size) const {
  const Hdf5Lock lock;
  return file.create_chunked(
      dataset_.name, dataset_.type(), dataset_.extent(size), dataset_.extent(dataset_.shape.chunk),
      compression_ == Compression::none ? Hdf5File::Filters::none : Hdf5File::Filters::deflate);
}

void DatasetWriter::write(const std::vector<Target>& targets, Progress& progress) {
  std::vector<GrowingDataset> datasets;
  datasets.reserve(targets.size());
  for (const Target& target : targets)
    datasets.push_back({target, create_values(target.file, target.region.size())});
  const auto batches = batches_of(targets, encoder_, dataset_.shape.chunk);
  auto growing = datasets.begin();
  run_pipeline(
      encoder_.context(), packets_, std::ssize(batches),
      [&](int thread, std::int64_t batch, Packet& packet) {
        encoder_.encode(thread, batches[batch], packet);
      },
      [&](std::int64_t /*batch*/, const Packet& packet) {
        for (std::size_t index = 0; index < packet.blocks.size(); ++index) {
          progress.advance(static_cast<double>(
              growing->add_chunk(dataset_, packet.blocks[index], packet.checksums[index])));
          if (std::ssize(growing->checksums) == growing->chunks(dataset_).count()) ++growing;
        }
      });
  const Hdf5Lock lock;
  for (const GrowingDataset& each : datasets)
    each.target.file.add_list(dataset_.checksums, H5T_STD_U32LE, each.checksums.size(),
                              each.checksums.data());
}

}  // namespace whorl
