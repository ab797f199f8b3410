#include "deliver/formats/tiff_panes.hpp"

#include <algorithm>
#include <cstring>
#include <functional>

#include "base/error.hpp"
#include "base/profile.hpp"
#include "codec/tiff_in_memory.hpp"

namespace whorl {
namespace {

template <typename Sample>
void take_differences(const ImageShape& shape, Bytes& pane) {
  std::vector<Sample> before(shape.chunk.width * shape.channels);
  auto* __restrict row = reinterpret_cast<Sample*>(pane.data());
  for (std::int64_t y = 0; y < shape.chunk.height; ++y, row += before.size()) {
    std::copy_n(row, before.size() - shape.channels, before.begin() + shape.channels);
    std::transform(row, row + before.size(), before.begin(), row, std::minus<Sample>());
  }
}

/// libtiff offers its LZW only as part of writing a TIFF.
void encode_lzw(Bytes& plain, Bytes& encoded) {
  const StageTimer timer(Stage::deflate);
  // A code has at most 12 bits.
  encoded.resize(2 * plain.size() + 1024);
  TiffInMemory tiff(encoded);
  if (!tiff.set(TIFFTAG_IMAGEWIDTH, plain.size()) || !tiff.set(TIFFTAG_IMAGELENGTH, 1) ||
      !tiff.set(TIFFTAG_BITSPERSAMPLE, 8) || !tiff.set(TIFFTAG_COMPRESSION, COMPRESSION_LZW) ||
      TIFFWriteEncodedStrip(*tiff, 0, plain.data(), std::ssize(plain)) < 0)
    fail(Fault::data, "cannot encode LZW: {}; use another --tiff-compression", tiff.message());
  const std::uint64_t size = TIFFGetStrileByteCount(*tiff, 0);
  const std::uint64_t start = TIFFGetStrileOffset(*tiff, 0);
  tiff.close();
  std::memmove(encoded.data(), &encoded[start], size);
  encoded.resize(size);
}

}  // namespace

TiffPaneEncoder::TiffPaneEncoder(const ImageShape& shape, TiffCoding coding, const ImageRequest& request)
    : shape_(shape), coding_(coding), deflater_(request.compression), pane_(shape.chunk_bytes()) {
  if (coding.compression == TiffCompression::jpeg) jpeg_.emplace(shape, request);
}

void TiffPaneEncoder::pad(PixelView pixels, PixelSize size) {
  const std::size_t step = shape_.pixel_bytes();
  const std::size_t stride = shape_.chunk.width * step;
  for (std::int64_t y = 0; y < shape_.chunk.height; ++y) {
    std::uint8_t* row = &pane_[y * stride];
    const std::size_t used = jpeg_ || y < size.height ? size.width * step : 0;
    std::memcpy(row, pixels.row(std::min(y, size.height - 1)), used);
    // A JPEG would ring at an edge to black, so there the last pixels go on.
    for (std::size_t at = used; at < stride; ++at) row[at] = jpeg_ ? row[at - step] : 0;
  }
}

void TiffPaneEncoder::encode(PixelView pixels, PixelSize size, Bytes& encoded) {
  if (!jpeg_ || size != shape_.chunk) {
    pad(pixels, size);
    pixels = {pane_.data(), pane_.size() / shape_.chunk.height};
  }
  if (jpeg_) return jpeg_->encode(pixels, shape_.chunk, JpegEncoder::Use::pane, encoded);
  if (coding_.takes_differences)
    (shape_.bits == 16 ? take_differences<std::uint16_t> : take_differences<std::uint8_t>)(shape_, pane_);
  if (coding_.compression == TiffCompression::lzw) return encode_lzw(pane_, encoded);
  const ByteView bytes =
      coding_.compression == TiffCompression::none ? ByteView(pane_) : deflater_.encode(pane_);
  encoded.assign(bytes.begin(), bytes.end());
}

}  // namespace whorl
