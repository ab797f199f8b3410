#include "patterns/rotation/paint/spans/span_painter.hpp"

#include <bitset>
#include <cmath>

#include "base/profile.hpp"
#include "patterns/rotation/paint/spans/paged_texture.hpp"
#include "patterns/rotation/paint/spans/recipes.hpp"

namespace whorl::rotation {
namespace {

/// An ingredient's place has so many bits after the point, and so has a page's corner.
constexpr int place_bits = 32;
constexpr int page_bits = place_bits + kernel::PAGE_BITS;

class CompositePainter final : public SpanPainter {
 public:
  CompositePainter(const RotationArtwork& artwork, const Device& device, std::int64_t texel_budget)
      : SpanPainter(artwork, device, {"spans/logarithms.cl", "spans/composite.cl", "spans/sums.cl"}, 2),
        texture_(artwork),
        recipes_(artwork) {
    const StageTimer timer(Stage::prepare);
    const auto& [u, v] = texture_.axes();
    for (int rotation = 0; rotation < order_of(artwork.view.method); ++rotation) {
      const auto [x, y] = steps_in_tile(artwork.view, rotation, 0x1p24 / artwork.pixels_per_unit());
      std::ranges::transform(std::array{x.x * u.density, x.y * v.density, y.x * u.density, y.y * v.density},
                             settings_.steps[rotation],
                             [](double step) { return static_cast<int>(std::lround(step)); });
    }
    settings_.is_nearest =
        !artwork.is_drawn_from_svg() && artwork.prototile.takes_nearest(artwork.pixels_per_unit()) ? 1 : 0;
    settings_.has_coverage = texture_.has_coverage() ? 1 : 0;
    if (const auto& mean = artwork.prototile.blend)
      std::tie(settings_.is_blended, settings_.mean_red, settings_.mean_green, settings_.mean_blue) =
          std::tuple(1, mean->red, mean->green, mean->blue);
    // A vector may start on the last pixel.
    settings_.sprite_stride = static_cast<int>(round_up(2 * sprite_radius() + 17, 16));
    constants_ = device.upload(std::vector{settings_});
    if (std::int64_t{u.count} * v.count <= texel_budget)
      all_pages_ = device.upload(texture_.all_pages(device.context()));
  }

  /// The recipes of small tiles are larger than their pixels, and so are pages.
  [[nodiscard]] std::int64_t chunks_per_read() const override {
    return artwork_.tile_px() < 64 || !all_pages_ ? 1 : Painter::chunks_per_read();
  }
  [[nodiscard]] std::int64_t pixels_per_paint() const override {
    return static_cast<std::int64_t>(
        std::min(artwork_.tile_px() * artwork_.tile_px(), all_pages_ ? 8192.0 : 1024.0) * 1024);
  }

 private:
  [[nodiscard]] bool gathers() const override { return true; }
  [[nodiscard]] std::int64_t operations() const override {
    return artwork_.shows_duplicates() ? 20000 : 8000;
  }

  std::array<Buffer, 4> tables_for(Queue& queue, const Region& region,
                                   const BlockRange& range) const override {
    if (all_pages_ && suits_sprites(region, range)) return with_sprites(queue, region, range);
    std::vector<std::uint32_t> pages(kernel::PAGE_WORDS);
    std::map<Placement, kernel::Ingredient> known;
    const std::vector recipes = recipes_.recipes_in(range, [&](const Placement& tile) {
      if (all_pages_) return placed(tile, region);
      const auto [entry, is_new] = known.try_emplace(tile);
      if (is_new) entry->second = with_own_pages(placed(tile, region), region, pages);
      return entry->second;
    });
    return {constants_, all_pages_ ? all_pages_ : queue.upload(pages), constants_, queue.upload(recipes)};
  }

  /// Whether each sprite would serve a few tiles, and all would fit a processor's cache.
  [[nodiscard]] bool suits_sprites(const Region& region, const BlockRange& range) const {
    std::bitset<kernel::EDGE_STEPS> phases;
    for (std::int64_t column = range.first.column; column <= range.last.column; ++column)
      phases.set(floor_mod(axes_.x.edge(column), kernel::EDGE_STEPS));
    const auto width = static_cast<std::int64_t>(phases.count()) * settings_.sprite_stride;
    return 3 * width <= region.width && width * region.height <= 1 << 17;
  }

  std::array<Buffer, 4> with_sprites(Queue& queue, const Region& region, const BlockRange& range) const {
    const std::int64_t radius = sprite_radius();
    const std::int64_t rows = std::min(2 * radius + 2, region.height);
    const std::int64_t row_words = std::int64_t{6} * settings_.sprite_stride;
    std::vector<kernel::Ingredient> sprites;
    std::map<std::tuple<int, std::int64_t, std::int64_t>, std::int64_t> numbers;
    const std::vector recipes = recipes_.recipes_in(range, [&](const Placement& tile) {
      const std::int64_t edge = axes_.x.edge(tile.centre.column);
      const std::int64_t left = floor_div(edge, kernel::EDGE_STEPS) - radius;
      const std::int64_t middle = floor_div(axes_.y.edge(tile.centre.row), kernel::EDGE_STEPS);
      const std::int64_t top = std::clamp(middle - radius, region.y, region.bottom() - rows);
      const auto [entry, is_new] = numbers.try_emplace(
          {tile.rotation, tile.centre.row, floor_mod(edge, kernel::EDGE_STEPS)}, sprites.size());
      if (is_new) sprites.push_back(placed(tile, {left, top, 0, 0}));
      kernel::Ingredient read{};
      read.u = (entry->second * rows + region.y - top) * row_words + region.x - left;
      return read;
    });
    if (sprites.empty()) return {constants_, all_pages_, constants_, queue.upload(recipes)};
    const Buffer& pixels = queue.scratch(sprites.size() * rows * row_words * sizeof(float));
    queue.run(program_, "draw_sprites",
              {ceil_div(settings_.sprite_stride, device().tuning().segment()), std::ssize(sprites) * rows},
              {pixels, constants_, all_pages_, queue.upload(sprites), static_cast<int>(rows)});
    return {constants_, pixels, constants_, queue.upload(recipes)};
  }

  /// Among all pages.
  [[nodiscard]] kernel::Ingredient placed(const Placement& tile, const Region& region) const {
    const std::int64_t x = (2 * region.x + 1) * kernel::EDGE_STEPS / 2 - axes_.x.edge(tile.centre.column);
    const std::int64_t y = (2 * region.y + 1) * kernel::EDGE_STEPS / 2 - axes_.y.edge(tile.centre.row);
    const auto along = [&](int axis) {
      // The last term makes the kernel's truncation round to nearest.
      return settings_.steps[tile.rotation][axis] * x + settings_.steps[tile.rotation][2 + axis] * y +
             (std::int64_t{texture_.axes()[axis].count - 1} << (place_bits - 1)) + (1 << (place_bits - 9));
    };
    const auto columns = static_cast<std::uint16_t>(texture_.pages().width);
    const auto rows = static_cast<std::uint16_t>(texture_.pages().height);
    return {along(0), along(1), 0, 0, 0, tile.rotation, kernel::PAGE_WORDS, columns, rows};
  }

  /// Adds the pages that the region shows of a tile, and a table of them.
  kernel::Ingredient with_own_pages(kernel::Ingredient tile, const Region& region,
                                    std::vector<std::uint32_t>& words) const {
    const int* steps = settings_.steps[tile.rotation];
    const auto page_at = [&](std::int64_t x, std::int64_t y) {
      return std::array{std::clamp<std::int64_t>((tile.u + (steps[0] * x + steps[2] * y) * 256) >> page_bits,
                                                 0, tile.columns - 1),
                        std::clamp<std::int64_t>((tile.v + (steps[1] * x + steps[3] * y) * 256) >> page_bits,
                                                 0, tile.rows - 1)};
    };
    const auto pages_under = [&](const Region& part) {
      const std::array corners = {page_at(part.x, part.y), page_at(part.right(), part.y),
                                  page_at(part.x, part.bottom()), page_at(part.right(), part.bottom())};
      const auto [left, right] = std::minmax({corners[0][0], corners[1][0], corners[2][0], corners[3][0]});
      const auto [top, bottom] = std::minmax({corners[0][1], corners[1][1], corners[2][1], corners[3][1]});
      return Region{left, top, right + 1 - left, bottom + 1 - top};
    };
    std::vector<Region> needed;
    const Pieces parts(whole({region.width, region.height}), {32, 32});
    for (std::int64_t index = 0; index < parts.count(); ++index) needed.push_back(pages_under(parts[index]));
    const Region window = pages_under(whole({region.width, region.height}));
    tile.table = static_cast<int>(words.size());
    texture_.append_pages(device().context(), window, needed, words);
    tile.u -= window.x << page_bits;
    tile.v -= window.y << page_bits;
    tile.columns = window.width;
    tile.rows = window.height;
    return tile;
  }

  PagedTexture texture_;
  RecipeBook recipes_;
  kernel::CompositeConstants settings_{};
  Buffer constants_;
  Buffer all_pages_;
};

}  // namespace

std::unique_ptr<Painter> make_composite_painter(const RotationArtwork& artwork, const Device& device,
                                                std::int64_t texel_budget) {
  return std::make_unique<CompositePainter>(artwork, device, texel_budget);
}

}  // namespace whorl::rotation
