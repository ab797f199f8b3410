#include "patterns/rotation/paint/tile_texels.hpp"

#include <array>
#include <bit>
#include <cmath>
#include <set>
#include <utility>

#include "base/pipeline.hpp"
#include "base/profile.hpp"
#include "device/queue.hpp"
#include "patterns/rotation/lattice/snap.hpp"
#include "patterns/rotation/prototile/texture.hpp"

namespace whorl::rotation {
namespace {

/// Ramps reach past a tile's edge, and a vector reads on into the next row.
constexpr int sprite_margin = 4;

/// The phases of the offsets from tile centres to samples along one axis.
std::vector<int> phases_along(const Axis& axis, std::int64_t pixels, int samples, int grain) {
  const std::vector nudges = samples == 1   ? std::vector{0}
                             : samples == 4 ? std::vector{-2, 2}
                                            : std::vector{-3, -1, 1, 3};
  constexpr int step = kernel::EDGE_STEPS / kernel::PHASES;
  const std::size_t all = kernel::EDGE_STEPS / grain;
  std::set<int> phases;
  const std::int64_t last = axis.block_at(pixels + 32) + kernel::HALO + 2;
  for (auto block = axis.block_at(-4) - kernel::HALO; block <= last && phases.size() < all; ++block) {
    const std::int64_t offset =
        kernel::PHASES / 2 - floor_div(axis.edge(block) + grain / 2, grain) * (grain / step);
    for (const int nudge : nudges) phases.insert(static_cast<int>(floor_mod(offset + nudge, kernel::PHASES)));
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

TileTexels::TileTexels(const Context& context, const RotationArtwork& artwork, const Axes& axes, int width,
                       std::size_t sprite_budget)
    : artwork_(artwork), width_(width) {
  const StageTimer timer(Stage::prepare);
  const bool skips_trial = context.is_hurried && artwork.shows_duplicates() && artwork.needs_true_samples();
  const int needed = skips_trial ? 4 : samples_needed(artwork);
  samples_ = std::min(needed, 4);
  passes_ = needed > 4 ? 4 : 1;
  constants_.background = std::bit_cast<std::uint32_t>(artwork.background);
  // Small tiles have steep gradients, and can afford more sprites.
  constants_.centre_grain = kernel::EDGE_STEPS / (artwork.pixels_per_unit() < 40 ? kernel::PHASES : 4);
  map_texture(context);
  arrange_sprites(axes, sprite_budget);
}

void TileTexels::map_texture(const Context& context) {
  // Filtering would widen what repeats make solid. So the picture stays as it is, up to 4096 pixels a side.
  const Offset density = artwork_.prototile.density;
  const Texture texture(artwork_.prototile, samples_ == 1
                                                ? artwork_.pixels_per_unit()
                                                : std::max(2 * artwork_.pixels_per_unit(),
                                                           std::min(std::max(density.x, density.y), 2048.0)));
  constants_.texture_width = texture.across().count + 1;
  constants_.texture_height = texture.down().count + 1;
  texels_.resize(halves() * constants_.texture_width * constants_.texture_height);
  const auto keep_row = [&](int y, std::span<const Rgba> row) {
    context.throw_if_stopped();
    std::size_t at = halves() * y * constants_.texture_width;
    for (const Rgba& texel : row) {
      if (artwork_.paints_layers()) {
        const auto word = [](float value) { return std::min(quantised(value, 65535), 65535U); };
        texels_[at++] = word(texel.red) | word(texel.blue) << 16;
        texels_[at++] = word(texel.green) | word(texel.alpha) << 16;
      } else {
        texels_[at++] = quantised(texel.red, 255) | quantised(texel.green, 255) << 8 |
                        quantised(texel.blue, 255) << 16 | 255U << 24;
      }
    }
  };
  // A small texture is done before a thread has started.
  const int parts = static_cast<int>(std::clamp<std::size_t>(texels_.size() >> 19, 1, context.threads));
  run_in_parallel(context, parts, [&](int /*thread*/, std::int64_t part) {
    const auto row_at = [&](std::int64_t boundary) {
      return static_cast<int>(texture.down().count * boundary / parts);
    };
    texture.for_each_row(row_at(part), row_at(part + 1), keep_row);
  });

  if (artwork_.paints_layers()) {
    // From a vector's middle to its farthest sample, and on to the texels that are mixed there.
    const double texels_per_pixel =
        std::max(texture.across().density, texture.down().density) / artwork_.pixels_per_unit();
    clear_map_ = ClearMap(texels_, constants_.texture_width, constants_.texture_height,
                          (width_ / 2.0 + 0.4) * texels_per_pixel + 2);
    constants_.clear_shift = clear_map_.shift();
    constants_.clear_stride = clear_map_.stride();
  }

  const double step = 256 / (artwork_.pixels_per_unit() * int{kernel::PHASES});
  for (int rotation = 0; rotation < order_of(artwork_.view.method); ++rotation) {
    const Offset x = turned(artwork_.view.method, Offset{step, 0}, -rotation);
    const Offset y = turned(artwork_.view.method, Offset{0, step / row_stretch(artwork_.view)}, -rotation);
    const TexelAxis& u = texture.across();
    const TexelAxis& v = texture.down();
    // The half makes the kernel's truncation round to nearest.
    constants_.maps[rotation] = {
        static_cast<float>(x.x * u.density),        static_cast<float>(y.x * u.density),
        static_cast<float>(u.centre() * 256 + 0.5), static_cast<float>(x.y * v.density),
        static_cast<float>(y.y * v.density),        static_cast<float>(v.centre() * 256 + 0.5)};
  }
}

void TileTexels::arrange_sprites(const Axes& axes, std::size_t budget) {
  const Method method = artwork_.view.method;
  phases_x_ = phases_along(axes.x, artwork_.view.width, samples_ * passes_, constants_.centre_grain);
  phases_y_ = phases_along(axes.y, artwork_.view.height, samples_ * passes_, constants_.centre_grain);
  sprite_radius_ = static_cast<int>(tile_radius(method, artwork_.rules.mask()) * artwork_.pixels_per_unit() *
                                    std::max(row_stretch(artwork_.view), 1.0)) +
                   sprite_margin;
  const std::int64_t height = std::int64_t{2} * sprite_radius_;
  const std::int64_t phases = std::ssize(phases_x_) * std::ssize(phases_y_);
  const int reads_per_pixel = artwork_.paints_layers() ? 2 * samples_ * passes_ : 1;
  const auto most = std::min<std::int64_t>(budget / (halves() * sizeof(std::uint32_t)),
                                           artwork_.shape.size.area() * reads_per_pixel) /
                    phases;
  const std::int64_t stride = artwork_.paints_layers() ? ceil_div(height, width_) + 3 : round_up(height, 16);
  // The marks of translucent sprites get a share of the budget.
  const std::int64_t table_size = order_of(method) * height * stride;
  if (table_size > (artwork_.paints_layers() ? static_cast<std::int64_t>(budget / 32) : most)) return;
  constants_.sprite_stride = static_cast<int>(stride);
  constants_.rotation_stride = static_cast<int>(height * stride);
  constants_.marks_top = sprite_radius_;
  // A translucent span reads from the start of its first vector.
  constants_.marks_left = sprite_radius_ + (artwork_.paints_layers() ? width_ : 0);
  const std::int64_t per_phase = artwork_.paints_layers() ? mark_vectors(most) : table_size;
  // A picture that is clear all over has no vector to draw.
  uses_sprites_ = per_phase <= most && per_phase > std::int64_t{2} * width_;
  if (!uses_sprites_) return;

  constants_.sprite_half = static_cast<int>(per_phase * phases);
  for (int slot = 0; slot < std::ssize(phases_x_); ++slot)
    constants_.phase_x_offsets[phases_x_[slot]] =
        static_cast<int>(slot * per_phase + (artwork_.paints_layers() ? 0 : sprite_radius_));
  for (int slot = 0; slot < std::ssize(phases_y_); ++slot)
    constants_.phase_y_offsets[phases_y_[slot]] = static_cast<int>(slot * std::ssize(phases_x_) * per_phase);
}

std::int64_t TileTexels::mark_vectors(std::int64_t most) {
  const Method method = artwork_.view.method;
  const int stride = constants_.sprite_stride;
  // No tile's shape reaches farther from its centre, so the corners of a sprite are never seen.
  const double reach = (method == Method::three_way ? std::sqrt(2.0) : 1) * sprite_radius_ + width_;
  marks_.assign(static_cast<std::size_t>(order_of(method)) * constants_.rotation_stride, 0);
  std::int64_t used = std::int64_t{2} * width_;
  std::vector<char> shows(stride + 1);
  for (int row = 0; row < std::ssize(marks_) / stride && used <= most; ++row) {
    const kernel::TextureMap& map = constants_.maps[row / (2 * sprite_radius_)];
    const double y = row % (2 * sprite_radius_) - sprite_radius_ + 0.5;
    for (int vector = 0; vector < stride - 1; ++vector) {
      const double x = (vector + 0.5) * width_ - constants_.marks_left;
      const auto texel = [&](float per_x, float per_y, float at_centre) {
        return static_cast<int>((x * per_x + y * per_y) * int{kernel::PHASES} + at_centre) >> 8;
      };
      shows[vector] =
          static_cast<char>(x * x + y * y < reach * reach &&
                            clear_map_.may_show(texel(map.u_per_x, map.u_per_y, map.u_at_centre),
                                                texel(map.v_per_x, map.v_per_y, map.v_at_centre)));
    }
    for (int vector = 0; vector < stride; ++vector) {
      const bool is_marked = shows[vector] != 0 || shows[vector + 1] != 0;
      if (is_marked) marks_[row * stride + vector] = used;
      if (is_marked || (vector > 0 && shows[vector - 1] != 0)) used += width_;
    }
  }
  return used;
}

TileTexels::Buffers TileTexels::upload(const Device& device, const Program& program,
                                       std::array<float, 3> ink) && {
  const StageTimer timer(Stage::prepare);
  std::ranges::copy(ink, constants_.ink);
  const Buffer constants = device.upload(std::vector{constants_});
  // The host's copy goes before the sprites come.
  const Buffer texture = device.upload(std::exchange(texels_, {}));
  if (!uses_sprites_)
    return {constants, texture, artwork_.paints_layers() ? device.upload(clear_map_.bytes()) : constants};

  const Buffer marks = artwork_.paints_layers() ? device.upload(marks_) : constants;
  // Kernels read a whole vector of what follows the sprites at once.
  const Buffer sprites = device.allocate(halves() * constants_.sprite_half * sizeof(std::uint32_t) +
                                         (marks_.size() + 32) * sizeof(std::uint16_t));
  const int vectors = constants_.sprite_stride / (artwork_.paints_layers() ? 1 : width_);
  std::array<int, 2> phases{};
  for (const int phase : phases_x_) phases[0] |= 1 << phase;
  for (const int phase : phases_y_) phases[1] |= 1 << phase;
  Queue queue(device);
  for (int rotation = 0; rotation < order_of(artwork_.view.method); ++rotation) {
    queue.run(program, "draw_sprites",
              {ceil_div(vectors, device.tuning().run), std::int64_t{2} * sprite_radius_},
              {sprites, constants, texture, marks, rotation, vectors, phases});
  }
  queue.finish();
  return {constants, sprites, marks};
}

}  // namespace whorl::rotation
