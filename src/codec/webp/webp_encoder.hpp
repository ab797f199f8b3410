#pragma once

#include "codec/webp/tokens.hpp"

namespace whorl {

/// One thread's compressor of lossy WebP, for many pictures of RGB or RGBA with 8 bits, and sides below 2048.
/// Even at its quickest, libwebp takes three times as long, so it gets only those with alpha.
class WebpEncoder {
 public:
  /// `quality` means what it does to libwebp.
  WebpEncoder(int channels, int quality) : channels_(channels), quality_(quality) {}

  /// Makes `file` a whole WebP.
  void encode(PixelView pixels, PixelSize size, Bytes& file);

 private:
  int channels_;
  int quality_;
  vp8::Planes planes_;
  vp8::Tokens tokens_;
};

}  // namespace whorl
