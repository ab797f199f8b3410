#include <cmath>

#include "job/text_encoding.hpp"
#include "patterns/scatter/poisson_tiles.hpp"
#include "tools/fuzz/fuzzing.hpp"

namespace whorl {

void fuzz(const std::string& text) {
  is_accepted([&] {
    read_number_table(bytes_of(text), "points.csv", {"x", "y"}, [](std::span<const double> row) {
      require(row.size() == 2 && std::isfinite(row[0]) && std::isfinite(row[1]));
    });
  });
  is_accepted([&] {
    const scatter::PoissonTiles tiles = scatter::parse_poisson_tiles(bytes_of(text), "set.csv");
    require(std::ssize(tiles.tiles) == tiles.set.count());
  });
}

}  // namespace whorl
