#include "patterns/rotation/paint/stacks/layout_resolver.hpp"

#include <array>

#include "base/integer.hpp"
#include "patterns/rotation/paint/stacks/kernel_types.hpp"

namespace whorl::rotation {

LayoutResolver::LayoutResolver(Device device, Program program, const BlockRules& rules, int iterations,
                               const std::vector<LayoutId>& names)
    : device_(std::move(device)),
      program_(std::move(program)),
      rules_(rules),
      iterations_(iterations),
      parts_(device_.upload(rules.parts())),
      last_parts_(parts_) {
  if (names.empty()) return;
  std::vector<LayoutId> named = rules.parts();
  for (LayoutId& part : named) part = names[part];
  last_parts_ = device_.upload(named);
}

Buffer LayoutResolver::layouts(Queue& queue, int level, const BlockRange& range) const {
  const std::int64_t factor = power(rules_.side(), kernel::DEVICE_LEVELS);
  const BlockRange tops = range.coarser(factor);
  const LatticePoint start = range.first - tops.first * factor;
  Buffer layouts = queue.scratch(range.columns() * range.rows() * sizeof(LayoutId));
  queue.run(program_, "resolve_layouts", {tops.columns(), range.rows()},
            {layouts, static_cast<int>(range.columns()),
             queue.upload(layouts_in(rules_, iterations_, level + kernel::DEVICE_LEVELS, tops)),
             static_cast<int>(tops.columns()),
             std::array{static_cast<int>(start.column), static_cast<int>(start.row)}, parts_, last_parts_,
             rules_.side()});
  return layouts;
}

}  // namespace whorl::rotation
