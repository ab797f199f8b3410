#include "codec/black_plate.hpp"

#include <algorithm>
#include <cmath>

#include "image/colour.hpp"

namespace whorl {
namespace {

/// A colour whose channels are this far apart keeps the profile's inks.
constexpr float widest_near_grey = 0.2F;

}  // namespace

BlackPlate::BlackPlate(ByteView from, ByteView to, Intent intent) {
  const ColourSpace source{from, ColourModel::rgb, false, 16};
  const ColourSpace press{to, ColourModel::cmyk, false, 16};
  const ColourSpace lab{lab_profile(), ColourModel::lab, false, 16};
  const auto to_inks = ColourTransform::between(source, press, intent).value();
  const auto grey_to_lab = ColourTransform::between(source, lab, Intent::relative);
  const auto ink_to_lab = ColourTransform::between(press, lab, Intent::relative);
  // A profile that only converts one way leaves the black even.
  const auto lightness = [](const std::optional<ColourTransform>& transform,
                            std::array<std::uint16_t, 4> colour, float otherwise) {
    if (transform) transform->apply(std::array(colour).data(), colour.data(), 1);
    return transform ? static_cast<float>(colour[0]) / 65535 : otherwise;
  };
  std::array<float, greys> by_ink{};
  for (int ink = 0; ink < greys; ++ink)
    by_ink[ink] = lightness(ink_to_lab, {0, 0, 0, static_cast<std::uint16_t>(ink * 257)},
                            1 - static_cast<float>(ink) / 255);
  for (int grey = 0; grey < greys; ++grey) {
    std::array<std::uint16_t, 4> colour{};
    colour.fill(grey * 257);
    const float wanted = std::lerp(by_ink.back(), by_ink.front(),
                                   lightness(grey_to_lab, colour, static_cast<float>(grey) / 255));
    int ink = 1;
    while (ink + 1 < greys && by_ink[ink] > wanted) ++ink;
    const float beyond =
        std::clamp((wanted - by_ink[ink]) / std::max(by_ink[ink - 1] - by_ink[ink], 1e-6F), 0.0F, 1.0F);
    black_[grey] = grey == 0 ? 1 : grey + 1 == greys ? 0 : (static_cast<float>(ink) - beyond) / 255;
    to_inks.apply(std::array(colour).data(), colour.data(), 1);
    for (int each = 0; each < 4; ++each) usual_[grey][each] = static_cast<float>(colour[each]) / 65535;
  }
}

template <typename Sample>
void BlackPlate::apply(const Sample* rgb, Sample* inks, std::int64_t pixels) const {
  constexpr float full = std::numeric_limits<Sample>::max();
  for (; pixels > 0; --pixels, rgb += 3, inks += 4) {
    const auto [least, most] = std::minmax({rgb[0], rgb[1], rgb[2]});
    const float away = static_cast<float>(most - least) / (full * widest_near_grey);
    if (away >= 1) continue;
    const float weight = 1 - away * away * (3 - 2 * away);
    const float grey = static_cast<float>(rgb[0] + 2 * rgb[1] + rgb[2]) / 4 * ((greys - 1) / full);
    const int below = std::min(static_cast<int>(grey), greys - 2);
    const float share = grey - static_cast<float>(below);
    for (int ink = 0; ink < 4; ++ink) {
      const float alone = ink == 3 ? std::lerp(black_[below], black_[below + 1], share) : 0;
      const float usual = std::lerp(usual_[below][ink], usual_[below + 1][ink], share);
      const float moved = static_cast<float>(inks[ink]) / full + weight * (alone - usual);
      inks[ink] = quantised(std::clamp(least == most ? alone : moved, 0.0F, 1.0F), full);
    }
  }
}

template void BlackPlate::apply(const std::uint8_t*, std::uint8_t*, std::int64_t) const;
template void BlackPlate::apply(const std::uint16_t*, std::uint16_t*, std::int64_t) const;

}  // namespace whorl
