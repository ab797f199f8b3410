#include "deliver/deliver.hpp"

#include "deliver/format_writers.hpp"
#include "deliver/pdf_image.hpp"
#include "image/chunk_encoder.hpp"

namespace whorl {
namespace {

double bytes_per_pixel(const Region& region, PixelSize piece,
                       const std::function<std::size_t(const Region&)>& size_of) {
  const Pieces pieces(whole(region.size()), piece);
  const std::int64_t samples = std::clamp<std::int64_t>(pieces.count() / 128, 1, 32);
  double bytes = 0;
  double pixels = 0;
  for (std::int64_t sample = 0; sample < samples; ++sample) {
    const Region chosen = pieces[(2 * sample + 1) * pieces.count() / (2 * samples)];
    bytes += static_cast<double>(size_of(chosen.inside(region)));
    pixels += static_cast<double>(chosen.area());
  }
  return bytes / pixels;
}

double chunk_bytes_per_pixel(const PixelSource& source, const Region& region, PixelSize chunk,
                             Compression compression) {
  if (compression == Compression::none) return source.shape().pixel_bytes();
  ChunkEncoder encoder(source, chunk, compression);
  Bytes encoded;
  return bytes_per_pixel(region, chunk, [&](const Region& piece) {
    encoder.encode(piece, encoded);
    return encoded.size();
  });
}

/// The widest run of pixels that is compressed together.
PixelSize piece_of(const Delivery& delivery) {
  if (delivery.format == Format::deep_zoom) return {deep_zoom_grid.side, deep_zoom_grid.side};
  if (delivery.is_pyramid) return {pyramid_pane_side, pyramid_pane_side};
  const std::int64_t width = delivery.sheets           ? delivery.sheets->columns.front().length
                             : delivery.panels.empty() ? delivery.crop.width
                                                       : delivery.panels.front().length;
  return delivery.shape.with_size({width, delivery.crop.height}).chunk;
}

}  // namespace

std::uint64_t estimate_bytes(const PixelSource& source, Compression compression) {
  const ImageShape& shape = source.shape();
  const auto own = source.own_deflater(whole(shape.size), {shape.chunk}, compression);
  return static_cast<std::uint64_t>(
      (own ? own->bytes_per_pixel()
           : chunk_bytes_per_pixel(source, whole(shape.size), shape.chunk, compression)) *
      static_cast<double>(shape.size.area()));
}

std::uint64_t estimate_bytes(const PixelSource& source, const Delivery& delivery) {
  const Format format = delivery.format == Format::deep_zoom                 ? delivery.pane_format
                        : delivery.tiff_compression == TiffCompression::jpeg ? Format::jpeg
                                                                             : delivery.format;
  const Compression compression =
      delivery.tiff_compression == TiffCompression::none ? Compression::none : delivery.output.compression;
  ImageShape sample_shape = delivery.shape;
  sample_shape.size = {};
  const ColourConverter converter(source.shape(), sample_shape, delivery.colours, {});
  const auto converted = converter.applied_to(source);
  double rate = 0;
  if (delivery.is_scaled()) {
    // A sample would cost as much as the work. These suit a photograph's pattern.
    rate = delivery.shape.pixel_bytes() * (format == Format::jpeg             ? 0.3
                                           : compression == Compression::none ? 1
                                                                              : 0.7);
  } else if (delivery.tiff_compression == TiffCompression::lzw) {
    ImageShape shape = delivery.shape;
    shape.chunk = piece_of(delivery);
    const ImageRequest request{delivery.crop};
    const auto encoder = wide_pane_encoder(*converted, shape, request, TiffCompression::lzw);
    Bytes pane;
    rate = bytes_per_pixel(delivery.crop, shape.chunk, [&](const Region& piece) {
      encoder->encode(piece, pane);
      return pane.size();
    });
  } else if (format == Format::tiff || format == Format::hdf5) {
    rate = chunk_bytes_per_pixel(*converted, delivery.crop, piece_of(delivery), compression);
  } else {
    rate = bytes_per_pixel(delivery.crop, piece_of(delivery), [&](const Region& piece) {
      const ImageWriter writer =
          format == Format::jpeg || (format == Format::webp && !delivery.shape.has_alpha())
              ? write_jpeg
              : write_deflated_rows;
      return encoded({}, writer, *converted, {piece, compression, delivery.quality}).size();
    });
  }
  return static_cast<std::uint64_t>(rate * static_cast<double>(delivery.shape.size.area()) *
                                    overhead_of(delivery));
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
