#include "patterns/scatter/options.hpp"

#include <cmath>

#include "base/error.hpp"
#include "job/text_encoding.hpp"

namespace whorl::scatter {

constexpr const char* tile_set_name = "tile-set.csv";

TileSetFile TileSetFile::given(OptionReader& options) {
  options.refuse({points_option, radius_option}, "with --tile-set");
  const std::string name = options.get(tile_set_option);
  const auto saved = std::make_shared<const Bytes>(options.files().read(name, max_table_bytes));
  options.keep(tile_set_option, {tile_set_name, *saved, name});
  return {name, saved};
}

TileSetFile TileSetFile::built(std::string key, Groundwork::Make build) {
  return {tile_set_name, nullptr,
          std::make_shared<Groundwork>(tile_set_name, std::move(key), std::move(build))};
}

GridView view_of_scatter(OptionReader& options, const CompleteSet& set, int count, int dimensions) {
  for (const auto& other : {tile_px_option, tile_size_option}) {
    if (options.has(other)) options.refuse({density_option}, "with --" + other.name);
  }
  if (options.has(wrap_option) && options.canvas().trim)
    options.refuse({density_option}, "with both --wrap and --size");
  const double density = options.get(density_option, dimensions == 2 ? 300 : 3000);
  GridView view = view_of_grid(options, set, [&](PixelSize size) {
    return static_cast<double>(std::min(size.width, size.height)) *
           (dimensions == 2 ? std::sqrt(count / density) : std::cbrt(count / density));
  });
  if (view.tile_px * view.tile_px < count) {
    fail(Fault::usage,
         "each pixel would hold {:.3g} motifs, and may hold one; lower --density, or raise --tile-px",
         count / view.tile_px / view.tile_px);
  }
  return view;
}

}  // namespace whorl::scatter
