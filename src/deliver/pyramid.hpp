#pragma once

#include "base/files.hpp"
#include "codec/colour_converter.hpp"
#include "codec/image_writers.hpp"
#include "deliver/work_folder.hpp"

// An image, and its copies of ever half the sides, in panes.

namespace whorl {

/// A level is read in blocks of this height, and of a multiple of this width.
constexpr std::int64_t block_side = 512;

struct PaneGrid {
  /// Its height divides `block_side`. So does its width, or it is a multiple, and the same for all sinks.
  PixelSize pane;
  /// The pixels that a pane repeats of each neighbour.
  std::int64_t overlap = 0;
};

/// One thread's compressor of panes, which come in the file's colours.
using PaneEncoder = std::function<void(PixelView pixels, PixelSize size, Bytes& encoded)>;

/// From the image's own down to the first that has no longer side than `smallest`.
std::vector<PixelSize> level_sizes(PixelSize size, std::int64_t smallest);

/// An output's part in writing levels. All ranks make the same calls.
class PaneSink {
 public:
  PaneSink(const ImageRequest& whole, const ColourConverter* colours, PaneGrid panes, std::int64_t last_side)
      : request(whole), converter(colours), grid(panes), smallest(last_side) {}
  virtual ~PaneSink() = default;

  [[nodiscard]] virtual PaneEncoder encoder() const = 0;
  /// It may change the grid, so encoders are made after it.
  virtual void begin_level(int level, PixelSize size) = 0;
  /// The file into which a pane's own thread writes it, or else nothing.
  [[nodiscard]] virtual Path path_of(std::int64_t /*column*/, std::int64_t /*row*/) const { return {}; }
  /// Gets the panes that have no file, by the square of `block_side` in which they start, and those row by
  /// row.
  virtual void take(std::int64_t /*column*/, std::int64_t /*row*/, const Parcel& /*encoded*/) {}
  virtual void finish() {}

  ImageRequest request;
  /// It may be null.
  const ColourConverter* converter;
  PaneGrid grid;
  /// As for `level_sizes`.
  std::int64_t smallest;
};

/// Collective. Reads each level once, to encode the panes of all sinks and to make the next level, which
/// waits in `work`. The sinks have the same crop and ranks. Errors name `output`.
void write_levels(const PixelSource& source, const std::vector<PaneSink*>& sinks, WorkFolder& work,
                  const Path& output, Progress& progress);

}  // namespace whorl
