// Sébastien Labbé's formula for metallic mean Wang tiles gives any tile directly. With g = 0.618…, the
// tile in column i and row j has the phases x = x0 + i·g and y = y0 + j·g, less their whole parts, and its
// edges' colours say on which side of a few lines (x, y) lies. Phases are kept to 128 bits. That of the
// view's middle is worked out in integers of any size, so no place is too far.

#include "patterns/wang/tiling.hpp"

#include <set>

#include "base/big_integer.hpp"
#include "base/decimal.hpp"
#include "base/random.hpp"

namespace whorl::wang {
namespace {

/// A number from 0 up to 1, in units of 2^-128. Sums drop their whole part.
using Phase = Uint128;
using WangTileAt = std::function<TileColours(std::int64_t x, std::int64_t y)>;

constexpr int ammann_colours = 6;

/// Of `count` times g, which is (sqrt(5) - 1) / 2.
Phase phase_of(const BigInteger& count) {
  const BigInteger size = abs(count) << 127;
  const BigInteger value = sqrt(5 * size * size) - size;
  const BigInteger word = ~std::uint64_t{0};
  const Phase phase =
      Phase{static_cast<std::uint64_t>(value >> 64 & word)} << 64 | static_cast<std::uint64_t>(value & word);
  return count < 0 ? -phase : phase;
}

Phase golden() {
  static const Phase g = phase_of(1);
  return g;
}

Phase product(Phase a, Phase b) {
  const auto low = [](Phase value) { return Phase{static_cast<std::uint64_t>(value)}; };
  return (a >> 64) * (b >> 64) + ((a >> 64) * low(b) >> 64) + (low(a) * (b >> 64) >> 64);
}

/// Labbé's colour is the whole parts of y + 1 - g, and of that plus g·x, and of that plus x. They are 000,
/// 001, 011, 012, 111 or 112.
int edge_colour(Phase x, Phase y) {
  std::array<int, 3> wholes{};
  Phase sum = y;
  int whole = 0;
  const std::array<Phase, 3> terms = {-golden(), product(golden(), x), x};
  for (int term = 0; term < 3; ++term)
    wholes[term] = whole += __builtin_add_overflow(sum, terms[term], &sum) ? 1 : 0;
  return 2 * wholes[0] + wholes[1] + wholes[2];
}

TileColours wang_tile(Phase x, Phase y) {
  return {edge_colour(y, x), edge_colour(x, y), edge_colour(y - golden(), x), edge_colour(x - golden(), y)};
}

/// Rows count downwards.
WangTileAt tiling_from(Phase x0, Phase y0) {
  return [=](std::int64_t x, std::int64_t y) {
    return wang_tile(x0 + static_cast<Phase>(x) * golden(), y0 - static_cast<Phase>(y) * golden());
  };
}

const std::vector<TileColours>& wang_tiles() {
  static const std::vector<TileColours> tiles = [] {
    // The rarest tile takes over a hundredth of the plane.
    constexpr int side = 64;
    const WangTileAt tile_at = tiling_from(Phase{1} << 120, Phase{1} << 110);
    std::set<TileColours> found;
    for (int at = 0; at < side * side; ++at) found.insert(tile_at(at % side, at / side));
    return std::vector(found.begin(), found.end());
  }();
  return tiles;
}

/// The colour of the corner (u, v) of a construction's lattice.
int corner_colour(Construction construction, const WangTileAt& tile_at, std::int64_t u, std::int64_t v) {
  if (construction == Construction::diagonal) return index_in(wang_tiles(), tile_at(u, v));
  if (construction == Construction::horizontal) return tile_at(u, v)[0];
  if (construction == Construction::vertical) return tile_at(u, v)[3];
  // In half tiles. The others' corners lie on the middles of edges and of tiles, and on corners.
  const bool is_turned = construction == Construction::rotation;
  const std::int64_t x = is_turned ? u + v + 1 : u;
  const std::int64_t y = is_turned ? v - u : v;
  if (x % 2 == 0 && y % 2 == 0) return ammann_colours;
  const TileColours tile = tile_at(floor_div(x, 2), floor_div(y, 2));
  if (x % 2 != 0 && y % 2 != 0) return ammann_colours + 1 + index_in(wang_tiles(), tile);
  // Upright edges have colours of their own, which forces the chessboard of the two kinds of turned tiles.
  return y % 2 == 0 ? tile[0] : tile[3] + (is_turned ? ammann_colours : 0);
}

TileColours tile_of(Construction construction, const WangTileAt& tile_at, std::int64_t u, std::int64_t v) {
  if (construction == Construction::none) return tile_at(u, v);
  const auto corner = [&](int across, int down) {
    return corner_colour(construction, tile_at, u + across, v + down);
  };
  return {corner(1, 0), corner(1, 1), corner(0, 1), corner(0, 0)};
}

/// Every patch of 2 x 2 Wang tiles that fit, whether a whole tiling has it or not, row by row.
/// A construction that spans only two tiles needs only those two to fit each other.
std::vector<std::array<TileColours, 4>> fitting_patches(Construction construction) {
  std::vector<std::array<TileColours, 4>> patches;
  const std::vector<TileColours>& tiles = wang_tiles();
  const std::size_t count = tiles.size();
  for (std::size_t at = 0; at < count * count * count * count; ++at) {
    const std::array patch = {tiles[at % count], tiles[at / count % count], tiles[at / count / count % count],
                              tiles[at / count / count / count]};
    const bool top_fits = patch[0][1] == patch[1][3];
    const bool bottom_fits = patch[2][1] == patch[3][3];
    const bool left_fits = patch[0][2] == patch[2][0];
    const bool right_fits = patch[1][2] == patch[3][0];
    if (top_fits && left_fits && (bottom_fits || construction == Construction::horizontal) &&
        (right_fits || construction == Construction::vertical))
      patches.push_back(patch);
  }
  return patches;
}

std::vector<TileColours> tiles_of(Construction construction) {
  std::set<TileColours> found;
  for (const std::array<TileColours, 4>& patch : fitting_patches(construction)) {
    const WangTileAt tile_at = [&](std::int64_t x, std::int64_t y) { return patch.at(2 * y + x); };
    // All the places whose corners the patch decides.
    const int places = construction == Construction::subdivision ? 4
                       : construction == Construction::rotation  ? 2
                                                                 : 1;
    for (int place = 0; place < places; ++place) {
      found.insert(construction == Construction::rotation
                       ? tile_of(construction, tile_at, -1, place)
                       : tile_of(construction, tile_at, place % 2, place / 2));
    }
  }
  return {found.begin(), found.end()};
}

/// Rounded down.
BigInteger half_of(const std::string& coordinate, int& rest) {
  const std::string text = Decimal::parse(coordinate).value().text();
  const bool is_negative = text.starts_with('-');
  const std::size_t point = text.find('.');
  BigInteger whole = parse_big_integer(text.substr(0, point).substr(is_negative ? 1 : 0)).value();
  if (is_negative) whole = -whole - (point == std::string::npos ? 0 : 1);
  rest = whole % 2 == 0 ? 0 : 1;
  return (whole - rest) / 2;
}

}  // namespace

ListedSet ammann_set(Construction construction) {
  const std::vector<TileColours> tiles = tiles_of(construction);
  int colours = 0;
  for (const TileColours& tile : tiles) colours = std::max(colours, std::ranges::max(tile) + 1);
  const auto lay = [=](const Context& /*context*/, const GridView& view) -> TileFinder {
    std::array<int, 2> rest{};
    const BigInteger a = half_of(view.camera.x, rest[0]);
    const BigInteger b = half_of(view.camera.y, rest[1]);
    // The Wang tile at the corner (2a, 2b).
    const auto [x, y] = construction == Construction::subdivision ? std::pair(a, b)
                        : construction == Construction::rotation  ? std::pair(a + b, b - a)
                                                                  : std::pair(2 * a, 2 * b);
    Random random{view.seed};
    const Phase x0 = Phase{random.next()} << 64;
    const WangTileAt tile_at = tiling_from(x0 + phase_of(x), (Phase{random.next()} << 64) - phase_of(y));
    return [=](std::int64_t across, std::int64_t down) {
      return index_in(tiles, tile_of(construction, tile_at, across + rest[0], down + rest[1]));
    };
  };
  return {construction == Construction::none ? TileKind::wang : TileKind::corner, colours, tiles, lay};
}

}  // namespace whorl::wang
