#pragma once

#include "base/files.hpp"
#include "codec/colour_converter.hpp"
#include "codec/image_writers.hpp"
#include "deliver/work_folder.hpp"

// An image, and its copies of ever half the sides, in square panes.

namespace whorl {

/// An image that is ready to be written, but for its colours.
struct PendingImage {
  const PixelSource& source;
  const ColourConverter& converter;
  ImageRequest request;
  /// All that decides the files, if work on them may be continued.
  std::string identity{};
};

struct PaneGrid {
  /// It is even.
  std::int64_t side = 0;
  /// The pixels that a pane repeats of each neighbour.
  std::int64_t overlap = 0;
};

/// One thread's compressor of panes, which come in the file's colours.
using PaneEncoder = std::function<void(PixelView pixels, PixelSize size, Bytes& encoded)>;

/// A format's part in writing a pyramid.
struct PyramidFormat {
  PaneGrid grid;
  /// The levels end with the first that has no longer side.
  std::int64_t smallest = 1;
  std::function<PaneEncoder()> make_encoder;
  /// Comes before a level's panes. The request's crop has the level's size.
  std::function<void(const ImageRequest&)> begin_level;

  // A format has either the first of these, or the other two.

  /// Every rank gets all panes, row by row.
  std::function<void(std::int64_t column, std::int64_t row, const Parcel& encoded)> take_pane{};
  /// The thread that has made a pane keeps it. An earlier run's is read back, or is empty.
  std::function<void(std::int64_t column, std::int64_t row, ByteView encoded)> keep_pane{};
  std::function<Bytes(std::int64_t column, std::int64_t row)> kept_pane{};
};

/// Collective. Reads each level once, to encode its panes in parallel and to make the next, which waits in
/// `work`. Errors name `output`.
void write_pyramid(const PendingImage& pending, const PyramidFormat& format, WorkFolder& work,
                   const Path& output, Progress& progress);

}  // namespace whorl
