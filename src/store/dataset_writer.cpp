#include "store/dataset_writer.hpp"

#include "base/pipeline.hpp"

namespace whorl {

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

void DatasetWriter::write(const Hdf5File& file, const Region& region, Progress& progress) {
  constexpr std::size_t write_back_bytes = 1 << 20;
  const Pieces chunks(whole(region.size()), dataset_.shape.chunk);
  const Hdf5Id values = create_values(file, region.size());
  const Pieces batches(whole(region.size()), encoder_.batch_for(region.size()));
  std::vector<std::uint32_t> checksums(chunks.count());
  std::size_t unflushed = 0;
  run_pipeline(
      encoder_.context(), packets_, batches.count(),
      [&](int thread, std::int64_t batch, Packet& packet) {
        encoder_.encode(thread, batches[batch].inside(region), packet);
      },
      [&](std::int64_t batch, const Packet& packet) {
        const Pieces own(batches[batch], dataset_.shape.chunk);
        for (std::int64_t index = 0; index < own.count(); ++index) {
          const Region chunk = own[index];
          progress.advance(static_cast<double>(chunk.area()));
          file.write_chunk(values, dataset_.corner(chunk.x, chunk.y), packet.blocks[index]);
          checksums[chunks.index_at(chunk.x, chunk.y)] = packet.checksums[index];
          unflushed += packet.blocks[index].size();
        }
        if (unflushed < write_back_bytes) return;
        file.start_write_back();
        unflushed = 0;
      });
  const Hdf5Lock lock;
  file.add_list(dataset_.checksums, H5T_STD_U32LE, checksums.size(), checksums.data());
}

}  // namespace whorl
