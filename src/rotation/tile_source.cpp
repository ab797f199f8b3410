#include "rotation/tile_source.hpp"

#include <array>
#include <bit>
#include <cmath>
#include <set>

#include "base/profile.hpp"
#include "device/queue.hpp"
#include "scene/texture.hpp"

namespace whorl {
namespace {

/// Ramps reach past a tile's edge, and a vector reads on into the next row.
constexpr int sprite_margin = 4;

/// The phases of the offsets from tile centres to samples along one axis.
std::vector<int> phases_along(const Axis& axis, std::int64_t pixels, int samples, int grain) {
  constexpr int step = kernel::EDGE_STEPS / kernel::PHASES;
  const std::size_t all = kernel::EDGE_STEPS / grain;
  std::set<int> phases;
  const std::int64_t last = axis.block_at(pixels + 32) + kernel::HALO + 2;
  for (auto block = axis.block_at(-4) - kernel::HALO; block <= last && phases.size() < all; ++block) {
    const std::int64_t offset =
        kernel::PHASES / 2 - floor_div(axis.edge(block) + grain / 2, grain) * (grain / step);
    const int nudge = samples == 1 ? 0 : kernel::PHASES / 4;
    phases.insert(static_cast<int>(floor_mod(offset - nudge, kernel::PHASES)));
    phases.insert(static_cast<int>(floor_mod(offset + nudge, kernel::PHASES)));
  }
  return {phases.begin(), phases.end()};
}

/// How far any turn of a tile reaches along either axis, in pattern units.
double tile_radius(Method method, Mask mask) {
  const Offset box = half_box(method);
  return mask == Mask::none && is_triangular(method) ? std::sqrt(box.x * box.x + box.y * box.y)
                                                     : std::max(box.x, box.y);
}

}  // namespace

TileSource::TileSource(const RotationPattern& pattern, const Axes& axes, std::size_t sprite_budget)
    : pattern_(pattern),
      samples_(pattern.shows_repeats() && pattern.prototile.opacity == Opacity::uneven ? 4 : 1) {
  const StageTimer timer(Stage::prepare);
  scene_.background = std::bit_cast<std::uint32_t>(pattern.background);
  // Small tiles have steep gradients, and can afford more sprites.
  scene_.centre_grain = kernel::EDGE_STEPS / (pattern.pixels_per_unit() < 40 ? kernel::PHASES : 4);
  map_texture();
  plan_sprites(axes, sprite_budget);
}

void TileSource::map_texture() {
  const Texture texture(pattern_.prototile, pattern_.pixels_per_unit() * (samples_ == 1 ? 1 : 2));
  scene_.texture_width = texture.across().count + 1;
  scene_.texture_height = texture.down().count + 1;
  scene_.texture_plane = scene_.texture_width * scene_.texture_height;
  texels_.resize(planes() * scene_.texture_plane);
  texture.for_each_row([&](int y, std::span<const Rgba> row) {
    std::size_t at = static_cast<std::size_t>(y) * scene_.texture_width;
    for (const Rgba& texel : row) {
      if (pattern_.paints_layers()) {
        const auto word = [](float value) { return std::min(quantised(value, 65535), 65535U); };
        texels_[at + scene_.texture_plane] = word(texel.green) | word(texel.alpha) << 16;
        texels_[at++] = word(texel.red) | word(texel.blue) << 16;
      } else {
        texels_[at++] = quantised(texel.red, 255) | quantised(texel.green, 255) << 8 |
                        quantised(texel.blue, 255) << 16 | 255U << 24;
      }
    }
  });

  const double step = 256 / (pattern_.pixels_per_unit() * int{kernel::PHASES});
  for (int rotation = 0; rotation < order_of(pattern_.view.method); ++rotation) {
    const Offset x = turned(pattern_.view.method, Offset{step, 0}, -rotation);
    const Offset y = turned(pattern_.view.method, Offset{0, step}, -rotation);
    const TexelAxis& u = texture.across();
    const TexelAxis& v = texture.down();
    // The half makes the kernel's truncation round to nearest.
    scene_.maps[rotation] = {
        static_cast<float>(x.x * u.density),        static_cast<float>(y.x * u.density),
        static_cast<float>(u.centre() * 256 + 0.5), static_cast<float>(x.y * v.density),
        static_cast<float>(y.y * v.density),        static_cast<float>(v.centre() * 256 + 0.5)};
  }
}

void TileSource::plan_sprites(const Axes& axes, std::size_t budget) {
  const Method method = pattern_.view.method;
  phases_x_ = phases_along(axes.x, pattern_.view.width, samples_, scene_.centre_grain);
  phases_y_ = phases_along(axes.y, pattern_.view.height, samples_, scene_.centre_grain);
  sprite_radius_ = static_cast<int>(tile_radius(method, pattern_.rules.mask()) * pattern_.pixels_per_unit()) +
                   sprite_margin;
  const std::int64_t height = std::int64_t{2} * sprite_radius_;
  const std::int64_t stride = round_up(height, 16);
  const std::int64_t per_rotation = stride * height * std::ssize(phases_x_) * std::ssize(phases_y_);
  const std::int64_t plane = per_rotation * order_of(method);
  const int reads_per_pixel = pattern_.paints_layers() ? 2 * samples_ : 1;
  uses_sprites_ = plane * planes() * sizeof(std::uint32_t) <= budget &&
                  plane < pattern_.shape.size.area() * reads_per_pixel;
  if (!uses_sprites_) return;

  scene_.sprite_stride = static_cast<int>(stride);
  scene_.rotation_stride = static_cast<int>(per_rotation);
  scene_.sprite_plane = static_cast<int>(plane);
  for (int slot = 0; slot < std::ssize(phases_x_); ++slot) {
    scene_.phase_x_offsets[phases_x_[slot]] = static_cast<int>(slot * stride * height + sprite_radius_);
  }
  for (int slot = 0; slot < std::ssize(phases_y_); ++slot) {
    scene_.phase_y_offsets[phases_y_[slot]] =
        static_cast<int>((slot * std::ssize(phases_x_) * height + sprite_radius_) * stride);
  }
}

TileSource::Buffers TileSource::upload(const Device& device, const Program& program) const {
  const StageTimer timer(Stage::prepare);
  const Buffer scene = device.upload(std::vector{scene_});
  const Buffer texture = device.upload(texels_);
  if (!uses_sprites_) return {scene, texture};

  const Buffer sprites = device.allocate(planes() * scene_.sprite_plane * sizeof(std::uint32_t));
  const WorkSize size{scene_.sprite_stride / device.tuning().width, std::int64_t{2} * sprite_radius_};
  const int corner = -sprite_radius_ * kernel::PHASES;
  Queue queue(device);
  for (int rotation = 0; rotation < order_of(pattern_.view.method); ++rotation) {
    for (const int y : phases_y_) {
      for (const int x : phases_x_) {
        queue.run(program, "draw_sprite", size,
                  {sprites, scene, texture, rotation, std::array{corner + x, corner + y}});
      }
    }
  }
  queue.finish();
  return {scene, sprites};
}

}  // namespace whorl
