#include "patterns/wang/atlas.hpp"

#include <bit>
#include <cmath>

#include "base/profile.hpp"
#include "device/painter.hpp"
#include "patterns/common/texels.hpp"

namespace whorl::wang {
namespace {

/// The two texels between which a pixel lies, along one axis.
struct TexelPair {
  std::array<std::int64_t, 2> tiles;
  std::array<int, 2> texels;
  float second_share;
};

/// About one for each pixel, if the atlas has as many.
int texels_across(double tile_px, int side) {
  return static_cast<int>(std::min<double>(std::ceil(tile_px), side));
}

struct DeviceTiles {
  Buffer texels;
  /// Of each tile's first texel, and from one of its lines to the next.
  std::vector<int> starts;
  int stride = 0;
};

DeviceTiles upload_tiles(const Picture& atlas, const AtlasGrid& grid, int side, const Device& device,
                         const ImageShape& image) {
  const StageTimer timer(Stage::prepare);
  PackedTexels packed(image);
  std::vector<int> starts;
  if (side == grid.side && packed.equal_the_bytes_of(atlas)) {
    for (const Region& tile : grid.tile_regions())
      starts.push_back(static_cast<int>(tile.y * atlas.width + tile.x));
    return {device.upload(atlas.rgba), starts, atlas.width};
  }
  packed.reserve(grid.order.size() * side * side);
  for (const Region& tile : grid.tile_regions()) {
    starts.push_back(packed.count());
    for (const Rgba& colour : area_filtered(atlas, tile, side, side).colours) packed.add(colour);
  }
  return {device.upload(packed.words()), starts, side};
}

/// Each texel that a pixel mixes comes from the tile that really lies there, so no border shows at any size.
class TexturePainter final : public Painter {
 public:
  TexturePainter(const GridView& view, TileFinder tile_at, const Picture& atlas, const AtlasGrid& grid,
                 const Device& device, bool is_crisp)
      : Painter(device, view.shape),
        view_(view),
        tile_at_(std::move(tile_at)),
        side_(texels_across(view.tile_px, grid.side)),
        taps_(view.tile_px == side_ ? 1 : 2),
        program_(device.build(
            {"device/vectors.cl", "device/pixels.cl", "patterns/common/texels.cl", "patterns/wang/paint.cl"},
            {{"CHANNELS", shape().channels},
             {"BITS", shape().bits},
             {"TAPS", taps_},
             {"NEAREST", is_crisp && view.tile_px > side_}})),
        tiles_(upload_tiles(atlas, grid, side_, device, view.shape)) {}

  /// The table has a few words for each column and each row of tiles.
  [[nodiscard]] std::int64_t pixels_per_paint() const override {
    return static_cast<std::int64_t>(std::min(view_.tile_px, 16.0) * (1 << 19));
  }

  void paint(Queue& queue, const Region& region, const Buffer& image) const override {
    const std::vector<TexelPair> columns = pairs_along(0, region.x, region.width);
    const std::vector<TexelPair> rows = pairs_along(1, region.y, region.height);
    const std::int64_t first_row = rows.front().tiles[0];
    // See the kernel for this table.
    std::vector<int> table;
    table.reserve(5 * region.height + (1 + taps_ * (rows.back().tiles[1] - first_row + 1)) * region.width);
    for (const TexelPair& row : rows) {
      for (const int tap : {0, 1})
        table.insert(table.end(),
                     {static_cast<int>(row.tiles[tap] - first_row), row.texels[tap] * tiles_.stride});
      table.push_back(std::bit_cast<int>(row.second_share));
    }
    for (const TexelPair& column : columns) table.push_back(std::bit_cast<int>(column.second_share));
    for (std::int64_t row = first_row; row <= rows.back().tiles[taps_ - 1]; ++row)
      add_offsets(columns, row, table);
    queue.run(program_, "paint_tiling", {ceil_div(region.width, device().tuning().segment()), region.height},
              {image, static_cast<int>(region.width), static_cast<int>(region.height), queue.upload(table),
               tiles_.texels, view_.background});
  }

 private:
  [[nodiscard]] std::vector<TexelPair> pairs_along(int axis, std::int64_t first, std::int64_t count) const {
    const double texels_per_pixel = side_ / view_.tile_px;
    std::vector<TexelPair> pairs(count);
    std::int64_t tile = 0;
    for (std::int64_t at = 0; at < count; ++at) {
      const double place =
          (static_cast<double>(first + at) + 0.5 - view_.middle_start[axis]) * texels_per_pixel - 0.5;
      const auto texel = static_cast<std::int64_t>(std::floor(place));
      if (at == 0) tile = floor_div(texel, side_);
      while (texel >= (tile + 1) * side_) ++tile;
      const auto inside = static_cast<int>(texel - tile * side_);
      const bool is_last = inside == side_ - 1;
      pairs[at] = {{tile, is_last ? tile + 1 : tile},
                   {inside, is_last ? 0 : inside + 1},
                   static_cast<float>(place - static_cast<double>(texel))};
    }
    return pairs;
  }

  void add_offsets(const std::vector<TexelPair>& columns, std::int64_t row, std::vector<int>& table) const {
    const std::int64_t first = columns.front().tiles[0];
    std::vector<int> starts;
    for (std::int64_t tile = first; tile <= columns.back().tiles[1]; ++tile)
      starts.push_back(tiles_.starts[tile_at_(tile, row)]);
    for (int tap = 0; tap < taps_; ++tap) {
      for (const TexelPair& column : columns)
        table.push_back(starts[column.tiles[tap] - first] + column.texels[tap]);
    }
  }

  const GridView& view_;
  TileFinder tile_at_;
  int side_;
  /// Along each axis. One is enough where texels fall on pixels.
  int taps_;
  Program program_;
  DeviceTiles tiles_;
};

}  // namespace

std::unique_ptr<PixelSource> make_texture_painter(const GridView& view, TileFinder tile_at,
                                                  const Picture& atlas, const AtlasGrid& grid,
                                                  const Device& device, bool is_crisp) {
  return std::make_unique<TexturePainter>(view, std::move(tile_at), atlas, grid, device, is_crisp);
}

Reference texture_reference(const GridView& view, const TileFinder& tile_at,
                            std::shared_ptr<const Picture> atlas, const AtlasGrid& grid) {
  return [view, tile_at, atlas = std::move(atlas), regions = grid.tile_regions()](std::int64_t x,
                                                                                  std::int64_t y) {
    const double across = view.tiles_to(0, static_cast<double>(x) + 0.5);
    const double down = view.tiles_to(1, static_cast<double>(y) + 0.5);
    const Region& tile = regions[tile_at(std::llround(std::floor(across)), std::llround(std::floor(down)))];
    const auto texel = [&](std::int64_t start, double place) {
      return static_cast<int>(static_cast<double>(start) +
                              (place - std::floor(place)) * static_cast<double>(tile.width));
    };
    return over(premultiplied(atlas->at(texel(tile.x, across), texel(tile.y, down))),
                premultiplied(view.background.data()));
  };
}

}  // namespace whorl::wang
