#pragma once

#include "image/batch_encoder.hpp"
#include "patterns/common/pattern.hpp"

namespace whorl {

struct PixelVerdict {
  /// Empty if all is right.
  std::string fault;
  /// Of the pixels. Devices that draw the same bytes have the same.
  std::string digest;
};

/// The chunks of an area, batch by batch.
std::vector<Packet> encoded_chunks(BatchEncoder& encoder, const Region& area);

/// Decodes the chunks of an area, and compares them with their checksums, with the
/// source's raw pixels and with the host's own reference. The area is one column of whole chunks.
PixelVerdict check_pixels(const Reference& reference, const PixelSource& source,
                          const std::vector<Packet>& chunks, const Region& area);

}  // namespace whorl
