#include "patterns/rotation/paint/stacks/layout_resolver.hpp"

#include <array>

#include "base/integer.hpp"
#include "patterns/rotation/paint/stacks/kernel_types.hpp"

namespace whorl::rotation {

LayoutResolver::LayoutResolver(Device device, Program program, const RotationArtwork& artwork,
                               const std::vector<LayoutId>& names)
    : device_(std::move(device)),
      program_(std::move(program)),
      artwork_(artwork),
      names_(names),
      parts_(device_.upload(artwork.rules.parts())),
      last_parts_(parts_) {
  if (names.empty()) return;
  std::vector<LayoutId> named = artwork.rules.parts();
  for (LayoutId& part : named) part = names[part];
  last_parts_ = device_.upload(named);
}

Buffer LayoutResolver::layouts(Queue& queue, int level, const BlockRange& range) const {
  if (artwork_.repeat) {
    std::vector<LayoutId> layouts = artwork_.layouts_in(level, range);
    for (LayoutId& layout : layouts) layout = names_.empty() ? layout : names_[layout];
    return queue.upload(layouts);
  }
  const std::int64_t factor = power(artwork_.rules.side(), kernel::DEVICE_LEVELS);
  const BlockRange tops = range.coarser(factor);
  const LatticePoint start = range.first - tops.first * factor;
  Buffer layouts = queue.scratch(range.columns() * range.rows() * sizeof(LayoutId));
  queue.run(program_, "resolve_layouts", {tops.columns(), range.rows()},
            {layouts, static_cast<int>(range.columns()),
             queue.upload(artwork_.layouts_in(level + kernel::DEVICE_LEVELS, tops)),
             static_cast<int>(tops.columns()),
             std::array{static_cast<int>(start.column), static_cast<int>(start.row)}, parts_, last_parts_,
             artwork_.rules.side()});
  return layouts;
}

}  // namespace whorl::rotation
