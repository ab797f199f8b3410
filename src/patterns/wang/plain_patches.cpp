#include "patterns/wang/plain_patches.hpp"

#include <cmath>
#include <map>

#include "patterns/common/even_light.hpp"

namespace whorl::wang {
namespace {

constexpr int ranked_patches = 10000;
constexpr std::size_t kept_patches = ranked_patches * 2 / 5;

/// Each texel's difference from its neighbours, as its red.
Texels roughness_of(const Texels& fine) {
  Texels roughness{fine.width - 1, fine.height - 1, {}};
  for (int y = 0; y < roughness.height; ++y) {
    for (int x = 0; x < roughness.width; ++x) {
      const Rgba& colour = fine.colour_at(x, y);
      roughness.colours.push_back({std::sqrt(squared_difference(colour, fine.colour_at(x + 1, y)) +
                                             squared_difference(colour, fine.colour_at(x, y + 1))),
                                   0, 0, 0});
    }
  }
  return roughness;
}

/// How far the surroundings of each block differ from the usual, in squared standard deviations.
std::vector<double> deviations_of(const Texels& blocks) {
  const Rgba mean = area_filtered(blocks, 1, 1).colours.front();
  std::vector<double> deviations;
  double sum = 1e-9;
  for (int y = 0; y < blocks.height; ++y) {
    for (int x = 0; x < blocks.width; ++x)
      sum += deviations.emplace_back(squared_difference(smoothed_at(blocks, x + 0.5, y + 0.5, 2), mean));
  }
  for (double& deviation : deviations) deviation *= static_cast<double>(deviations.size()) / sum;
  return deviations;
}

}  // namespace

std::vector<Region> plain_patches(const Picture& photo, int side, Random random) {
  const auto in_parts = [&](std::int64_t pixels, int parts) {
    return static_cast<int>(pixels * std::min(parts, side) / side);
  };
  const Texels fine = area_filtered(photo, whole({photo.width, photo.height}), in_parts(photo.width, 64),
                                    in_parts(photo.height, 64));
  const int across = in_parts(photo.width, 8);
  const int down = in_parts(photo.height, 8);
  // A landmark differs in colour, or is smoother or rougher than the rest.
  const std::vector<double> by_colour = deviations_of(area_filtered(fine, across, down));
  const std::vector<double> by_roughness = deviations_of(area_filtered(roughness_of(fine), across, down));
  std::multimap<double, Region> ranked;
  for (int index = 0; index < ranked_patches; ++index) {
    const Region patch{random.below(photo.width - side + 1), random.below(photo.height - side + 1), side,
                       side};
    double sum = 0;
    for (int at = 0; at < 64; ++at) {
      const std::int64_t x = (patch.x + (2 * (at % 8) + 1) * side / 16) * across / photo.width;
      const std::int64_t y = (patch.y + (2 * (at / 8) + 1) * side / 16) * down / photo.height;
      const double deviation = by_colour[y * across + x] + by_roughness[y * across + x];
      sum += deviation * deviation;
    }
    ranked.emplace(sum, patch);
  }
  std::vector<Region> patches;
  for (const auto& entry : ranked) {
    if (patches.size() < kept_patches) patches.push_back(entry.second);
  }
  return patches;
}

}  // namespace whorl::wang
