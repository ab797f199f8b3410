#pragma once

#include <cstdint>
#include <span>
#include "device/device.hpp"
#include "image/region.hpp"
#include "patterns/rotation/artwork/artwork.hpp"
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
  /// 4 where a pixel needs 16 samples, which are taken four at a time. Else 1.
  [[nodiscard]] int passes() const { return passes_; }

  struct Buffers {
    Buffer constants;
    Buffer source;
    Buffer marks;
  };
  /// `program` holds sprites.cl.
  [[nodiscard]] Buffers upload(const Device& device, const Program& program, std::array<float, 3> ink) &&;

  [[nodiscard]] const std::vector<std::uint32_t>& texture() const { return texels_; }

 private:
  void map_texture(const Context& context);
  void arrange_sprites(const Axes& axes, std::size_t budget);
  /// Returns the texels that one phase then takes, or stops early with more than `most`.
  std::int64_t mark_vectors(std::int64_t most);
  [[nodiscard]] std::size_t halves() const { return artwork_.paints_layers() ? 2 : 1; }

  const RotationArtwork& artwork_;
  int samples_ = 1;
  int passes_ = 1;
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

/// How many points a pixel needs where repeats harden the prototile's edges, by a trial: 1, 4, 16, or 64 for
/// more.
int samples_needed(const RotationArtwork& artwork);

/// Whether it hardly shows, at some points of the view, if all placements of a cell repeat equally often and
/// in turn.
bool equal_duplicates_suffice(const RotationArtwork& artwork);

}  // namespace whorl::rotation
