#include "deliver/forecast.hpp"

#include <cmath>
#include <ctime>

#include <fmt/format.h>

#include "base/text.hpp"
#include "deliver/format_writers.hpp"
#include "deliver/pdf_image.hpp"
#include "deliver/zarr_array.hpp"
#include "image/chunk_encoder.hpp"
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

double process_seconds() {
  return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

/// Steps of the golden ratio keep out of step with any pattern.
std::vector<Region> samples_in(const Region& region, PixelSize piece, Care care) {
  const Pieces pieces(whole(region.size()), piece);
  const std::int64_t across = ceil_div(region.width, piece.width);
  const std::int64_t count = care == Care::quick ? std::clamp<std::int64_t>(pieces.count() / 128, 1, 32)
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
    const double started = process_seconds();
    sum.bytes += static_cast<double>(size_of(*piece));
    sum.seconds += process_seconds() - started;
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
  const double started = process_seconds();
  double pixels = 0;
  for (const Region& sample : samples_in(region, source.shape().chunk, Care::thorough)) {
    const Region chunk = chunks[chunks.index_at(sample.x, sample.y)];
    reader->read(chunk);
    pixels += static_cast<double>(chunk.area());
  }
  return (process_seconds() - started) / pixels;
}

SizeOf chunk_size(PixelSize chunk, Compression compression) {
  return [=, encoded = Bytes()](const PixelSource& piece) mutable {
    ChunkEncoder(piece, chunk, compression).encode(whole(piece.shape().size), encoded);
    return encoded.size();
  };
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
      chunk_size(chunk, compression));
  if (care == Care::thorough) rate.seconds += reading_seconds(source, region);
  return rate;
}

void add(Forecast& forecast, const Rate& rate, double pixels, const Sampled& image) {
  forecast.bytes += rate.bytes * pixels;
  forecast.core_seconds += rate.seconds * pixels;
  forecast.method = image.source != nullptr ? "pieces of the image, made here" : without_samples;
}

/// The widest run of pixels that is compressed together.
PixelSize piece_of(const Delivery& delivery) {
  if (delivery.format == Format::deep_zoom) return {deep_zoom_grid.side, deep_zoom_grid.side};
  if (delivery.format == Format::zarr) return {zarr_chunk_side, zarr_chunk_side};
  if (delivery.is_pyramid) return {pyramid_pane_side, pyramid_pane_side};
  const std::int64_t width = delivery.sheets           ? delivery.sheets->columns.front().length
                             : delivery.panels.empty() ? delivery.crop.width
                                                       : delivery.panels.front().length;
  return delivery.shape.with_size({width, delivery.crop.height}).chunk;
}

Format coding_of(const Delivery& delivery) {
  return delivery.format == Format::deep_zoom                 ? delivery.pane_format
         : delivery.tiff_compression == TiffCompression::jpeg ? Format::jpeg
                                                              : delivery.format;
}

SizeOf size_in_file(const Delivery& delivery, Compression compression) {
  const Format format = coding_of(delivery);
  ImageShape shape = delivery.shape;
  shape.chunk = piece_of(delivery);
  if (delivery.is_pyramid || delivery.format == Format::deep_zoom) {
    return [&delivery, shape, compression](const PixelSource& piece) {
      const ImageRequest request{{}, compression, delivery.quality};
      const PaneEncoder encode =
          delivery.is_pyramid
              ? tiff_pane_encoder(shape, TiffCoding::of(delivery.tiff_compression, true), request)
              : web_pane_encoder(request, delivery);
      Bytes pixels;
      Bytes pane;
      encode(copy_region(*piece.open_reader(), piece.shape(), whole(piece.shape().size), pixels),
             piece.shape().size, pane);
      return pane.size();
    };
  }
  if (delivery.tiff_compression == TiffCompression::lzw) {
    return [shape](const PixelSource& piece) {
      Bytes pane;
      wide_pane_encoder(piece, shape, {whole(piece.shape().size)}, TiffCompression::lzw)
          ->encode(whole(piece.shape().size), pane);
      return pane.size();
    };
  }
  if (format == Format::tiff || format == Format::hdf5 || format == Format::zarr)
    return chunk_size(shape.chunk, compression);
  return [=, quality = delivery.quality](const PixelSource& piece) {
    return encoded({}, format == Format::jpeg ? write_jpeg : write_deflated_rows, piece,
                   {whole(piece.shape().size), compression, quality})
        .size();
  };
}

/// Of the image as it is written, at 1 / `factor` of its size.
Rate file_rate(const Context& context, const Sampled& image, const Delivery& delivery, std::int64_t factor,
               Care care) {
  const Compression compression =
      delivery.tiff_compression == TiffCompression::none ? Compression::none : delivery.output.compression;
  const Region all =
      whole({ceil_div(delivery.shape.size.width, factor), ceil_div(delivery.shape.size.height, factor)});
  const Reduction reduction = Reduction::to_size(delivery.crop, all.size());
  const bool is_reduced = all.size() != delivery.crop.size();
  const double box = reduction.box_width * reduction.box_height;
  const double piece_pixels = static_cast<double>(intersection(whole(piece_of(delivery)), all).area()) * box;
  // A reduced sample can cost as much as the work.
  if (image.source == nullptr || (is_reduced && (care == Care::quick || piece_pixels > 1e9)))
    return usual_rate(delivery.shape,
                      coding_of(delivery) == Format::jpeg || coding_of(delivery) == Format::webp,
                      compression);
  ImageShape sample_shape = delivery.shape;
  sample_shape.size = {};
  const ColourConverter converter(image.shape, sample_shape, delivery.colours, {});
  const auto converted = converter.applied_to(*image.source);
  const auto reader = converted->open_reader();
  std::vector<Region> samples = samples_in(all, piece_of(delivery), care);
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
  return rate_of(samples, pixels_of, size_in_file(delivery, compression));
}

std::int64_t count_files(const Delivery& delivery, bool has_depths) {
  if (delivery.format == Format::zarr) return zarr_file_count(delivery.shape.size, has_depths);
  if (delivery.format != Format::deep_zoom)
    return std::ssize(delivery.panels) + (delivery.is_piped() ? 0 : 1);
  std::int64_t files = delivery.is_page ? 2 : 3;
  for (PixelSize size = delivery.shape.size; size.area() > 1;
       size = {ceil_div(size.width, 2), ceil_div(size.height, 2)})
    files += Pieces(whole(size), piece_of(delivery)).count();
  return files;
}

std::string files_of(const Delivery& delivery) {
  std::string name = fmt::format("'{}'", delivery.output.path.string());
  if (const auto& sheets = delivery.sheets) {
    return fmt::format("{}, a map and {} sheets of {} ({} across, {} down),", name, sheets->count(),
                       format_paper_size(sheets->paper), sheets->columns.size(), sheets->rows.size());
  }
  if (delivery.panels.empty()) return name;
  return fmt::format("'{}' to '{}'", delivery.panel_path(0).string(),
                     delivery.panel_path(delivery.panels.size() - 1).string());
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

Forecast forecast_files(const Context& context, const Sampled& image, const std::optional<Sampled>& depths,
                        const Delivery& delivery, Care care) {
  const bool has_depths = depths && delivery.holds_depths() && !delivery.is_scaled();
  Forecast forecast{files_of(delivery), folder_of(delivery.output.path), 0,
                    count_files(delivery, has_depths)};
  const auto area = static_cast<double>(delivery.shape.size.area());
  const Rate rate = file_rate(context, image, delivery, 1, care);
  if (care == Care::thorough && delivery.has_levels()) {
    // Smaller levels compress in their own ways.
    add(forecast, rate, area, image);
    add(forecast, file_rate(context, image, delivery, 2, care), area / 3, image);
  } else {
    add(forecast, rate, area * overhead_of(delivery), image);
  }
  if (care == Care::thorough && image.source != nullptr)
    forecast.core_seconds +=
        reading_seconds(*image.source, delivery.crop) * static_cast<double>(delivery.crop.area());
  if (has_depths)
    add(forecast, chunk_rate(*depths, delivery.crop, piece_of(delivery), delivery.output.compression, care),
        area, image);

  const double pixel_bytes = image.shape.pixel_bytes();
  const bool keeps_levels = delivery.has_levels() && delivery.format != Format::zarr;
  forecast.scratch_bytes =
      area * pixel_bytes * ((keeps_levels ? 1.0 / 3 : 0) + (delivery.is_scaled() ? 0.7 : 0));
  const PixelSize piece = piece_of(delivery);
  forecast.buffer_bytes = std::min<double>(
      pipeline_memory,
      4 * pixel_bytes * context.threads *
          static_cast<double>(std::min<std::int64_t>(delivery.shape.size.width, 32768) * piece.height));
  return forecast;
}

double overhead_of(const Delivery& delivery) {
  const auto overhead = [](const std::vector<Span>& spans) {
    double sum = 0;
    for (const Span& span : spans) sum += static_cast<double>(span.length);
    return sum / static_cast<double>(spans.back().start + spans.back().length);
  };
  if (delivery.sheets) return overhead(delivery.sheets->columns) * overhead(delivery.sheets->rows);
  if (!delivery.panels.empty()) return overhead(delivery.panels);
  if (delivery.format == Format::pdf) return pdf_overhead(delivery.shape.size);
  return delivery.has_levels() ? 4.0 / 3 : 1;
}

}  // namespace whorl
