#include "run/pixel_check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>

#include "base/bytes.hpp"

namespace whorl {
namespace {

float colour_distance(const Rgba& a, const Rgba& b) {
  return 255 * std::max({std::abs(a.red - b.red), std::abs(a.green - b.green), std::abs(a.blue - b.blue),
                         std::abs(a.alpha - b.alpha)});
}

/// Kernels filter and the reference does not, so they are compared only where it is smooth.
std::string reference_fault(const Reference& reference, const ImageShape& shape, const Region& area,
                            const Bytes& pixels) {
  int smooth = 0;
  int wrong = 0;
  for (std::int64_t y = 2; y < area.height - 2; y += 23) {
    for (std::int64_t x = 2 + y % 7; x < area.width - 2; x += 29) {
      const Rgba expected = reference(area.x + x, area.y + y);
      const auto is_near = [&](int across, int down) {
        return colour_distance(reference(area.x + x + across, area.y + y + down), expected) < 6;
      };
      if (!is_near(-1, -1) || !is_near(1, -1) || !is_near(-1, 1) || !is_near(1, 1)) continue;
      const std::uint8_t* pixel = &pixels[(y * area.width + x) * shape.pixel_bytes()];
      const Rgba drawn = shape.bits == 16
                             ? load_pixel(reinterpret_cast<const std::uint16_t*>(pixel), shape.channels)
                             : load_pixel(pixel, shape.channels);
      ++smooth;
      wrong += colour_distance(drawn, expected) > 6 ? 1 : 0;
    }
  }
  // A thin line can pass between the points that were tried.
  return smooth > 200 && wrong * 100 <= smooth
             ? ""
             : fmt::format("{} of {} pixels differ from the host's reference", wrong, smooth);
}

std::string chunk_fault(const std::vector<Packet>& packets, const ImageShape& shape, const Bytes& pixels) {
  Bytes plain(shape.chunk_bytes());
  const std::uint8_t* expected = pixels.data();
  for (const Packet& packet : packets) {
    for (std::size_t index = 0; index < packet.blocks.size(); ++index, expected += plain.size()) {
      const ByteView stream = packet.blocks[index];
      if (crc32_of(stream) != packet.checksums[index]) return "a chunk has the wrong CRC";
      if (!inflate_exactly(stream, plain)) return "a chunk does not decode";
      if (!std::ranges::equal(stream.last(4),
                              std::span<const std::uint8_t>(zlib_ending(adler32_of(plain))).last(4)))
        return "a chunk has the wrong Adler-32";
      if (std::memcmp(plain.data(), expected, plain.size()) != 0)
        return "a chunk differs from the raw pixels";
    }
  }
  return "";
}

}  // namespace

std::vector<Packet> encoded_chunks(BatchEncoder& encoder, const Region& area) {
  const Pieces batches(whole(area.size()), encoder.batch_for(area.size()));
  std::vector<Packet> packets(batches.count());
  run_in_parallel(encoder.context(), batches.count(), [&](int thread, std::int64_t step) {
    encoder.encode(thread, batches[step].inside(area), packets[step]);
  });
  return packets;
}

PixelVerdict check_pixels(const Reference& reference, const PixelSource& source,
                          const std::vector<Packet>& chunks, const Region& area) {
  Bytes pixels;
  copy_region(*source.open_reader(), source.shape(), area, pixels);
  const std::string fault = chunk_fault(chunks, source.shape(), pixels);
  return {fault.empty() ? reference_fault(reference, source.shape(), area, pixels) : fault,
          digest_of(pixels)};
}

}  // namespace whorl
