#pragma once

#include <optional>

#include "codec/jpeg_encoder.hpp"
#include "deliver/delivery_options.hpp"

namespace whorl {

/// How the panes of one TIFF are coded.
struct TiffCoding {
  TiffCompression compression = TiffCompression::deflate;
  /// Whether a lossless pane holds each pixel's difference from its left neighbour.
  bool takes_differences = false;
  /// Whether panes are whole rows, and not tiles.
  bool has_strips = false;

  /// A wide pane holds repeats, which deflate finds and differences would blur. A small one has only its
  /// smoothness.
  static TiffCoding of(TiffCompression compression, bool has_small_panes) {
    return {compression, compression == TiffCompression::lzw ||
                             (compression == TiffCompression::deflate && has_small_panes)};
  }
};

/// One thread's way from pixels to a TIFF's panes.
class TiffPaneEncoder {
 public:
  /// The shape's chunk is the size of a pane. The request must outlive the encoder.
  TiffPaneEncoder(const ImageShape& shape, TiffCoding coding, const ImageRequest& request);

  /// The pixels go to the pane's top left corner.
  void encode(PixelView pixels, PixelSize size, Bytes& encoded);

 private:
  void pad(PixelView pixels, PixelSize size);

  ImageShape shape_;
  TiffCoding coding_;
  std::optional<JpegEncoder> jpeg_;
  Deflater deflater_;
  Bytes pane_;
};

}  // namespace whorl
