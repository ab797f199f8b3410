#include "patterns/rotation/paint/mosaic/mosaic.hpp"

#include <bitset>
#include <cmath>

#include "base/pipeline.hpp"
#include "base/profile.hpp"
#include "base/random.hpp"
#include "patterns/rotation/lattice/facet.hpp"
#include "patterns/rotation/paint/mosaic/duplicate_steps.hpp"

namespace whorl::rotation {
namespace {

/// So many points of a block find the tone of thin lines to a fifth of a percent.
constexpr std::int64_t least_points_in_block = 12000;
constexpr std::int64_t least_points_in_texel = 5;
/// A block is drawn in strips of about so many points, whose colours stay in a core's cache.
constexpr int points_in_strip = 1024;

struct CellKind {
  bool mirrored = false;
  int facet = 0;
  /// Top first, by their places in the list of all placements.
  std::vector<int> tiles;

  auto operator<=>(const CellKind&) const = default;  // NOLINT(modernize-use-nullptr)
};

class CellPainter {
 public:
  CellPainter(const RotationArtwork& artwork, PixelSize grid, const CellsInView& cells)
      : artwork_(artwork),
        method_(artwork.view.method),
        points_(std::max(least_points_in_texel, ceil_div(least_points_in_block, grid.area()))) {
    mosaic_.grid = grid;
    mosaic_.facets_in_block = facet_count(method_, artwork.rules.mask());
    // Rounding would show in the colours of faint pixels on a clear ground, and in narrow blocks, where most
    // texels are sums of facets.
    mosaic_.is_deep = artwork.shape.bits == 16 || artwork.shape.has_alpha() || grid.width <= 32;
    mosaic_.group = grid.width < 12 ? 1 : 4;
    find_runs();
    if (artwork.shows_duplicates())
      steps_ = DuplicateSteps(sampled_alphas(), artwork.prototile.faintness / 4, cells);
    mosaic_.scale = steps_.scale();
    for (std::size_t layout = 0; layout < artwork.rules.layouts().size(); ++layout) {
      for (int facet = 0; facet < mosaic_.facets_in_block; ++facet)
        mosaic_.facets.push_back(cells.occurs[layout] ? entered(artwork.rules.tiles_on(layout, facet), facet)
                                                      : Mosaic::Facet());
    }
  }

  [[nodiscard]] std::size_t bytes() const {
    return (texel_count_ + (mosaic_.grid.width + mosaic_.group) * mosaic_.grid.height) *
           (mosaic_.is_deep ? 8 : 4);
  }

  Mosaic painted(const Context& context) && {
    mosaic_.texels.resize(bytes());
    const std::int64_t strip = std::max<std::int64_t>(points_in_strip / points_, 1);
    std::vector<Strip> strips(context.threads);
    run_in_parallel(context, mosaic_.grid.height, [&](int thread, std::int64_t row) {
      for (std::int64_t left = 0; left < mosaic_.grid.width; left += strip) {
        context.throw_if_stopped();
        sample(strips[thread], {left, row, std::min(strip, mosaic_.grid.width - left), 1});
        for (const auto& [kind, picture] : kinds_) composite(strips[thread], kind, picture);
      }
    });
    return std::move(mosaic_);
  }

 private:
  /// Some texels of a row.
  struct Strip {
    Region texels;
    /// By point: its facet in a plain block, and in a mirrored one.
    std::vector<std::array<int, 2>> facets;
    /// By placement, then point.
    std::vector<Rgba> colours;
    /// By texel: which placements are not clear all over it.
    std::vector<std::bitset<256>> shown;
  };

  [[nodiscard]] int facet_of(bool mirrored, Offset point) const {
    return facet_at(method_, artwork_.rules.mask(), mirrored, point.x, point.y);
  }

  [[nodiscard]] std::vector<float> sampled_alphas() const {
    Random random{1};
    const std::vector<Layout>& layouts = artwork_.rules.layouts();
    std::vector<float> alphas;
    while (alphas.size() < 4096) {
      const std::size_t layout = random.below(std::ssize(layouts));
      if (layouts[layout].empty()) continue;
      const Offset point{random.unit(), random.unit()};
      Rgba colour;
      for (const Placement tile :
           artwork_.rules.tiles_on(layout, facet_of(is_mirrored(layouts[layout][0].centre), point)))
        colour = over(colour, artwork_.prototile.at(offset_in_tile(method_, tile, point.x, point.y), 0.5));
      alphas.push_back(colour.alpha);
    }
    return alphas;
  }

  /// The points of a texel lie on a golden spiral of the torus, which is even in every direction.
  [[nodiscard]] Offset point_of(std::int64_t column, std::int64_t row, std::int64_t point) const {
    const double down = static_cast<double>(2 * point + 1 - points_) * 0.30901699437494745 + 0.5;
    return {
        (static_cast<double>(column) + (static_cast<double>(point) + 0.5) / static_cast<double>(points_)) /
            static_cast<double>(mosaic_.grid.width),
        (static_cast<double>(row) + down - std::floor(down)) / static_cast<double>(mosaic_.grid.height)};
  }

  /// After an unused one, by plain or mirrored block, then facet, then row.
  void find_runs() {
    const auto [width, height] = mosaic_.grid;
    const int facets = mosaic_.facets_in_block;
    mosaic_.runs.resize(1 + 2 * facets * height);
    for (std::int64_t at = 0; at < width * height * points_; ++at) {
      const auto column = static_cast<int>(at / points_ % width);
      const std::int64_t row = at / points_ / width;
      const Offset point = point_of(column, row, at % points_);
      for (const int mirrored : {0, 1}) {
        kernel::TexelRun& run =
            mosaic_.runs[1 + (mirrored * facets + facet_of(mirrored != 0, point)) * height + row];
        if (run.count == 0) run.start = column;
        run.count = column + 1 - run.start;
      }
    }
    for (int shape = 0; shape < 2 * facets; ++shape) {
      const std::span rows = std::span(mosaic_.runs).subspan(1 + shape * height, height);
      int size = 0;
      for (kernel::TexelRun& run : rows)
        run.offset = std::exchange(size, size + static_cast<int>(round_up(run.count, mosaic_.group)));
      for (kernel::TexelRun& run : rows) run.picture_size = size;
    }
  }

  /// Gives the facet's kind room for its pictures, unless it has some.
  Mosaic::Facet entered(const Layout& tiles, int facet) {
    if (tiles.empty()) return {};
    CellKind kind{is_triangular(method_) && is_mirrored(tiles[0].centre), facet, {}};
    Mosaic::Facet entry;
    for (const Placement tile : tiles) {
      const auto known = std::find(placements_.begin(), placements_.end(), tile);
      kind.tiles.push_back(static_cast<int>(known - placements_.begin()));
      if (known == placements_.end()) placements_.push_back(tile);
      if (steps_.count() > 1 && std::ranges::count(entry.terms, tile.centre, &Mosaic::Term::centre) == 0)
        entry.terms.push_back({tile.centre, static_cast<float>(artwork_.prototile.faintness /
                                                               static_cast<double>(tiles.size()))});
    }
    const auto runs = static_cast<std::uint16_t>(1 + ((kind.mirrored ? mosaic_.facets_in_block : 0) + facet) *
                                                         mosaic_.grid.height);
    const auto [known, is_new] =
        kinds_.try_emplace(kind, kernel::FacetPicture{static_cast<unsigned>(texel_count_), runs, 0});
    entry.picture = known->second;
    if (is_new) texel_count_ += std::int64_t{mosaic_.runs[entry.picture.runs].picture_size} * steps_.count();
    return entry;
  }

  void sample(Strip& strip, const Region& texels) const {
    const std::int64_t count = texels.width * points_;
    strip.texels = texels;
    strip.facets.resize(count);
    strip.colours.resize(placements_.size() * count);
    strip.shown.assign(texels.width, {});
    std::vector<Offset> points(count);
    for (std::int64_t at = 0; at < count; ++at) {
      points[at] = point_of(texels.x + at / points_, texels.y, at % points_);
      strip.facets[at] = {facet_of(false, points[at]), facet_of(true, points[at])};
    }
    for (std::size_t index = 0; index < placements_.size(); ++index) {
      const Placement tile = placements_[index];
      const unsigned covered = artwork_.rules.covered_facets(tile);
      const int mirrored = is_mirrored(tile.centre) ? 1 : 0;
      const Offset corner = offset_in_tile(method_, tile, 0, 0);
      const Offset right = offset_in_tile(method_, {{}, tile.rotation}, 1, 0);
      const Offset down = offset_in_tile(method_, {{}, tile.rotation}, 0, 1);
      for (std::int64_t at = 0; at < count; ++at) {
        if ((covered >> strip.facets[at][mirrored] & 1) == 0) continue;
        const auto [u, v] = points[at];
        const Rgba colour =
            artwork_.prototile.at({corner.x + u * right.x + v * down.x, corner.y + u * right.y + v * down.y},
                                  Prototile::threshold_for(texels.x * points_ + at + 29 * texels.y));
        strip.colours[index * count + at] = colour;
        if (colour.alpha > 0) strip.shown[at / points_][index] = true;
      }
    }
  }

  void composite(const Strip& strip, const CellKind& kind, const kernel::FacetPicture& picture) {
    const kernel::TexelRun& run = mosaic_.runs[picture.runs + strip.texels.y];
    const std::int64_t end = std::min<std::int64_t>(run.start + run.count, strip.texels.right());
    const int steps = steps_.count();
    std::array<Rgba, DuplicateScale::most_octave - DuplicateScale::least_octave + 1> sums;
    for (std::int64_t column = std::max<std::int64_t>(run.start, strip.texels.x); column < end; ++column) {
      const std::int64_t texel = column - strip.texels.x;
      std::array<const Rgba*, max_places> layers{};
      int count = 0;
      for (const int tile : kind.tiles) {
        layers[count] = &strip.colours[tile * strip.facets.size()];
        count += strip.shown[texel][tile] ? 1 : 0;
      }
      if (count == 0) continue;
      Rgba solid;
      std::fill_n(sums.begin(), steps, Rgba{});
      for (std::int64_t at = texel * points_; at < (texel + 1) * points_; ++at) {
        if (strip.facets[at][kind.mirrored ? 1 : 0] != kind.facet) continue;
        Rgba colour = layers[0][at];
        for (int layer = 1; layer < count; ++layer) colour = over(colour, layers[layer][at]);
        if (artwork_.prototile.blend) colour = artwork_.prototile.blended(std::span(layers).first(count), at);
        if (colour.alpha >= 1) solid += colour;
        if (colour.alpha >= 1 || colour.alpha <= 0) continue;
        const float* gains = steps_.gains(colour.alpha);
        for (int step = 0; step < steps; ++step) sums[step] += colour * gains[step];
      }
      for (std::int64_t step = 0; step < steps; ++step)
        mosaic_.set_texel(picture.first_texel + step * run.picture_size + run.offset + column - run.start,
                          (sums[step] += solid) * (1 / static_cast<float>(points_)));
    }
  }

  const RotationArtwork& artwork_;
  Method method_;
  std::int64_t points_;
  DuplicateSteps steps_;
  std::vector<Placement> placements_;
  std::map<CellKind, kernel::FacetPicture> kinds_;
  std::int64_t texel_count_ = 0;
  Mosaic mosaic_;
};

}  // namespace

Mosaic cell_pictures(const Context& context, const RotationArtwork& artwork, PixelSize grid,
                     const CellsInView& cells) {
  const StageTimer timer(Stage::prepare);
  return CellPainter(artwork, grid, cells).painted(context);
}

std::size_t cell_picture_bytes(const RotationArtwork& artwork, PixelSize grid, const CellsInView& cells) {
  return CellPainter(artwork, grid, cells).bytes();
}

}  // namespace whorl::rotation
