#include "deliver/forecast.hpp"

#include <fmt/format.h>
#include <sys/resource.h>

#include <cmath>

#include "base/profile.hpp"
#include "base/scratch_folder.hpp"
#include "image/batch_encoder.hpp"
#include "image/memory_source.hpp"
#include "image/shrink.hpp"

namespace whorl {
namespace {

constexpr const char* without_samples =
    "the usual rates for a photograph, as there is no OpenCL device to draw samples";

/// For each pixel.
struct Rate {
  double bytes = 0;
  double seconds = 0;
};

/// Steps of the golden ratio keep out of step with any pattern.
std::vector<Region> samples_in(const Region& region, PixelSize piece, Care care) {
  const Pieces pieces(whole(region.size()), piece);
  const std::int64_t across = ceil_div(region.width, piece.width);
  const std::int64_t count =
      care == Care::quick
          ? std::clamp<std::int64_t>(pieces.count() / 128, std::min<std::int64_t>(pieces.count(), 3), 32)
          : std::min<std::int64_t>(pieces.count(), 32);
  std::vector<Region> samples;
  for (std::int64_t sample = 0; sample < count; ++sample) {
    std::int64_t index = (2 * sample + 1) * pieces.count() / (2 * count);
    if (pieces.count() > count)
      index += static_cast<std::int64_t>(std::fmod(0.5 + 0.618034 * static_cast<double>(sample), 1) *
                                         static_cast<double>(across)) -
               index % across;
    samples.push_back(pieces[index].inside(region));
  }
  return samples;
}

/// Encodes the pixels of one piece, and returns the size.
using SizeOf = std::function<std::size_t(const PixelSource& piece)>;

/// The time is that of the encoding alone.
Rate rate_of(const std::vector<Region>& samples,
             const std::function<std::shared_ptr<const PixelSource>(const Region&)>& pixels_of,
             const SizeOf& size_of) {
  Rate sum;
  double pixels = 0;
  for (const Region& sample : samples) {
    const auto piece = pixels_of(sample);
    const double started = cpu_seconds_so_far();
    sum.bytes += static_cast<double>(size_of(*piece));
    sum.seconds += cpu_seconds_so_far() - started;
    pixels += static_cast<double>(piece->shape().size.area());
  }
  return {sum.bytes / pixels, sum.seconds / pixels};
}

std::shared_ptr<const PixelSource> copy_of(PixelReader& reader, const ImageShape& shape,
                                           const Region& region) {
  const auto pixels = std::make_shared<Bytes>();
  return std::make_shared<MemorySource>(copy_region(reader, shape, region, *pixels), shape, region.size(),
                                        pixels);
}

/// To draw a pixel, or to read it from a store.
double reading_seconds(const PixelSource& source, const Region& region) {
  const auto reader = source.open_reader();
  const Pieces chunks(region, source.shape().chunk);
  // The first launch compiles the kernel.
  reader->read(chunks[0]);
  const double started = cpu_seconds_so_far();
  double pixels = 0;
  for (const Region& sample : samples_in(region, source.shape().chunk, Care::thorough)) {
    const Region chunk = chunks[chunks.index_at(sample.x, sample.y)];
    reader->read(chunk);
    pixels += static_cast<double>(chunk.area());
  }
  return (cpu_seconds_so_far() - started) / pixels;
}

Rate usual_rate(const ImageShape& shape, bool is_lossy, Compression compression) {
  const double share = is_lossy ? 0.2 : compression == Compression::none ? 1 : shape.is_depths() ? 0.03 : 0.4;
  return {shape.pixel_bytes() * share, compression == Compression::small ? 5e-8 : is_lossy ? 8e-9 : 4e-9};
}

Rate chunk_rate(const Sampled& dataset, const Region& region, PixelSize chunk, Compression compression,
                Care care) {
  if (dataset.source == nullptr) return usual_rate(dataset.shape, false, compression);
  const PixelSource& source = *dataset.source;
  const auto reader = source.open_reader();
  Rate rate = rate_of(
      samples_in(region, chunk, care),
      [&](const Region& sample) { return copy_of(*reader, source.shape(), sample); },
      size_as_chunk(chunk, compression));
  if (care == Care::thorough) rate.seconds += reading_seconds(source, region);
  return rate;
}

void add(Forecast& forecast, const Rate& rate, double pixels, const Sampled& image) {
  forecast.bytes += rate.bytes * pixels;
  forecast.core_seconds += rate.seconds * pixels;
  forecast.method = image.source != nullptr ? "pieces of the image, made here" : without_samples;
}

/// Of the image as it is written, at 1 / `factor` of its size.
Rate file_rate(const Context& context, const Sampled& image, const Delivery& delivery, const Costs& costs,
               std::int64_t factor, Care care) {
  const Region all =
      whole({ceil_div(delivery.shape.size.width, factor), ceil_div(delivery.shape.size.height, factor)});
  const Reduction reduction = Reduction::to_size(delivery.crop, all.size());
  const bool is_reduced = all.size() != delivery.crop.size();
  const double box = reduction.box_width * reduction.box_height;
  const double piece_pixels = static_cast<double>(intersection(whole(costs.piece), all).area()) * box;
  // A reduced sample can cost as much as the work.
  if (image.source == nullptr || (is_reduced && (care == Care::quick || piece_pixels > 1e9)))
    return usual_rate(delivery.shape, costs.is_lossy, delivery.output.compression);
  ImageShape sample_shape = delivery.shape;
  sample_shape.size = {};
  const ColourConverter converter(image.shape, sample_shape, delivery.colours, {});
  const auto converted = converter.applied_to(*image.source);
  const auto reader = converted->open_reader();
  std::vector<Region> samples = samples_in(all, costs.piece, care);
  if (const auto affordable = static_cast<std::size_t>(1e8 / piece_pixels) + 1;
      is_reduced && affordable < samples.size()) {
    for (std::size_t at = 0; at < affordable; ++at)
      samples[at] = samples[(2 * at + 1) * samples.size() / (2 * affordable)];
    samples.resize(affordable);
  }
  const auto pixels_of = [&](const Region& sample) {
    if (!is_reduced) return copy_of(*reader, converted->shape(), sample.inside(delivery.crop));
    const Region part{std::llround(static_cast<double>(sample.x) * reduction.box_width),
                      std::llround(static_cast<double>(sample.y) * reduction.box_height),
                      std::llround(static_cast<double>(sample.width) * reduction.box_width),
                      std::llround(static_cast<double>(sample.height) * reduction.box_height)};
    Progress silent(context);
    const auto reduced =
        shrink(*converted,
               Reduction::to_size(intersection(part.inside(delivery.crop), delivery.crop), sample.size()),
               std::filesystem::temp_directory_path() / "sample", silent);
    return copy_of(*reduced->open_reader(), reduced->shape(), whole(sample.size()));
  };
  return rate_of(samples, pixels_of, costs.size_of);
}

}  // namespace

void add_chunks(Forecast& forecast, const Sampled& dataset, Compression compression, Care care) {
  const ImageShape& shape = dataset.shape;
  const auto own = dataset.source != nullptr
                       ? dataset.source->own_deflater(whole(shape.size), {shape.chunk}, compression)
                       : nullptr;
  Rate rate = own && care == Care::quick
                  ? Rate()
                  : chunk_rate(dataset, whole(shape.size), shape.chunk, compression, care);
  if (own) rate.bytes = own->bytes_per_pixel();
  add(forecast, rate, static_cast<double>(shape.size.area()), dataset);
}

Forecast forecast_files(const Context& context, Original& original, const Writer& writer, Care care,
                        bool is_first) {
  const Delivery& delivery = writer.delivery;
  const Sampled image{original.shape, original.image()};
  const bool has_levels = delivery.format.has_levels;
  const Costs costs = writer.costs(delivery.keeps(original.has_depths));
  Forecast forecast{costs.name, folder_of(delivery.output.path), 0, delivery.is_piped() ? 0 : costs.files,
                    costs.waiting_files};
  const PixelSize size = delivery.shape.size;
  const auto area = static_cast<double>(size.area());
  const Rate rate = file_rate(context, image, delivery, costs, 1, care);
  add(forecast, rate, area * costs.overhead, image);
  // Smaller levels compress in their own ways.
  if (has_levels)
    add(forecast, care == Care::thorough ? file_rate(context, image, delivery, costs, 2, care) : rate,
        area / 3, image);
  if (care == Care::thorough && image.source != nullptr && is_first)
    forecast.core_seconds +=
        reading_seconds(*image.source, delivery.crop) * static_cast<double>(delivery.crop.area());
  if (delivery.keeps(original.has_depths))
    add(forecast,
        chunk_rate({{size, depth_bytes, costs.piece}, original.depths()}, delivery.crop, costs.piece,
                   delivery.output.compression, care),
        area, image);

  const double pixel_bytes = image.shape.pixel_bytes();
  forecast.scratch_bytes =
      (is_first ? area * pixel_bytes * ((has_levels ? 1.0 / 3 : 0) + (delivery.is_scaled() ? 0.7 : 0)) : 0) +
      (costs.waiting_files > 0 ? forecast.bytes : 0);
  for (const PixelSize level : level_sizes(size, has_levels && is_first ? 1 : INT64_MAX))
    forecast.scratch_files +=
        has_levels && is_first ? Pieces(whole(level), {16 * block_side, block_side}).count() : 0;
  forecast.useful_ranks =
      Pieces(whole(size), has_levels ? PixelSize{std::max(costs.piece.width, block_side), block_side}
                                     : PixelSize{size.width, 8 * costs.piece.height})
          .count();
  forecast.buffer_bytes = std::min<double>(
      pipeline_memory,
      4 * pixel_bytes * context.threads *
          static_cast<double>(std::min<std::int64_t>(size.width, 32768) * costs.piece.height));
  return forecast;
}

Forecast forecast_shared(const Context& context, Original& original, const Writer& writer) {
  const Costs costs = writer.costs(false);
  const ImageRequest request = writer.request();
  const double started = cpu_seconds_so_far();
  DistinctPanes distinct(context, original, writer.delivery,
                         [&] { return writer.sharing_encoder(*original.panes, request); });
  const auto places =
      costs.bytes_per_place > 0 ? static_cast<double>(distinct.panes().panes_in(0).area()) : 0;
  Forecast forecast{costs.name, folder_of(writer.delivery.output.path),
                    costs.bytes_per_place * places * (distinct.levels() > 1 ? 4.0 / 3 : 1)};
  forecast.buffer_bytes = 16 * places;
  if (!distinct.can_draw()) {
    // Many kinds turn out to look the same.
    const auto different = static_cast<std::int64_t>(distinct.progress().task().total / 3);
    add_chunks(forecast, {atlas_shape(writer.delivery.shape, distinct.panes().pane, different)},
               request.compression, Care::thorough);
    forecast.files += costs.files_per_pane * different;
    return forecast;
  }
  for (int level = 0; level < distinct.levels(); ++level) {
    if (distinct.panes().levels[level].twin) continue;
    distinct.make(level, [&](int /*number*/, const Bytes& encoded) {
      forecast.bytes += static_cast<double>(encoded.size());
      forecast.files += costs.files_per_pane;
    });
  }
  forecast.core_seconds = cpu_seconds_so_far() - started;
  forecast.method = "all its different panes, made here";
  return forecast;
}

Forecast forecast_vector(const Context& context, Original& original, const Writer& writer) {
  const double started = cpu_seconds_so_far();
  const ScratchFolder folder;
  WorkFolder trial(one_rank(), folder.path() / "trial", "trial");
  writer.write_vector(context, original.vector_art(), trial);
  return {.name = writer.costs(false).name,
          .folder = folder_of(writer.delivery.output.path),
          .bytes = static_cast<double>(folder_bytes(folder.path())),
          .files = writer.costs(false).files,
          .core_seconds = cpu_seconds_so_far() - started,
          .method = "the whole file, made here"};
}

double cpu_seconds_so_far() {
  rusage children{};
  ::getrusage(RUSAGE_CHILDREN, &children);
  const auto seconds = [](timeval time) {
    return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6;
  };
  return own_profile().process.cpu + seconds(children.ru_utime) + seconds(children.ru_stime);
}

}  // namespace whorl
