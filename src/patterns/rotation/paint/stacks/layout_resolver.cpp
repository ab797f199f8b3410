#include "patterns/rotation/paint/stacks/layout_resolver.hpp"

#include <array>

#include "base/integer.hpp"
#include "patterns/rotation/paint/stacks/kernel_types.hpp"

namespace whorl::rotation {

LayoutResolver::LayoutResolver(const Device& device, Program program, const RotationArtwork& artwork,
                               std::vector<LayoutId> names)
    : program_(std::move(program)),
      artwork_(artwork),
      names_(std::move(names)),
      parts_(device.upload(artwork.rules.parts())),
      last_parts_(names_.empty() ? parts_ : device.upload(named(artwork.rules.parts()))) {}

std::vector<LayoutId> LayoutResolver::named(std::vector<LayoutId> layouts) const {
  for (LayoutId& layout : layouts) layout = names_.empty() ? layout : names_[layout];
  return layouts;
}

Buffer LayoutResolver::layouts(Queue& queue, int level, const BlockRange& range) const {
  if (artwork_.repeat) return queue.upload(named(artwork_.layouts_in(level, range)));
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
