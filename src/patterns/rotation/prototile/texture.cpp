#include "patterns/rotation/prototile/texture.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <map>

namespace whorl::rotation {
namespace {

/// Closer texels blur less between them, which matters for small tiles and costs memory for large ones.
int texels_per_sample(double samples_per_unit) {
  return samples_per_unit <= 64 ? 4 : samples_per_unit <= 1024 ? 2 : 1;
}

/// So many rows are filtered at once, as each sum must wait for its last term.
constexpr int rows_at_once = 4;
using Rows = std::array<std::vector<Rgba>, rows_at_once>;

/// The rows from `top` on, or the last one in place of those that are not there.
[[gnu::target_clones("avx2", "default")]] void filter_rows(const Picture& picture, int top,
                                                           const std::vector<Taps>& columns, Rows& rows) {
  thread_local std::vector<std::array<ColourLanes, rows_at_once>> pixels;
  pixels.resize(picture.width);
  for (int row = 0; row < rows_at_once; ++row) {
    const int y = std::min(top + row, picture.height - 1);
    std::array<ColourLanes, rows_at_once>* target = pixels.data();
    const auto take = [&](const auto* samples) {
      for (int x = 0, width = picture.width; x < width; ++x)
        target[x][row] = std::bit_cast<ColourLanes>(premultiplied(samples + 4 * x));
    };
    picture.deep.empty() ? take(picture.at(0, y)) : take(&picture.deep[picture.index_of(0, y)]);
    rows[row].resize(columns.size());
  }
  for (std::size_t texel = 0; texel < columns.size(); ++texel) {
    std::array<ColourLanes, rows_at_once> sums{};
    const std::array<ColourLanes, rows_at_once>* source = pixels.data() + columns[texel].first;
    for (const float weight : columns[texel].weights) {
      for (int row = 0; row < rows_at_once; ++row) sums[row] += (*source)[row] * weight;
      ++source;
    }
    for (int row = 0; row < rows_at_once; ++row) rows[row][texel] = std::bit_cast<Rgba>(sums[row]);
  }
}

}  // namespace

TexelAxis TexelAxis::along(std::int64_t pixels, double density, double half_box, double samples_per_unit) {
  const double sample = density / samples_per_unit;
  const bool enlarged = sample <= 1;
  const int fineness = texels_per_sample(samples_per_unit);
  const double step = enlarged ? 1 : sample / fineness;
  int count = static_cast<int>(std::ceil(2 * half_box * density / step)) + 1;
  // Texels fall on the picture's pixels when it is enlarged, and else on the middles of aligned samples.
  const int parity = enlarged ? static_cast<int>(pixels % 2) : fineness > 1 ? 1 : 0;
  if (count % 2 != parity) ++count;
  return {count, step, std::max(sample, 1.0), density / step, pixels, half_box * (density / step) * step};
}

/// A window is moved back inside the box, so nothing that the box cuts off bleeds in. Where the picture is
/// smaller than the box, the weights sum to less than one: the margin is clear.
std::vector<Taps> TexelAxis::taps(std::int64_t first, std::int64_t texels) const {
  const double middle = static_cast<double>(pixels) / 2;
  std::vector<Taps> all;
  all.reserve(texels);
  for (std::int64_t texel = first; texel < first + texels; ++texel) {
    const double inner = std::max(reach - window / 4, 0.0);
    const double at = middle + std::clamp((static_cast<double>(texel) - centre()) * step, -inner, inner);
    all.push_back(Taps::under(
        {std::max(at - window / 2, middle - reach), std::min(at + window / 2, middle + reach)}, pixels));
  }
  return all;
}

Texture::Texture(const Prototile& prototile, double samples_per_unit)
    : prototile_(prototile),
      across_(TexelAxis::along(prototile.picture.width, prototile.density.x, prototile.half_box.x,
                               samples_per_unit)),
      down_(TexelAxis::along(prototile.picture.height, prototile.density.y, prototile.half_box.y,
                             samples_per_unit)) {}

void Texture::for_each_row(int first, int end,
                           const std::function<void(int, std::span<const Rgba>)>& take) const {
  const Picture& picture = prototile_.picture;
  const std::vector<Taps> columns = across_.taps(0, across_.count);
  const std::vector<Taps> rows = down_.taps(0, down_.count);
  // Windows overlap, so the picture rows of the last one are kept.
  std::map<int, Rows> recent;
  for (int row = first; row < end; ++row) {
    std::vector<Rgba> texels(across_.count);
    auto y = static_cast<int>(rows[row].first);
    recent.erase(recent.begin(), recent.lower_bound(y / rows_at_once));
    for (const float weight : rows[row].weights) {
      const auto [group, is_new] = recent.try_emplace(y / rows_at_once);
      if (is_new) filter_rows(picture, y - y % rows_at_once, columns, group->second);
      const std::vector<Rgba>& source = group->second[y % rows_at_once];
      for (std::size_t x = 0; x < texels.size(); ++x) texels[x] += source[x] * weight;
      ++y;
    }
    take(row, texels);
  }
}

TextureSampler::TextureSampler(const Prototile& prototile, double samples_per_unit)
    : texture_(prototile, samples_per_unit) {
  texture_.for_each_row(0, texture_.down().count, [&](int /*y*/, std::span<const Rgba> row) {
    texels_.insert(texels_.end(), row.begin(), row.end());
  });
}

Rgba TextureSampler::at(Offset offset) const {
  const TexelAxis& across = texture_.across();
  const TexelAxis& down = texture_.down();
  const double u = std::clamp(across.centre() + offset.x * across.density, 0.0, across.count - 1.000001);
  const double v = std::clamp(down.centre() + offset.y * down.density, 0.0, down.count - 1.000001);
  const Rgba* corner = &texels_[static_cast<std::size_t>(v) * across.count + static_cast<std::size_t>(u)];
  const auto right = static_cast<float>(u - std::floor(u));
  const auto below = static_cast<float>(v - std::floor(v));
  Rgba sum = corner[0] * ((1 - right) * (1 - below));
  sum += corner[1] * (right * (1 - below));
  sum += corner[across.count] * ((1 - right) * below);
  return sum += corner[across.count + 1] * (right * below);
}

}  // namespace whorl::rotation
