#include "codec/colour_converter.hpp"

#include <cstring>

#include "base/pipeline.hpp"
#include "base/profile.hpp"
#include "image/colour.hpp"
#include "image/mapped_source.hpp"

namespace whorl {
namespace {

constexpr std::int64_t all_colours = 1 << 24;

template <typename From, typename To>
void repack(const std::uint8_t* from, int from_channels, std::uint8_t* to, int to_channels,
            std::int64_t pixels) {
  constexpr std::uint32_t full = std::numeric_limits<From>::max();
  const auto* source = reinterpret_cast<const From*>(from);
  auto* target = reinterpret_cast<To*>(to);
  for (; pixels > 0; --pixels, source += from_channels, target += to_channels) {
    const std::uint32_t alpha = from_channels > to_channels ? source[3] : full;
    for (int channel = 0; channel < to_channels; ++channel)
      target[channel] = rescaled<To, From>(full - ((full - source[channel]) * alpha + full / 2) / full);
  }
}

template <int channels>
void look_up(const std::uint8_t* table, const std::uint8_t* from, std::uint8_t* to, std::int64_t pixels) {
  for (; pixels > 0; --pixels, from += 3, to += channels)
    std::memcpy(to, table + (from[0] | from[1] << 8 | from[2] << 16) * channels, channels);
}

template <typename Sample>
void keep_black(const std::optional<BlackPlate>& plate, const std::uint8_t* from, std::uint8_t* to,
                std::int64_t pixels) {
  const auto* source = reinterpret_cast<const Sample*>(from);
  auto* target = reinterpret_cast<Sample*>(to);
  if (plate) return plate->apply(source, target, pixels);
  for (; pixels > 0; --pixels, source += 4, target += 4) {
    if ((source[0] | source[1] | source[2]) == 0) std::copy_n(source, 4, target);
  }
}

}  // namespace

std::optional<ColourTransform> ColourRoute::transform(bool is_from_cmyk, const ImageShape& target) const {
  const auto space = [&](const Bytes& profile, bool is_cmyk) {
    return ColourSpace{profile.empty() ? srgb_profile() : profile,
                       is_cmyk ? ColourModel::cmyk : ColourModel::rgb, target.has_alpha(), target.bits};
  };
  return ColourTransform::between(space(from, is_from_cmyk), space(to, target.is_cmyk), intent);
}

ColourConverter::ColourConverter(const ImageShape& from, const ImageShape& to, const ColourRoute& route,
                                 const Context& context)
    : from_(from),
      to_(to),
      light_(route.light),
      preserves_black_(route.preserves_black || (from.is_cmyk && to.is_cmyk)) {
  if (route.from == route.to) return;
  transform_ = route.transform(from.is_cmyk, to).value();
  if (preserves_black_ && !from.is_cmyk)
    black_plate_.emplace(route.from.empty() ? srgb_profile() : route.from, route.to, route.intent);
  if (to.bits == 8 && kept_channels() == 3 && to.size.area() > 2 * all_colours) tabulate(context);
}

void ColourConverter::tabulate(const Context& context) {
  table_.resize(all_colours * to_.channels);
  run_in_parallel(context, 256, [&](int /*thread*/, std::int64_t blue) {
    Bytes colours;
    for (int pair = 0; pair < 1 << 16; ++pair) {
      for (const int value : {pair & 255, pair >> 8, static_cast<int>(blue)}) colours.push_back(value);
    }
    transform(colours.data(), &table_[(blue << 16) * to_.channels], 1 << 16);
  });
}

std::shared_ptr<const PixelSource> ColourConverter::applied_to(const PixelSource& source) const {
  if (changes_nothing()) return borrowed(source);
  return mapped_source({borrowed(source)}, to_, [this](auto from, std::uint8_t* to, std::int64_t pixels) {
    convert(from[0], to, pixels);
  });
}

PixelView ColourConverter::converted(PixelView pixels, PixelSize size, Bytes& result) const {
  if (changes_nothing()) return pixels;
  const StageTimer timer(Stage::filter);
  const std::size_t stride = size.width * to_.pixel_bytes();
  result.resize(stride * size.height);
  for (std::int64_t y = 0; y < size.height; ++y) convert(pixels.row(y), &result[y * stride], size.width);
  return {result.data(), stride};
}

void ColourConverter::convert(const std::uint8_t* from, std::uint8_t* to, std::int64_t pixels) const {
  thread_local Bytes encoded;
  thread_local Bytes repacked;
  const bool repacks = from_.channels != kept_channels() || from_.bits != to_.bits;
  if (light_) {
    encoded.resize(pixels * from_.pixel_bytes());
    light_->encode(from, repacks || transform_ ? encoded.data() : to, pixels, from_.channels);
    from = encoded.data();
  }
  if (repacks) {
    repacked.resize(pixels * kept_channels() * to_.bits / 8);
    const auto step = to_.bits == 16     ? repack<std::uint16_t, std::uint16_t>
                      : from_.bits == 16 ? repack<std::uint16_t, std::uint8_t>
                                         : repack<std::uint8_t, std::uint8_t>;
    step(from, from_.channels, transform_ ? repacked.data() : to, kept_channels(), pixels);
    from = repacked.data();
  }
  if (!table_.empty()) return (to_.is_cmyk ? look_up<4> : look_up<3>)(table_.data(), from, to, pixels);
  if (transform_) transform(from, to, pixels);
}

void ColourConverter::transform(const std::uint8_t* from, std::uint8_t* to, std::int64_t pixels) const {
  // The transform leaves alpha as it finds it.
  if (to_.has_alpha()) std::memcpy(to, from, pixels * to_.pixel_bytes());
  transform_->apply(from, to, pixels);
  if (preserves_black_)
    (to_.bits == 16 ? keep_black<std::uint16_t> : keep_black<std::uint8_t>)(black_plate_, from, to, pixels);
}

}  // namespace whorl
