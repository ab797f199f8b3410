#include "run/device_check.hpp"

#include "base/error.hpp"
#include "base/host.hpp"
#include "device/painter.hpp"
#include "image/chunk_encoder.hpp"
#include "job/canvas.hpp"
#include "patterns/planner.hpp"

namespace whorl {
namespace {

/// It is one chunk wide, so the chunks follow each other as the rows do.
constexpr PixelSize check_size{2048, 1024};

void run_check(const Plan& plan, const Device& device, CheckResult& result) {
  const auto source = with_encoder(plan.pattern->painter(device), device);
  const ImageShape& shape = source->shape();
  const Region area = whole(check_size);
  if (device.tuning().encoder == Encoder::device &&
      !source->own_deflater(area, {shape.chunk}, Compression::fast))
    result.encoder = "device, then host";
  BatchEncoder batches = chunk_batches(*source, area, shape.chunk, Compression::fast, device.context());
  // A first chunk builds the kernels.
  encoded_chunks(batches, whole(shape.chunk));
  const double started = seconds_now();
  const std::vector<Packet> chunks = encoded_chunks(batches, area);
  result.pixels_per_second = static_cast<double>(area.area()) / (seconds_now() - started);
  result.verdict = check_pixels(plan.pattern->reference(device.context()), *source, chunks, area);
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
          result.verdict.fault = error.what();
        }
        take(result);
      }
    }
  }
}

}  // namespace whorl
