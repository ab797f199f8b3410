#pragma once

#include <functional>
#include <span>

#include "base/context.hpp"
#include "base/pipeline.hpp"
#include "image/pixel_source.hpp"

namespace whorl {

/// How an image is cut into pieces that are deflated each on its own.
struct Packing {
  PixelSize piece;
  /// Either whole rows under PNG's Sub filter, as `Deflater::piece` gives them, with the Adler-32 of the
  /// plain bytes. Or chunks that are padded with zeros, as zlib streams, with the CRC-32 of the stream.
  bool is_png_rows = false;

  bool operator==(const Packing&) const = default;
};

/// Regions that are encoded at once. The pieces of each are counted from its corner, row by row.
using Batch = std::span<const Region>;

/// Fills a packet with the pieces of a batch.
using EncodeBatch = std::function<void(Batch batch, Packet& packet)>;

/// The way of a source that deflates its own pixels, as a device can.
class OwnDeflater {
 public:
  virtual ~OwnDeflater() = default;

  /// The most pixels of a batch, unless one piece has more.
  [[nodiscard]] virtual std::int64_t pixels_per_batch() const = 0;
  /// How many of so many threads keep it busy. Some prepare or fetch a batch while it works on another.
  [[nodiscard]] virtual int threads(int available) const = 0;
  /// As samples suggest.
  [[nodiscard]] virtual double bytes_per_pixel() const = 0;
  /// For one thread. It leaves a piece empty that it cannot deflate.
  [[nodiscard]] virtual EncodeBatch open() const = 0;
};

/// One thread's way to pieces on the host.
class PieceEncoder {
 public:
  virtual ~PieceEncoder() = default;

  virtual PixelReader& reader() = 0;
  /// Returns the checksum.
  virtual std::uint32_t encode(const Region& piece, Bytes& encoded) = 0;
};

/// Encodes an area of a source in batches of pieces, on its device if it can, and else on the host.
class BatchEncoder {
 public:
  using MakePieceEncoder = std::function<std::unique_ptr<PieceEncoder>()>;

  /// It may use fewer threads.
  BatchEncoder(const PixelSource& source, const Region& area, const Packing& packing, Compression compression,
               const Context& context, MakePieceEncoder make_encoder);

  [[nodiscard]] const Context& context() const { return context_; }
  [[nodiscard]] int threads() const { return context_.threads; }
  /// The batches for a region of this size. Each is a part of a row of pieces, or whole rows, so pieces keep
  /// their order.
  [[nodiscard]] PixelSize batch_for(PixelSize size, std::int64_t least_pieces = 1) const;
  /// Collective. One that suits all ranks, whatever their devices.
  [[nodiscard]] PixelSize batch_for(Ranks& ranks, PixelSize size, std::int64_t least_pieces = 1) const;

  /// How many pieces a batch of several regions may have. On the host, joining regions gains nothing.
  [[nodiscard]] std::int64_t most_joined_pieces() const;

  void encode(int thread, Batch batch, Packet& packet);
  void encode(int thread, const Region& batch, Packet& packet) { encode(thread, Batch(&batch, 1), packet); }

 private:
  struct Thread {
    EncodeBatch on_device;
    std::unique_ptr<PieceEncoder> on_host;
  };

  const PixelSource& source_;
  PixelSize piece_;
  std::shared_ptr<const OwnDeflater> own_;
  MakePieceEncoder make_encoder_;
  Context context_;
  std::vector<Thread> threads_;
};

}  // namespace whorl
