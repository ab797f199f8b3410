#include "run/device_measure.hpp"

#include <fcntl.h>

#include <atomic>
#include <cmath>
#include <deque>

#include "base/error.hpp"
#include "base/host.hpp"
#include "base/profile.hpp"
#include "base/random.hpp"
#include "base/scratch_folder.hpp"
#include "codec/image_writers.hpp"
#include "device/painter.hpp"
#include "image/chunk_encoder.hpp"
#include "run/draw.hpp"
#include "store/verify.hpp"

namespace whorl {
namespace {

/// The same on every device, so that their rates and digests can be compared. A fast one paints it many
/// times.
constexpr PixelSize trial_size{32768, 32768};
constexpr double gigapixel = 1e9;

/// Does a step on one of the threads, and returns the amount that it did.
using TimedStep = std::function<std::int64_t(int thread, std::int64_t step)>;

/// The amount for each second. Every thread first does a step that is not timed, to build its kernels and
/// buffers, and at least one that is.
double rate_of(const Context& context, double seconds, const TimedStep& do_step) {
  run_in_parallel(context, context.threads,
                  [&](int /*thread*/, std::int64_t own) { do_step(static_cast<int>(own), own); });
  std::atomic<std::int64_t> next = context.threads;
  std::atomic<std::int64_t> amount = 0;
  const double started = seconds_now();
  run_in_parallel(context, context.threads, [&](int /*thread*/, std::int64_t own) {
    do {
      context.throw_if_stopped();
      amount += do_step(static_cast<int>(own), next++);
    } while (seconds_now() < started + seconds);
  });
  return static_cast<double>(amount) / (seconds_now() - started);
}

/// Any run of steps is spread over the whole image.
Region spread_piece(const Pieces& pieces, std::int64_t step) {
  constexpr std::int64_t prime = 1'000'003;
  return pieces[step * prime % pieces.count()];
}

Device open_device(const Context& context, const Measuring& measuring) {
  return RankDevices{measuring.choice, {measuring.device}}.open_first(context);
}

/// The limit of any painter.
class FillingPainter final : public Painter {
 public:
  explicit FillingPainter(const Device& device)
      : Painter(device, ImageShape().with_size(trial_size)),
        program_(device.build({"device/vectors.cl", "device/write_only.cl"}, {})) {}

  void paint(Queue& queue, const Region& region, const Buffer& image) const override {
    const std::int64_t words = region.area() * shape().pixel_bytes() / 4;
    queue.run(program_, "only_write", {ceil_div(words, device().tuning().segment()), 1},
              {image, static_cast<int>(words)});
  }

 private:
  Program program_;
};

/// In the regions and on the threads that a render takes, but the pixels stay on the device.
double painting_rate(const Painter& painter, double seconds) {
  const Device& device = painter.device();
  const DeviceInfo& info = device.info();
  const PixelSize chunk = painter.shape().chunk;
  const std::int64_t pixels = std::max(painter.pixels_per_batch(), chunk.area());
  const std::int64_t width = std::min(pixels / chunk.height, trial_size.width);
  const Pieces regions(whole(trial_size), {width, pixels / width});
  const std::int64_t per_step = info.works_beside_host() ? ceil_div(info.batch_bytes(), 3 * pixels) : 1;
  const int threads =
      info.works_beside_host() ? info.feeding_threads(device.context().threads) : device.context().threads;
  std::deque<Queue> queues;
  while (std::ssize(queues) < threads) queues.emplace_back(device);
  return rate_of(device.context().with_threads(threads), seconds, [&](int thread, std::int64_t step) {
    std::int64_t painted = 0;
    for (std::int64_t part = 0; part < per_step; ++part) {
      const Region region = spread_piece(regions, step * per_step + part);
      painter.paint_region(queues[thread], region);
      painted += region.area();
    }
    queues[thread].finish();
    return painted;
  });
}

double bus_rate(const Device& device, double seconds) {
  const std::int64_t bytes = device.info().batch_bytes();
  Queue queue(device);
  queue.fill_with_zeros(queue.result_buffer(bytes), bytes / 4 * 4);
  return rate_of(device.context().with_threads(1), seconds, [&](int /*thread*/, std::int64_t /*step*/) {
    queue.result();
    return bytes;
  });
}

/// Files of a shard's size, which do not compress. Each thread writes over its last.
double disk_rate(const Context& context, const Measuring& measuring) {
  const ScratchFolder folder(measuring.folder);
  std::vector<std::uint64_t> noise(std::size_t{1} << 20);
  std::ranges::generate(noise, [random = Random{0}]() mutable { return random.next(); });
  const ByteView bytes = bytes_of(noise);
  return rate_of(
      context.with_threads(std::clamp(context.threads, least_feeding_threads, 2 * most_feeding_threads)),
      measuring.seconds, [&](int thread, std::int64_t /*step*/) {
        File file(folder.path() / std::to_string(thread), O_WRONLY | O_CREAT | O_TRUNC, measuring.folder);
        file.write(bytes);
        file.sync();
        file.close();
        return std::ssize(bytes);
      });
}

void measure_deflating(BatchEncoder& encoder, double seconds, TrialRates& rates) {
  const Pieces batches(whole(trial_size), encoder.batch_for(trial_size));
  std::vector<Packet> packets(encoder.threads());
  std::atomic<std::int64_t> pixels = 0;
  std::atomic<std::size_t> bytes = 0;
  Profile before = own_profile();
  rates.deflated = rate_of(encoder.context(), seconds, [&](int thread, std::int64_t step) {
    const Region batch = spread_piece(batches, step);
    encoder.encode(thread, batch, packets[thread]);
    for (const Bytes& block : packets[thread].blocks) bytes += block.size();
    pixels += batch.area();
    return batch.area();
  });
  const Profile after = own_profile();
  rates.bytes_per_pixel = static_cast<double>(bytes) / static_cast<double>(pixels);
  rates.encoder = after[Tally::deflated_on_device] > before[Tally::deflated_on_device] ? "device" : "host";
  for (const auto& [name, time] : after.on_devices) {
    if (time.commands > before.on_devices[name].commands)
      rates.device_seconds[name] =
          (time.seconds - before.on_devices[name].seconds) * gigapixel / static_cast<double>(pixels);
  }
}

/// Times a render from its first unit until its index is written.
struct RenderClock final : Reporter {
  void finish(const Task& task) override { pixels_per_second = task.done / (seconds_now() - task.started); }

  double pixels_per_second = 0;
};

/// `whorl render` to a store that takes about as long as the other stages, and then `whorl verify`.
void measure_storing(const Context& context, const Measuring& measuring, const DeviceLimits& limits,
                     Settings job, const GivenInputs& inputs, TrialRates& rates) {
  const ScratchFolder folder(measuring.folder);
  const double bytes = std::min(limits.disk_bytes * measuring.seconds,
                                static_cast<double>(free_space(folder.path()).value_or(1 << 30)) / 4);
  const double pixels = std::min(rates.deflated * measuring.seconds, bytes / rates.bytes_per_pixel);
  const std::int64_t side = std::max<std::int64_t>(std::llround(std::sqrt(pixels)), 256);
  // A row should be whole chunks, as nearly all of a large image's are.
  const std::int64_t chunk = ImageShape().with_size(trial_size).chunk.width;
  const std::int64_t width = side < chunk / 2 ? side : round_up(side, chunk);
  job[size_option.name] = fmt::format("{}x{}", width, side * side / width);
  const Output output{folder.path() / "trial.whorl", IfExists::refuse};
  job[output_option.name] = output.path;
  const auto clock = std::make_shared<RenderClock>();
  SoloTeam team;
  draw_store(context.with_reporter(clock), team, {measuring.choice, {measuring.device}},
             read_request(context.silent(), {job}, inputs), output);
  rates.stored = clock->pixels_per_second;
  Progress checking(context);
  const auto problems = store_problems(one_rank(), open_store(output.path), checking);
  if (!problems.empty() && rates.verdict.fault.empty()) rates.verdict.fault = "the store does not verify";
}

std::vector<Trial> trials_of(const Family& family) {
  if (!family.trials.empty() || family.checks.empty()) return family.trials;
  return {{family.name, family.checks.front()}};
}

TrialRates measure_job(const Context& context, const Measuring& measuring, const DeviceLimits& limits,
                       const Family& family, const Trial& trial) {
  TrialRates rates{trial.name, OptionValues(trial.job).as_flags(pattern_options()).substr(1)};
  Settings job = trial.job;
  job[pattern_option().name] = family.name;
  job[size_option.name] = fmt::format("{}x{}", trial_size.width, trial_size.height);
  GivenInputs inputs;
  if (trial.picture != nullptr)
    inputs[job[family.picture_option] = "trial.png"] = encode_png(trial.picture(), Compression::fast);
  try {
    {
      const Plan plan = plan_pattern(job, context.silent(), inputs);
      const Device device = open_device(context.silent(), measuring);
      const std::shared_ptr<const PixelSource> painter = plan.pattern->painter(device);
      const auto source = with_encoder(painter, device);
      const PixelSize chunk = source->shape().chunk;
      const int threads = std::max(context.threads, measuring.device.feeding_threads(context.threads));
      BatchEncoder encoder =
          chunk_batches(*source, whole(trial_size), chunk, Compression::fast, context.with_threads(threads));
      const Region checked{trial_size.width / 2, trial_size.height / 2, chunk.width, 8 * chunk.height};
      rates.verdict =
          check_pixels(plan.pattern->reference(context), *source, encoded_chunks(encoder, checked), checked);
      rates.painted = painting_rate(dynamic_cast<const Painter&>(*painter), measuring.seconds);
      measure_deflating(encoder, measuring.seconds, rates);
    }
    measure_storing(context, measuring, limits, job, inputs, rates);
  } catch (const Error& error) {
    if (error.fault() != Fault::device) throw;
    rates.verdict.fault = error.what();
  }
  return rates;
}

}  // namespace

DeviceLimits measure_limits(const Context& context, const Measuring& measuring) {
  const double disk = disk_rate(context, measuring);
  const Device device = open_device(context, measuring);
  return {painting_rate(FillingPainter(device), measuring.seconds),
          device.tuning().reads_in_place ? std::nullopt : std::optional(bus_rate(device, measuring.seconds)),
          disk};
}

std::vector<std::string> trial_names() {
  std::vector<std::string> names;
  for (const Family& family : families()) {
    for (const Trial& trial : trials_of(family)) names.push_back(trial.name);
  }
  return names;
}

TrialRates measure_trial(const Context& context, const Measuring& measuring, const DeviceLimits& limits,
                         const std::string& name) {
  time_devices();
  for (const Family& family : families()) {
    for (const Trial& trial : trials_of(family)) {
      if (trial.name == name) return measure_job(context, measuring, limits, family, trial);
    }
  }
  fail(Fault::usage, "there is no trial '{}'", name);
}

}  // namespace whorl
