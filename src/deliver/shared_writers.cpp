#include "deliver/deliver.hpp"

#include <fcntl.h>
#include <fmt/ranges.h>

#include <ctime>
#include <mutex>
#include <unordered_map>

#include "base/error.hpp"
#include "base/text.hpp"
#include "deliver/format_writers.hpp"
#include "deliver/tiff_stream.hpp"
#include "job/pane_table.hpp"

namespace whorl {
namespace {

/// libtiff keeps 16 bytes for each in memory.
constexpr std::int64_t most_tiff_panes = 40'000'000;

/// Draws and encodes each kind of pane once.
class PaneMaker {
 public:
  using Keeper = std::function<void(int number, const Bytes& encoded)>;

  PaneMaker(const SharedLevels& source, const Delivery& delivery, std::function<PaneEncoder()> make_encoder,
            Progress& progress)
      : source_(source), delivery_(delivery), make_encoder_(std::move(make_encoder)), progress_(progress) {}

  /// Hands `keep` those whose pixels are new, numbered on through all levels. Returns each kind's number, or
  /// -1.
  std::vector<int> make(int level, const Keeper& keep) {
    const PixelSize pane = source_.panes.pane;
    const auto& examples = source_.panes.levels[level].examples;
    const Context& context = progress_.context();
    const std::shared_ptr<const PixelSource> painter = source_.painter(level);
    const ColourConverter converter(painter->shape(), delivery_.shape, delivery_.colours, context);
    struct Tools {
      std::unique_ptr<PixelReader> reader;
      PaneEncoder encode;
      Bytes pixels{};
      Bytes converted{};
    };
    std::vector<Tools> tools;
    tools.reserve(context.threads);
    for (int thread = 0; thread < context.threads; ++thread)
      tools.push_back({painter->open_reader(), make_encoder_()});
    std::vector<int> numbers(examples.size(), -1);
    std::map<std::optional<SharedPanes::Place>, std::int64_t> firsts;
    for (std::int64_t kind = 0; kind < std::ssize(examples); ++kind) firsts.try_emplace(examples[kind], kind);
    run_pipeline(
        context, std::ssize(examples),
        [&](int thread, std::int64_t kind, Packet& packet) {
          packet.resize(examples[kind] && firsts.at(examples[kind]) == kind ? 2 : 0);
          if (packet.blocks.empty()) return;
          const auto [column, row] = *examples[kind];
          Tools& own = tools[thread];
          const PixelView pixels =
              copy_region(*own.reader, painter->shape(),
                          {column * pane.width, row * pane.height, pane.width, pane.height}, own.pixels);
          const std::string digest = fmt::format("{} {}", digest_of(own.pixels), crc32_of(own.pixels));
          packet.blocks[1].assign(digest.begin(), digest.end());
          if (!is_known(digest))
            own.encode(converter.converted(pixels, pane, own.converted), pane, packet.blocks[0]);
        },
        [&](std::int64_t kind, const Packet& packet) {
          progress_.advance(1);
          numbers[kind] = numbers[firsts.at(examples[kind])];
          if (packet.blocks.empty()) return;
          std::unique_lock lock(mutex_);
          const auto [known, is_new] =
              known_.try_emplace(std::string(text_of(packet.blocks[1])), known_.size());
          numbers[kind] = known->second;
          lock.unlock();
          if (is_new) keep(numbers[kind], packet.blocks[0]);
        });
    return numbers;
  }

 private:
  bool is_known(const std::string& digest) {
    const std::lock_guard lock(mutex_);
    return known_.contains(digest);
  }

  const SharedLevels& source_;
  const Delivery& delivery_;
  std::function<PaneEncoder()> make_encoder_;
  Progress& progress_;
  std::mutex mutex_;
  /// By the digests of their pixels. Many kinds differ only where no pixel reaches.
  std::unordered_map<std::string, int> known_;
};

/// Returns how many must be drawn.
double announce_kinds(const Context& context, const SharedPanes& panes, const Delivery& delivery) {
  if (!delivery.is_page && panes.panes_in(0).area() > most_tiff_panes)
    fail(Fault::usage, "a TIFF may have {} tiles, and this one would have {}; write a store or a page",
         most_tiff_panes, panes.panes_in(0).area());
  double kinds = 0;
  for (std::size_t level = 0; level < (delivery.has_levels() ? panes.levels.size() : 1); ++level)
    kinds += panes.levels[level].twin ? 0 : static_cast<double>(panes.levels[level].examples.size());
  for (const std::string& line : delivery.warnings) context.warn(line);
  context.note(fmt::format("'{}' needs at most {} different panes of {}x{}", delivery.output.path.string(),
                           kinds, panes.pane.width, panes.pane.height));
  return kinds;
}

ImageRequest request_of(const Delivery& delivery) {
  return {delivery.crop, delivery.output.compression, delivery.quality,
          delivery.dpi,  delivery.profile(),          delivery.record};
}

PaneEncoder pane_encoder(const SharedPanes& panes, const Delivery& delivery, const ImageRequest& request) {
  if (delivery.is_page) return web_pane_encoder(request, delivery);
  return tiff_pane_encoder(atlas_shape(delivery.shape, panes.pane, 1),
                           TiffCoding::of(delivery.tiff_compression, true), request);
}

void write_shared_tiff(const SharedLevels& source, const Delivery& delivery, ImageRequest request,
                       Progress& progress) {
  const SharedPanes& panes = source.panes;
  const TiffCoding coding = TiffCoding::of(delivery.tiff_compression, true);
  ImageShape shape = delivery.shape;
  shape.chunk = panes.pane;
  SharedDraft draft(one_rank(), delivery.output.path, Draft::Large::file);
  SharedFile file(one_rank(), draft.path(), delivery.output.path);
  {
    TiffStream stream(file, 2 * worst_tiff_size(shape, delivery.tiff_compression));
    PaneMaker maker(
        source, delivery, [&] { return pane_encoder(panes, delivery, request); }, progress);
    std::vector<TiffStream::Stored> stored;
    for (int level = 0; level < (delivery.is_pyramid ? std::ssize(panes.levels) : 1); ++level) {
      shape.size = panes.size_of(level);
      stream.begin_page(shape, request, coding);
      const std::vector<int> numbers = maker.make(
          level, [&](int /*number*/, const Bytes& encoded) { stored.push_back(stream.store(encoded)); });
      const PixelSize count = panes.panes_in(level);
      for (std::int64_t row = 0; row < count.height; ++row) {
        progress.context().throw_if_stopped();
        std::int64_t index = row * count.width;
        for (const int kind : panes.kinds_in_row(level, {0, row}, count.width))
          stream.share(index++, stored.at(numbers.at(kind)));
      }
      request.dpi /= panes.side;
      request.record = {};
    }
    stream.end_page();
  }
  file.close(false);
  draft.publish(delivery.output.if_exists);
}

void write_shared_page(const SharedLevels& source, const Delivery& delivery, const ImageRequest& request,
                       Progress& progress) {
  WorkFolder work(one_rank(), delivery.output.path, "");
  const Path folder = work.path() / waiting_panes / "0";
  for (const Path& each : {folder.parent_path(), folder}) make_folder(each, delivery.output.path);
  PaneMaker maker(
      source, delivery, [&] { return web_pane_encoder(request, delivery); }, progress);
  std::vector<std::string> files;
  files.reserve(source.panes.levels.size());
  for (int level = 0; level < std::ssize(source.panes.levels); ++level) {
    if (const auto twin = source.panes.levels[level].twin) {
      files.push_back(files[*twin]);
      continue;
    }
    const std::vector<int> numbers = maker.make(level, [&](int number, const Bytes& encoded) {
      File file(folder / fmt::format("{}.{}", number, pane_extension(delivery)), O_WRONLY | O_CREAT | O_TRUNC,
                delivery.output.path);
      file.write(encoded);
      file.close();
    });
    files.push_back(fmt::format("[{}]", fmt::join(numbers, ",")));
  }
  publish_page(
      progress.context(), delivery, work,
      fmt::format(R"({{"table": {}, "files": [{}]}})", format_pane_table(source.panes), join(files, ",")));
}

}  // namespace

bool can_share_panes(const Delivery& delivery, const SharedPanes& panes) {
  const bool is_tiled =
      delivery.format == Format::tiff && delivery.tiff_layout == TiffLayout::tiles && delivery.panels.empty();
  return (is_tiled || delivery.is_page) && delivery.crop == whole(panes.image) && !delivery.is_scaled();
}

void deliver_shared(const Context& context, const SharedLevels& source, const Delivery& delivery) {
  Progress progress(context, "render", announce_kinds(context, source.panes, delivery), "panes");
  const ImageRequest request = request_of(delivery);
  delivery.is_page ? write_shared_page(source, delivery, request, progress)
                   : write_shared_tiff(source, delivery, request, progress);
  progress.finish();
}

Forecast forecast_shared(const Context& context, const SharedLevels& source, const Delivery& delivery) {
  const SharedPanes& panes = source.panes;
  const double kinds = announce_kinds(context, panes, delivery);
  Forecast forecast{fmt::format("'{}'", delivery.output.path.string()), folder_of(delivery.output.path)};
  if (!delivery.is_page)
    forecast.bytes = 12 * overhead_of(delivery) * static_cast<double>(panes.panes_in(0).area());
  if (!source.painter) {
    // Many kinds turn out to look the same.
    const auto different = static_cast<std::int64_t>(kinds / 3);
    add_chunks(forecast, {atlas_shape(delivery.shape, panes.pane, different)}, delivery.output.compression,
               Care::thorough);
    forecast.files += delivery.is_page ? different : 0;
    return forecast;
  }
  const std::clock_t started = std::clock();
  const ImageRequest request = request_of(delivery);
  Progress progress(context, "plan", kinds, "panes");
  PaneMaker maker(
      source, delivery, [&] { return pane_encoder(panes, delivery, request); }, progress);
  for (int level = 0; level < (delivery.has_levels() ? std::ssize(panes.levels) : 1); ++level) {
    if (panes.levels[level].twin) continue;
    maker.make(level, [&](int /*number*/, const Bytes& encoded) {
      forecast.bytes += static_cast<double>(encoded.size());
      forecast.files += delivery.is_page ? 1 : 0;
    });
  }
  forecast.core_seconds = static_cast<double>(std::clock() - started) / CLOCKS_PER_SEC;
  forecast.buffer_bytes = delivery.is_page ? 0 : 16 * static_cast<double>(panes.panes_in(0).area());
  forecast.method = "all its different panes, made here";
  return forecast;
}

}  // namespace whorl
