#pragma once

#include "codec/read/tiff_reader.hpp"
#include "image/region.hpp"

namespace whorl {

/// Which samples of a pixel make which channels.
struct SampleChoice {
  struct Channel {
    int sample = 0;
    /// The floats that become no value and the full one.
    double zero = 0;
    double full = 1;
    bool rolls_off = false;
  };
  std::vector<Channel> channels;
  /// Whether the first is an index, which is not scaled.
  bool has_index = false;
};

/// Fills a picture whose model, alpha and bits are set, from strips or tiles of whole numbers of any width,
/// or of floats. Returns the largest float, as a share of its full value.
double read_tiff_samples(const TiffReader& tiff, const SampleChoice& choice, RawPicture& raw);

/// The size of a tile or a strip. It refuses sizes past the limits.
PixelSize tiff_block_size(const TiffReader& tiff);

}  // namespace whorl
