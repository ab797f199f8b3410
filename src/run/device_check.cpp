#include "run/device_check.hpp"

#include <cstring>

#include "base/bytes.hpp"
#include "base/error.hpp"
#include "base/host.hpp"
#include "base/text.hpp"
#include "device/painter.hpp"
#include "image/chunk_encoder.hpp"
#include "job/canvas.hpp"
#include "patterns/families.hpp"

namespace whorl {
namespace {

/// It is one chunk wide, so the chunks follow each other as the rows do.
constexpr PixelSize check_size{2048, 1024};

float colour_distance(const Rgba& a, const Rgba& b) {
  return 255 * std::max({std::abs(a.red - b.red), std::abs(a.green - b.green), std::abs(a.blue - b.blue),
                         std::abs(a.alpha - b.alpha)});
}

/// Kernels filter and the reference does not, so they are compared only where it is smooth.
std::string reference_fault(const Reference& reference, const ImageShape& shape, const Bytes& pixels) {
  int smooth = 0;
  int wrong = 0;
  for (std::int64_t y = 2; y < shape.size.height - 2; y += 23) {
    for (std::int64_t x = 2 + y % 7; x < shape.size.width - 2; x += 29) {
      const Rgba expected = reference(x, y);
      const auto is_near = [&](int across, int down) {
        return colour_distance(reference(x + across, y + down), expected) < 6;
      };
      if (!is_near(-1, -1) || !is_near(1, -1) || !is_near(-1, 1) || !is_near(1, 1)) continue;
      const std::uint8_t* pixel = &pixels[(y * shape.size.width + x) * shape.pixel_bytes()];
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

std::vector<Packet> encoded_chunks(BatchEncoder& encoder) {
  const Pieces batches(whole(check_size), encoder.batch_for(check_size));
  std::vector<Packet> packets(batches.count());
  run_in_parallel(encoder.context(), batches.count(), [&](int thread, std::int64_t step) {
    encoder.encode(thread, batches[step], packets[step]);
  });
  return packets;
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

void run_check(const Plan& plan, const Device& device, CheckResult& result) {
  const auto source = with_encoder(plan.pattern->painter(device), device);
  const ImageShape& shape = source->shape();
  const Region area = whole(check_size);
  if (device.tuning().encoder == Encoder::device &&
      !source->own_deflater(area, {shape.chunk}, Compression::fast))
    result.encoder = "device, then host";
  Bytes pixels;
  copy_region(*source->open_reader(), shape, area, pixels);
  result.digest = digest_of(pixels);
  BatchEncoder batches = chunk_batches(*source, area, shape.chunk, Compression::fast, device.context());
  // The first run also builds kernels and buffers.
  result.fault = chunk_fault(encoded_chunks(batches), shape, pixels);
  const double started = seconds_now();
  encoded_chunks(batches);
  result.pixels_per_second = static_cast<double>(area.area()) / (seconds_now() - started);
  if (result.fault.empty())
    result.fault = reference_fault(plan.pattern->reference(device.context()), shape, pixels);
}

}  // namespace

void check_device(const Context& context, const DeviceInfo& device,
                  const std::function<void(const CheckResult&)>& take) {
  std::map<Encoder, Device> opened;
  for (const Family& family : families()) {
    for (Settings job : family.checks) {
      const std::string flags = OptionValues(job).as_flags(pattern_options()).substr(1);
      job[pattern_option().name] = family.name;
      job[size_option.name] = fmt::format("{}x{}", check_size.width, check_size.height);
      const Plan plan = plan_pattern(job, context);
      for (const Encoder encoder : {Encoder::host, Encoder::device}) {
        CheckResult result{family.name, flags, encoder == Encoder::host ? "host" : "device"};
        try {
          Tuning tuning = tuning_for(device);
          tuning.encoder = encoder;
          run_check(plan, opened.try_emplace(encoder, device, tuning).first->second.in(context), result);
        } catch (const Error& error) {
          if (error.fault() != Fault::device) throw;
          result.fault = error.what();
        }
        take(result);
      }
    }
  }
}

}  // namespace whorl
