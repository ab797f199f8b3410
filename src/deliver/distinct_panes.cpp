#include "deliver/distinct_panes.hpp"

#include <fmt/format.h>

#include <utility>

namespace whorl {
namespace {

double kinds_in(const SharedPanes& panes, int levels) {
  double kinds = 0;
  for (const SharedPanes::Level& level : std::span(panes.levels).first(levels))
    kinds += level.twin ? 0 : static_cast<double>(level.examples.size());
  return kinds;
}

}  // namespace

DistinctPanes::DistinctPanes(const Context& context, Original& original, const Delivery& delivery,
                             std::function<PaneEncoder()> make_encoder)
    : original_(original),
      delivery_(delivery),
      make_encoder_(std::move(make_encoder)),
      can_draw_(original.level(0) != nullptr),
      progress_(context, "render", kinds_in(panes(), levels()), "panes") {
  context.note(fmt::format("'{}' needs at most {} different panes of {}x{}", delivery.output.path.string(),
                           progress_.task().total, panes().pane.width, panes().pane.height));
}

std::vector<int> DistinctPanes::make(int level, const Keeper& keep) {
  const PixelSize pane = panes().pane;
  const auto& examples = panes().levels[level].examples;
  const Context& context = progress_.context();
  const std::shared_ptr<const PixelSource> painter = original_.level(level);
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

bool DistinctPanes::is_known(const std::string& digest) {
  const std::lock_guard lock(mutex_);
  return known_.contains(digest);
}

}  // namespace whorl
