#include "patterns/rotation/paint/spans/span_painter.hpp"

#include <cmath>

#include "base/pipeline.hpp"
#include "base/profile.hpp"
#include "patterns/rotation/lattice/facet.hpp"
#include "patterns/rotation/paint/stacks/layout_resolver.hpp"
#include "patterns/rotation/paint/stacks/stack_finder.hpp"
#include "patterns/rotation/prototile/texture.hpp"

namespace whorl::rotation {
namespace {

/// A bit for each phase of the offsets from tile centres to pixels along one axis.
unsigned phases_along(const Axis& axis, std::int64_t pixels, int grain) {
  constexpr int step = kernel::EDGE_STEPS / kernel::PHASES;
  unsigned phases = 0;
  const std::int64_t last = axis.block_at(pixels + 32) + kernel::HALO + 2;
  for (auto block = axis.block_at(-4) - kernel::HALO;
       block <= last && std::popcount(phases) < kernel::EDGE_STEPS / grain; ++block)
    phases |=
        1U << floor_mod(kernel::PHASES / 2 - floor_div(axis.edge(block) + grain / 2, grain) * (grain / step),
                        kernel::PHASES);
  return phases;
}

/// The top tile on each facet of each layout.
std::vector<std::uint32_t> top_tile_table(const BlockRules& rules) {
  std::vector<std::uint32_t> table;
  for (std::size_t layout = 0; layout < rules.layouts().size(); ++layout) {
    for (int facet = 0; facet < facet_count(rules.method(), rules.mask()); ++facet) {
      const Layout tiles = rules.tiles_on(layout, facet);
      table.push_back(tiles.empty() ? 0 : kernel::packed_tile(tiles.front()));
    }
  }
  return table;
}

/// Bytes serve an opaque picture in an image of 8 bits.
int texel_words(const RotationArtwork& artwork) {
  return artwork.is_translucent() || artwork.shape.bits == 16 ? 2 : 1;
}

std::vector<std::string> copying_files(int words) {
  if (words == 1) return {"stacks/resolve.cl", "spans/sample.cl", "spans/sprites.cl", "spans/opaque.cl"};
  return {"stacks/resolve.cl", "spans/sample.cl", "spans/sprites.cl", "spans/one_layer.cl", "spans/sums.cl"};
}

/// It reads the texture, or sprites that were drawn from it in advance, one for each rotation and each phase
/// that the image uses.
class CopyPainter final : public SpanPainter {
 public:
  CopyPainter(const RotationArtwork& artwork, const Device& device, std::size_t sprite_budget)
      : SpanPainter(artwork, device, copying_files(texel_words(artwork)), texel_words(artwork)),
        words_(texel_words(artwork)),
        resolver_(device, program_, artwork),
        top_tiles_(device.upload(top_tile_table(artwork.rules))) {
    if (artwork.cells)
      finder_.emplace(device, artwork, artwork.is_flat() ? colour_answer(*artwork.cells) : Answer::tile);
    const StageTimer timer(Stage::prepare);
    // Small tiles have steep gradients, and can afford more sprites.
    settings_.centre_grain = kernel::EDGE_STEPS / (artwork.pixels_per_unit() < 40 ? kernel::PHASES : 4);
    settings_.is_nearest = artwork.prototile.takes_nearest(artwork.pixels_per_unit()) ? 1 : 0;
    settings_.has_answers = finder_ ? 1 : 0;
    settings_.is_flat = artwork.is_flat() ? 1 : 0;
    source_ = artwork.is_flat() ? top_tiles_ : device.upload(texture_words());
    if (!artwork.is_flat()) draw_sprites(std::min<std::size_t>(sprite_budget, device.info().largest_buffer));
    constants_ = device.upload(std::vector{settings_});
  }

 private:
  std::array<Buffer, 4> tables_for(Queue& queue, const Region& /*region*/,
                                   const BlockRange& range) const override {
    if (finder_) return {constants_, source_, top_tiles_, finder_->answers(queue, range)};
    return {constants_, source_, resolver_.layouts(queue, 0, range), top_tiles_};
  }
  [[nodiscard]] bool gathers() const override { return settings_.sprite_stride == 0 && !artwork_.is_flat(); }

  std::vector<std::uint32_t> texture_words() {
    const Context& context = device().context();
    const Texture texture(artwork_.prototile, artwork_.pixels_per_unit());
    settings_.texture_width = texture.across().count + 1;
    settings_.texture_height = texture.down().count + 1;
    std::vector<std::uint32_t> texels(words_ * settings_.texture_width * settings_.texture_height);
    const auto keep_row = [&](int y, std::span<const Rgba> row) {
      context.throw_if_stopped();
      std::uint32_t* target = &texels[words_ * y * settings_.texture_width];
      for (const Rgba& texel : row) {
        if (words_ == 2)
          target = std::ranges::copy(deep_words(texel), target).out;
        else
          *target++ = quantised(texel.red, 255) | quantised(texel.green, 255) << 8 |
                      quantised(texel.blue, 255) << 16 | 255U << 24;
      }
    };
    // A small texture is done before a thread has started.
    const int parts = static_cast<int>(std::clamp<std::size_t>(texels.size() >> 19, 1, context.threads));
    const auto row_at = [&](std::int64_t part) {
      return static_cast<int>(texture.down().count * part / parts);
    };
    run_in_parallel(context, parts, [&](int /*thread*/, std::int64_t part) {
      texture.for_each_row(row_at(part), row_at(part + 1), keep_row);
    });

    const TexelAxis& u = texture.across();
    const TexelAxis& v = texture.down();
    for (int rotation = 0; rotation < order_of(artwork_.view.method); ++rotation) {
      const auto [x, y] =
          steps_in_tile(artwork_.view, rotation, 256 / (artwork_.pixels_per_unit() * int{kernel::PHASES}));
      // The half makes the kernel's truncation round to nearest.
      settings_.maps[rotation] = {
          static_cast<float>(x.x * u.density),        static_cast<float>(y.x * u.density),
          static_cast<float>(u.centre() * 256 + 0.5), static_cast<float>(x.y * v.density),
          static_cast<float>(y.y * v.density),        static_cast<float>(v.centre() * 256 + 0.5)};
    }
    return texels;
  }

  /// Unless they would have more pixels than the budget or the image.
  void draw_sprites(std::size_t budget) {
    const Viewport& view = artwork_.view;
    const std::array phases = {phases_along(axes_.x, view.width, settings_.centre_grain),
                               phases_along(axes_.y, view.height, settings_.centre_grain)};
    const std::int64_t radius = settings_.sprite_radius = sprite_radius();
    const std::int64_t height = 2 * radius;
    const std::int64_t stride = round_up(height, 16);
    const std::int64_t per_phase = order_of(view.method) * height * stride;
    const std::int64_t all = per_phase * std::popcount(phases[0]) * std::popcount(phases[1]);
    if (all > std::min<std::int64_t>(budget / (words_ * sizeof(std::uint32_t)), artwork_.shape.size.area()))
      return;

    settings_.sprite_stride = static_cast<int>(stride);
    settings_.rotation_stride = static_cast<int>(height * stride);
    settings_.sprite_half = static_cast<int>(all);
    for (int phase = 0; phase < kernel::PHASES; ++phase) {
      const auto slot = [&](int axis) { return std::popcount(phases[axis] & ((1U << phase) - 1)); };
      settings_.phase_x_offsets[phase] = static_cast<int>(slot(0) * per_phase + radius);
      settings_.phase_y_offsets[phase] =
          static_cast<int>(slot(1) * per_phase * std::popcount(phases[0]) + radius * stride);
    }
    const Buffer sprites = device().allocate((words_ * all + 16) * sizeof(std::uint32_t));
    const Buffer constants = device().upload(std::vector{settings_});
    Queue queue(device());
    for (int rotation = 0; rotation < order_of(view.method); ++rotation)
      queue.run(program_, "draw_sprites", {ceil_div(stride, device().tuning().segment()), height},
                {sprites, constants, source_, rotation, phases});
    queue.finish();
    source_ = sprites;
  }

  std::size_t words_;
  LayoutResolver resolver_;
  std::optional<StackFinder> finder_;
  kernel::CopyConstants settings_{};
  Buffer top_tiles_;
  Buffer constants_;
  Buffer source_;
};

}  // namespace

std::unique_ptr<Painter> make_copy_painter(const RotationArtwork& artwork, const Device& device,
                                           std::size_t sprite_budget) {
  return std::make_unique<CopyPainter>(artwork, device, sprite_budget);
}

}  // namespace whorl::rotation
