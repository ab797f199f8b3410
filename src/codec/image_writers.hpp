#pragma once

#include <functional>

#include "base/context.hpp"
#include "base/pipeline.hpp"
#include "image/picture.hpp"
#include "image/pixel_source.hpp"

// Formats that are written from first byte to last. Each encodes bands of rows on the threads of its
// progress's context.

namespace whorl {

constexpr std::int64_t max_jpeg_side = 65500;
/// A JPEG's comment holds no more.
constexpr std::size_t max_jpeg_record = 65533;

/// What to write, and how.
struct ImageRequest {
  Region crop;
  Compression compression = Compression::fast;

  /// Of a JPEG, 1 to 100.
  int quality = 92;
  /// These three are left out of the file when empty.
  double dpi = 0;
  ByteView profile{};
  std::string_view record{};
  /// A JPEG then takes half the time, and its colours fringe a pattern's edges.
  bool halves_chroma = false;
  /// They share the work. All give the same request, and get the same parcels in their sinks.
  Ranks* ranks = &one_rank();
};

using ImageWriter = void (*)(const PixelSource&, const ImageRequest&, const ByteSink&, Progress&);

void write_png(const PixelSource& source, const ImageRequest& request, const ByteSink& sink,
               Progress& progress);

/// The source has 8 bits and no alpha.
void write_jpeg(const PixelSource& source, const ImageRequest& request, const ByteSink& sink,
                Progress& progress);

/// One zlib stream of rows under PNG's Sub filter, which is also what a PDF's image takes.
void write_deflated_rows(const PixelSource& source, const ImageRequest& request, const ByteSink& sink,
                         Progress& progress);

/// The same, with each part of the stream wrapped by the thread that makes it.
void write_wrapped_rows(const PixelSource& source, const ImageRequest& request, void (*wrap)(Bytes&),
                        const ByteSink& sink, Progress& progress);

/// What a writer makes, in memory.
Bytes encoded(const Context& context, ImageWriter write, const PixelSource& source,
              const ImageRequest& request);

/// The same for a screen. The profile is the image's, or empty for sRGB.
Bytes encoded_in_srgb(const Context& context, ImageWriter write, const PixelSource& image,
                      const Bytes& profile, const ImageRequest& request);

Bytes encode_png(const Picture& picture, Compression compression = Compression::small);

}  // namespace whorl
