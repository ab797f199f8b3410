#include "image/batch_encoder.hpp"

#include "base/journal.hpp"

namespace whorl {
namespace {

constexpr std::int64_t most_pieces = 1024;

}  // namespace

BatchEncoder::BatchEncoder(const PixelSource& source, const Region& area, const Packing& packing,
                           Compression compression, const Context& context, MakePieceEncoder make_encoder)
    : source_(source),
      piece_(packing.piece),
      own_(source.own_deflater(area, packing, compression)),
      make_encoder_(std::move(make_encoder)),
      context_(own_ ? context.with_threads(own_->threads(context.threads)) : context),
      threads_(context_.threads) {}

PixelSize BatchEncoder::batch_for(PixelSize size, std::int64_t least_pieces) const {
  // The host's threads all need a share of the region and of the memory.
  const std::int64_t pixels =
      own_ ? own_->pixels_per_batch()
           : std::min({source_.pixels_per_batch(), size.area() / threads(),
                       pipeline_memory / (std::int64_t{8} * threads() * source_.shape().pixel_bytes())});
  const std::int64_t pieces = std::clamp<std::int64_t>(pixels / piece_.area(), least_pieces, most_pieces);
  const std::int64_t across = ceil_div(size.width, piece_.width);
  const std::int64_t down = ceil_div(size.height, piece_.height);
  // Batches of equal size end together.
  if (pieces < across) return {ceil_div(across, ceil_div(across, pieces)) * piece_.width, piece_.height};
  return {across * piece_.width, ceil_div(down, ceil_div(down, pieces / across)) * piece_.height};
}

PixelSize BatchEncoder::batch_for(Ranks& ranks, PixelSize size, std::int64_t least_pieces) const {
  const PixelSize wish = batch_for(size, least_pieces);
  return {agree_on_least(ranks, wish.width), agree_on_least(ranks, wish.height)};
}

std::int64_t BatchEncoder::most_joined_pieces() const {
  return own_ ? std::min(own_->pixels_per_batch() / piece_.area(), most_pieces) : 0;
}

void BatchEncoder::encode(int thread, Batch batch, Packet& packet) {
  Thread& state = threads_[thread];
  std::size_t count = 0;
  for (const Region& region : batch) count += Pieces(whole(region.size()), piece_).count();
  packet.resize(count);
  if (own_) {
    if (!state.on_device) state.on_device = own_->open();
    state.on_device(batch, packet);
  }
  std::size_t block = 0;
  for (const Region& region : batch) {
    const Pieces pieces(whole(region.size()), piece_);
    for (std::int64_t index = 0; index < pieces.count(); ++index, ++block) {
      if (own_ && !packet.blocks[block].empty()) continue;
      if (!state.on_host) state.on_host = make_encoder_();
      if (!own_ && index == 0 && pieces.count() > 1) state.on_host->reader().expect(region);
      packet.checksums[block] = state.on_host->encode(pieces[index].inside(region), packet.blocks[block]);
    }
  }
}

}  // namespace whorl
