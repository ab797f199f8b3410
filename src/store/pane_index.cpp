#include <fmt/format.h>

#include "store/index.hpp"

#include "base/text.hpp"

namespace whorl {

void add_image_of_panes(const Hdf5File& file, const Manifest& manifest, const SharedPanes& panes) {
  const Hdf5Lock lock;
  const Dataset dataset(manifest.shape, Content::image);
  const auto part_of = [&](PixelSize size, const Region& part) {
    Hdf5Id space = file.space(dataset.extent(size));
    file.check(H5Sselect_hyperslab(*space, H5S_SELECT_SET, dataset.corner(part.x, part.y).data(), nullptr,
                                   Extent(3, 1).data(), dataset.extent(part.size()).data()));
    return space;
  };
  const auto size_of = [&](int level) {
    const auto span = static_cast<std::int64_t>(power(panes.side, level));
    return PixelSize{panes.pane.width * span, panes.pane.height * span};
  };
  // The dataset shows `window` of a grid of a level's blocks.
  const auto add = [&](const std::string& name, const Region& window, int level, std::span<const int> kinds,
                       std::int64_t columns) {
    const Hdf5Id properties = file.dataset_properties();
    const PixelSize size = size_of(level);
    for (std::int64_t at = 0; at < std::ssize(kinds); ++at) {
      const Region block{at % columns * size.width, at / columns * size.height, size.width, size.height};
      const Region shown = intersection(block, window);
      if (kinds[at] < 0 || shown.width <= 0 || shown.height <= 0) continue;
      const std::string source = level == 0 ? "/panes" : fmt::format("/blocks/{}-{}", level, kinds[at]);
      const Region from{shown.x - block.x, shown.y - block.y + (level == 0 ? kinds[at] * size.height : 0),
                        shown.width, shown.height};
      file.check(H5Pset_virtual(
          *properties,
          *part_of(window.size(), {shown.x - window.x, shown.y - window.y, shown.width, shown.height}), ".",
          source.c_str(), *part_of(level == 0 ? manifest.stored_shape().size : size, from)));
    }
    const Hdf5Id created =
        file.create_dataset(name.c_str(), dataset.type(), dataset.extent(window.size()), properties);
  };

  file.add_group("blocks");
  const auto last = static_cast<int>(panes.levels.size()) - 1;
  const std::size_t parts = std::size_t{1} * panes.side * panes.side;
  for (int level = 1; level <= last; ++level) {
    for (std::size_t kind = 0; kind < panes.levels[level].examples.size(); ++kind)
      add(fmt::format("/blocks/{}-{}", level, kind), whole(size_of(level)), level - 1,
          std::span(panes.levels[level].parts).subspan(kind * parts, parts), panes.side);
  }
  const auto [column, row] = panes.levels.front().first;
  add("/image", {column * panes.pane.width, row * panes.pane.height, panes.image.width, panes.image.height},
      last, panes.top, panes.top_columns);
}

}  // namespace whorl
