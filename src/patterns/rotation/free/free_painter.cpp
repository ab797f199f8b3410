#include "patterns/rotation/free/free_painter.hpp"

#include <algorithm>
#include <cmath>

#include "base/pipeline.hpp"
#include "device/painter.hpp"
#include "patterns/rotation/free/kernel_types.hpp"
#include "patterns/rotation/free/subtree_picture.hpp"
#include "patterns/rotation/free/subtrees.hpp"
#include "patterns/rotation/prototile/clear_map.hpp"
#include "patterns/rotation/prototile/texture.hpp"

namespace whorl::rotation {
namespace {

static_assert(kernel::MAX_FREE_LEVELS == max_iterations && kernel::MAX_FREE_ORDER == max_order);

kernel::FreeConstants constants_of(const FreeArtwork& artwork, int top_level) {
  const FreeRule& rule = artwork.rule;
  const auto put = [](float* pair, Offset offset, double scale) {
    pair[0] = static_cast<float>(offset.x * scale);
    pair[1] = static_cast<float>(offset.y * scale);
  };
  // A few times the error of the kernel's floats, but small against a tile.
  const double slack = std::clamp(rule.radius(top_level) * 0x1p-21, 0x1p-20, 0x1p-10);
  kernel::FreeConstants constants{};
  for (int rotation = 0; rotation < rule.order(); ++rotation) {
    put(&constants.directions[2 * rotation], rule.direction(rotation), 1 / artwork.pixels_per_unit);
    for (int level = 1; level <= top_level; ++level) {
      put(&constants.steps[2 * ((level - 1) * rule.order() + rotation)], rule.step(level, rotation),
          artwork.pixels_per_unit);
    }
  }
  for (int level = 0; level <= top_level; ++level)
    constants.radii[level] = static_cast<float>(artwork.radius_px(level) * 1.001);
  constants.half_width = static_cast<float>(artwork.prototile.half_box.x);
  constants.half_height = static_cast<float>(artwork.prototile.half_box.y);
  constants.slack = static_cast<float>(slack);
  constants.sample_reach = static_cast<float>(0.75 / artwork.pixels_per_unit);

  constants.order = rule.order();
  constants.level = top_level;
  const Rgba background = premultiplied(artwork.background.data());
  std::copy_n(std::array{background.red, background.green, background.blue, background.alpha}.begin(), 4,
              constants.background);
  return constants;
}

void append_texels(std::vector<std::uint32_t>& texels, std::span<const Rgba> colours) {
  const auto word = [](float value) { return std::min(quantised(value, 65535), 65535U); };
  for (const Rgba& texel : colours)
    texels.insert(texels.end(),
                  {word(texel.red) | word(texel.green) << 16, word(texel.blue) | word(texel.alpha) << 16});
}

/// The kernel gives up on a square whose loops make more turns.
int most_turns(const Device& device, int square) {
  return square > 1 && device.limits_loops() ? 16000 : std::min(square * square, 64) << 23;
}

class FreePainter final : public Painter {
 public:
  FreePainter(const FreeArtwork& artwork, const Device& device, FreeWalk walk)
      : Painter(device, artwork.shape),
        artwork_(artwork),
        item_side_(device.tuning().takes_items_in_turn() ? walk.square : std::min(walk.square, 4)),
        top_level_(std::max(artwork.device_level, walk.picture_level)),
        item_width_(walk.square == 1 ? device.tuning().segment() : item_side_),
        program_(
            device.build({"device/vectors.cl", "device/colour.cl", "device/random.cl",
                          "patterns/rotation/free/shared.h", "patterns/rotation/free/pixel.cl",
                          "patterns/rotation/free/square.cl", "patterns/rotation/free/paint.cl"},
                         {{"CHANNELS", artwork.shape.channels},
                          {"BITS", artwork.shape.bits},
                          {"SHAPE", artwork.mask == Mask::none ? 3 : static_cast<int>(artwork.tile_shape)},
                          {"SQUARE", walk.square},
                          {"ITEM_SIDE", item_side_},
                          {"PICTURED", walk.picture_level > 0},
                          {"ITEM_WIDTH", item_width_},
                          {"MOST_TURNS", most_turns(device, item_side_)},
                          {"NEAREST", artwork.prototile.takes_nearest(artwork.pixels_per_unit)},
                          {"JITTERS", artwork.pixels_per_unit < 2}})) {
    kernel::FreeConstants constants = constants_of(artwork, top_level_);
    walk.picture_level > 0 ? upload_picture(constants, walk.picture_level) : upload_prototile(constants);
    constants_ = device.upload(std::vector{constants});
  }

  /// The lists of a dense rule are larger than their pixels.
  [[nodiscard]] std::int64_t chunks_per_read() const override { return 1; }
  [[nodiscard]] std::int64_t pixels_per_paint() const override { return Painter::pixels_per_paint() / 8; }

  void paint(Queue& queue, const Region& pixels, const Buffer& image) const override {
    const auto on_grid = [](std::int64_t pixel, double pivot) {
      return floor_mod(pixel - std::llround(std::floor(pivot)), kernel::GRID_PERIOD);
    };
    const Region region{on_grid(pixels.x, artwork_.last_pivot.x), on_grid(pixels.y, artwork_.last_pivot.y),
                        pixels.width, pixels.height};
    constexpr std::int64_t side = kernel::BIN_SIDE;
    const Pieces bins(region, {side, side});
    std::vector<int> list_starts = {0};
    std::vector<std::array<float, 4>> subtrees;
    for (std::int64_t index = 0; index < bins.count(); ++index) {
      device().context().throw_if_stopped();
      const Region bin{bins[index].x / side * side - region.x + pixels.x,
                       bins[index].y / side * side - region.y + pixels.y, side, side};
      const auto list = subtrees_reaching(artwork_, top_level_, bin);
      if (!list) fail_as_too_dense();
      for (const auto& [centre, rotation] : *list) {
        subtrees.push_back({static_cast<float>(centre.x - static_cast<double>(bin.x)),
                            static_cast<float>(centre.y - static_cast<double>(bin.y)),
                            static_cast<float>(rotation), 0});
      }
      list_starts.push_back(static_cast<int>(subtrees.size()));
    }
    // A buffer cannot be empty.
    subtrees.emplace_back();

    const WorkSize size{ceil_div(region.x % item_side_ + region.width, item_width_),
                        ceil_div(region.y % item_side_ + region.height, item_side_), item_operations()};
    const Buffer& flags = queue.scratch(size.across * size.down, Queue::Scratch::flags);
    queue.run(program_, "paint_free", size,
              {image, flags, static_cast<int>(region.width), static_cast<int>(region.height),
               static_cast<int>(region.x), static_cast<int>(region.y), static_cast<int>(size.across),
               queue.upload(list_starts), queue.upload(subtrees), constants_, texture_, clear_map_});
    const Bytes gave_up = queue.read(flags, size.across * size.down);
    if (std::count(gave_up.begin(), gave_up.end(), 1) != 0) fail_as_too_dense();
  }

 private:
  /// For a spot that is a few times as dense as the survey's mean, with 16 samples in each test.
  [[nodiscard]] std::int64_t item_operations() const {
    return (artwork_.mean_tests_in_view + 1) * 100 * item_width_ * item_side_;
  }

  void upload_prototile(kernel::FreeConstants& constants) {
    const Texture texture(artwork_.prototile, artwork_.pixels_per_unit);
    std::vector<std::uint32_t> texels;
    texture.for_each_row(0, texture.down().count,
                         [&](int /*y*/, std::span<const Rgba> row) { append_texels(texels, row); });
    // From the middle of 4 x 4 pixels to the farthest one's, and on to the texels that are mixed there.
    const double reach =
        2.2 * std::max(texture.across().density, texture.down().density) / artwork_.pixels_per_unit + 2;
    const ClearMap clear_map(texels, texture.across().count, texture.down().count, reach);
    constants.texels_across = static_cast<float>(texture.across().density);
    constants.texels_down = static_cast<float>(texture.down().density);
    constants.texture_width = texture.across().count;
    constants.texture_height = texture.down().count;
    constants.clear_shift = clear_map.shift();
    constants.clear_stride = clear_map.stride();
    if (artwork_.takes_points) append_points(constants, texels);
    texture_ = device().upload(texels);
    clear_map_ = device().upload(clear_map.bytes());
  }

  /// The alphas at points of the box, a few to a pixel, after the texels.
  void append_points(kernel::FreeConstants& constants, std::vector<std::uint32_t>& words) const {
    const Prototile& prototile = artwork_.prototile;
    const auto side = static_cast<int>(
        round_up(std::clamp<std::int64_t>(std::llround(8 * artwork_.pixels_per_unit), 1024, 4096), 2));
    constants.points_side = side;
    constants.points_in_unit[0] = static_cast<float>(side / (2 * prototile.half_box.x));
    constants.points_in_unit[1] = static_cast<float>(side / (2 * prototile.half_box.y));
    const std::size_t first = words.size();
    words.resize(first + std::size_t{1} * side * side / 2);
    // In an enlargement, thresholds that differ would make edges grainy.
    const double spread = std::min(1 / prototile.enlargement(artwork_.pixels_per_unit), 1.0);
    run_in_parallel(device().context(), side, [&](int /*thread*/, std::int64_t row) {
      for (int column = 0; column < side; ++column) {
        // Points on a grid would beat with the picture's pixels.
        const double shift = 0.5 + spread * (Prototile::threshold_for(7 * column + 3 * row) - 0.5);
        const Offset point{(2 * (column + shift) / side - 1) * prototile.half_box.x,
                           (2 * (static_cast<double>(row) + shift) / side - 1) * prototile.half_box.y};
        const Rgba colour =
            prototile.at(point, 0.5 + spread * (Prototile::threshold_for(column + 29 * row) - 0.5));
        words[first + (row * side + column) / 2] |= deep_words(colour)[1] >> 16 << (column % 2 * 16);
      }
    });
  }

  void upload_picture(kernel::FreeConstants& constants, int level) {
    const SubtreePicture picture = picture_of_subtree(device().context(), artwork_, level);
    std::vector<std::uint32_t> texels;
    append_texels(texels, picture.texels);
    constants.texels_across = static_cast<float>(artwork_.pixels_per_unit * SubtreePicture::texels_per_pixel);
    constants.texture_width = picture.side;
    constants.last_level = level;
    clear_map_ = texture_ = device().upload(texels);
  }

  const FreeArtwork& artwork_;

  int item_side_;
  int top_level_;
  int item_width_;
  Program program_;
  Buffer constants_;
  Buffer texture_;
  Buffer clear_map_;
};

}  // namespace

FreeWalk fastest_walk(const FreeArtwork& artwork) {
  if (const int level = level_worth_a_picture(artwork); level > 0) return {1, level};
  const double scale = artwork.pixels_per_unit;
  return {scale >= 12 ? 16 : scale >= 3 ? 8 : scale >= 1 ? 4 : 1};
}

std::unique_ptr<PixelSource> make_free_painter(const FreeArtwork& artwork, const Device& device,
                                               FreeWalk walk) {
  return std::make_unique<FreePainter>(artwork, device, walk);
}

}  // namespace whorl::rotation
