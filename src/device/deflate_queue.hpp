#pragma once

#include "device/deflate_code.hpp"
#include "device/painter.hpp"
#include "image/batch_encoder.hpp"

namespace whorl {

/// The kernels of kernels/device/deflate_*.cl, for one format of pixels.
Program build_deflate_program(const Device& device, const ImageShape& format, bool is_png_rows);

/// One thread's way to paint batches and to deflate them without their leaving the device.
class DeflateQueue {
 public:
  /// The painter must outlive it.
  DeflateQueue(const Painter& painter, Program program, bool is_png_rows);

  /// Paints a batch, and lays it out as pieces. The others work on that.
  void load(Batch batch, PixelSize piece);

  /// As an `EncodeBatch` does. `code` holds a DeflateCode.
  void deflate(const Buffer& code, Packet& packet);
  [[nodiscard]] SymbolCounts count_symbols();
  /// The plain bytes of each piece, until the next call.
  [[nodiscard]] std::vector<ByteView> plain_pieces();

 private:
  /// A buffer that only grows.
  struct Room {
    Buffer buffer;
    std::size_t size = 0;
  };

  void reserve(Room& room, std::size_t size);
  void load(const Region& region, PixelSize piece, int first_piece);
  [[nodiscard]] std::size_t result_bytes() const;
  void code_sections(const Buffer& code, const Buffer& counts, bool is_counting);

  const Painter& painter_;
  Program program_;
  bool is_png_rows_;
  Queue queue_;
  kernel::PieceLayout layout_{};
  Buffer layout_buffer_;
  Room plain_;
  Room slots_;
  Room totals_;
};

}  // namespace whorl
