#include "patterns/rotation/paint/mosaic/mosaic.hpp"

#include <cmath>
#include <cstring>

namespace whorl::rotation {

DuplicateScale::DuplicateScale(const std::function<double(double duplicates)>& place_of)
    : places_(((most_octave - least_octave) << (23 - shift)) + 1) {
  for (int entry = 0; entry < std::ssize(places_); ++entry) {
    const double place = place_of(std::bit_cast<float>((first_entry + entry) << shift));
    places_[entry] = static_cast<int>(std::lround(place * int{kernel::BLEND_STEPS}));
  }
}

void Mosaic::set_texel(std::size_t index, const Rgba& colour) {
  const auto store = [&](auto full) {
    const auto channel = [&](float value) {
      return static_cast<decltype(full)>(quantised(std::min(value, 1.0F), full));
    };
    const std::array texel = {channel(colour.red), channel(colour.blue), channel(colour.green),
                              channel(colour.alpha)};
    std::memcpy(&texels[index * sizeof texel], texel.data(), sizeof texel);
  };
  is_deep ? store(std::uint16_t{65535}) : store(std::uint8_t{255});
}

Rgba Mosaic::deep_texel(std::size_t index) const {
  std::array<std::uint16_t, 4> texel{};
  std::memcpy(texel.data(), &texels[index * sizeof texel], sizeof texel);
  const auto channel = [&](int at) { return static_cast<float>(texel[at]) / 65535; };
  return {channel(0), channel(2), channel(1), channel(3)};
}

std::vector<Rgba> Mosaic::block_picture(std::size_t layout) const {
  std::vector<Rgba> block(grid.area());
  for (const Facet& facet : std::span(facets).subspan(layout * facets_in_block, facets_in_block)) {
    for (std::int64_t row = 0; row < grid.height && facet.picture.runs != 0; ++row) {
      const kernel::TexelRun& run = runs[facet.picture.runs + row];
      for (int at = 0; at < run.count; ++at)
        block[row * grid.width + run.start + at] += deep_texel(facet.picture.first_texel + run.offset + at);
    }
  }
  return block;
}

}  // namespace whorl::rotation
