#pragma once

#include <cstdint>
#include <span>
#include "device/device.hpp"
#include "image/region.hpp"
#include "patterns/rotation/paint/artwork.hpp"
#include "patterns/rotation/paint/kernel_types.hpp"
#include "patterns/rotation/prototile/clear_map.hpp"

namespace whorl::rotation {

/// Sprites may take this much device memory. Larger tiles are sampled directly.
constexpr std::size_t default_sprite_budget = std::size_t{256} << 20;

/// Where the paint kernel finds a tile's colours: the texture, or sprites drawn from it in advance, one for
/// each rotation and each sub-pixel phase that the image uses.
class TileTexels {
 public:
  /// `width` is the count of pixels in the kernels' vectors.
  TileTexels(const Context& context, const RotationArtwork& artwork, const Axes& axes, int width,
             std::size_t sprite_budget);

  [[nodiscard]] bool uses_sprites() const { return uses_sprites_; }
  /// Samples in a pixel: 1, or 4 where repeats would harden the prototile's soft edges.
  [[nodiscard]] int samples() const { return samples_; }

  struct Buffers {
    Buffer constants;
    Buffer source;
    Buffer marks;
  };
  /// `program` holds sprites.cl.
  [[nodiscard]] Buffers upload(const Device& device, const Program& program) &&;

  [[nodiscard]] const std::vector<std::uint32_t>& texture() const { return texels_; }

 private:
  void map_texture(const Context& context);
  void arrange_sprites(const Axes& axes, std::size_t budget);
  /// Returns the texels that one phase then takes, or stops early with more than `most`.
  std::int64_t mark_vectors(std::int64_t most);
  [[nodiscard]] std::size_t halves() const { return artwork_.paints_layers() ? 2 : 1; }

  const RotationArtwork& artwork_;
  int samples_;
  int width_;
  kernel::Constants constants_{};
  std::vector<std::uint32_t> texels_;
  ClearMap clear_map_;
  std::vector<std::uint32_t> marks_;
  bool uses_sprites_ = false;
  int sprite_radius_ = 0;
  std::vector<int> phases_x_;
  std::vector<int> phases_y_;
};

/// Whether one sample in a pixel gives nearly what four would, as with soft brushes, even after as many
/// repeats as a 5-way pattern of so many iterations usually has. `texels` has two words for each, as
/// translucent kernels read them.
bool one_sample_suffices(std::span<const std::uint32_t> texels, PixelSize size, double texels_per_pixel,
                         int iterations);

}  // namespace whorl::rotation
