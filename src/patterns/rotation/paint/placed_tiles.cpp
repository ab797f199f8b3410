#include "patterns/rotation/paint/painters.hpp"

#include <cmath>
#include <set>

#include "base/error.hpp"
#include "patterns/rotation/lattice/cell.hpp"
#include "patterns/rotation/lattice/coordinates.hpp"
#include "patterns/rotation/lattice/facet.hpp"
#include "patterns/rotation/lattice/snap.hpp"
#include "patterns/rotation/lattice/stack.hpp"
#include "patterns/rotation/prototile/prototile_symbol.hpp"

namespace whorl::rotation {
namespace {

/// A tile that shows covers at least a block or two.
constexpr double most_blocks = 8.0 * most_placings;

/// How many layers of a stack can change a pixel.
double layers_that_show(const RotationArtwork& artwork) {
  const Prototile& prototile = artwork.prototile;
  if (prototile.opacity == Opacity::opaque) return 1;
  if (prototile.opacity == Opacity::uneven) return HUGE_VAL;
  return std::ceil(std::log(1.0 / 512) / std::log(1 - std::max<int>(prototile.picture.rgba[3], 1) / 255.0));
}

/// The substitution shows a quarter of a tile in each cell. This is its number, row by row, as one letter.
std::string quarter_of(const Placement& tile) {
  const Offset middle = offset_in_tile(Method::three_way, tile, 0.5, 0.5);
  return {static_cast<char>((middle.x > 0 ? 1 : 0) + (middle.y > 0 ? 2 : 0))};
}

/// Returns the first one's symbol.
int add_quarters(VectorArt& art, double side) {
  for (const double top : {-side, 0.0}) {
    for (const double left : {-side, 0.0})
      art.add_group({{left, top}, {left + side, top}, {left + side, top + side}, {left, top + side}},
                    {{tile_symbol}});
  }
  return tile_symbol + 1;
}

/// The stacks of the blocks that reach into a view. Blocks are counted from the one in its middle.
class ViewStacks {
 public:
  explicit ViewStacks(const RotationArtwork& artwork)
      : view_(artwork.view),
        rules_(artwork.rules_of_all_layers()),
        tree_(rules_),
        middle_(middle_of(view_)),
        block_px_{lattice_pitch(view_.method).x * artwork.pixels_per_unit(),
                  lattice_pitch(view_.method).y * artwork.pixels_per_unit() * row_stretch(view_)},
        half_{static_cast<double>(view_.width) / 2 / block_px_.x,
              static_cast<double>(view_.height) / 2 / block_px_.y},
        most_layers_(layers_that_show(artwork)) {}

  [[nodiscard]] double blocks() const { return (2 * half_.x + 1) * (2 * half_.y + 1); }

  /// From the layers at a grid of sample blocks.
  [[nodiscard]] double estimated_tiles() const {
    constexpr int across = 31;
    double layers = 0;
    for (int row = 0; row < across; ++row) {
      for (int column = 0; column < across; ++column) {
        const auto at = [](int index, double half) {
          return std::llround(std::clamp((2.0 * index + 1 - across) / across * half, -0x1p61, 0x1p61));
        };
        layers += shown_of(Stack(tree_, view_.iterations,
                                 middle_.block + LatticePoint{at(column, half_.x), at(row, half_.y)}, 0));
      }
    }
    // An opaque tile shows about half of its pieces.
    return 4 * half_.x * half_.y * layers / (across * across) / piece_count(view_.method) *
           (most_layers_ == 1 ? 2 : 1);
  }

  /// After their indices' digits, so top first, or after their quarters. Centres are in blocks.
  [[nodiscard]] std::vector<std::pair<std::string, Placement>> tiles(const Context& context) const {
    std::set<std::pair<std::string, Placement>> found;
    const auto first = [](double edge) { return static_cast<std::int64_t>(std::floor(edge + 1e-9)); };
    const auto end = [](double edge) { return static_cast<std::int64_t>(std::ceil(edge - 1e-9)); };
    for (std::int64_t row = first(middle_.v - half_.y); row < end(middle_.v + half_.y); ++row) {
      for (std::int64_t column = first(middle_.u - half_.x); column < end(middle_.u + half_.x); ++column) {
        context.throw_if_stopped();
        for (int facet = 0; facet < facet_count(view_.method, rules_.mask()); ++facet) {
          const Stack stack(tree_, view_.iterations, middle_.block + LatticePoint{column, row}, facet);
          require_few_placings(shown_of(stack), true);
          for (std::uint64_t layer = 0; static_cast<double>(layer) < shown_of(stack); ++layer) {
            const Stack::Layer tile = stack.at(layer);
            found.emplace(
                view_.is_substitution ? quarter_of(tile.placement) : std::string(text_of(tile.digits)),
                Placement{tile.placement.centre + LatticePoint{column, row}, tile.placement.rotation});
          }
        }
        if (std::ssize(found) > most_placings)
          require_few_placings(std::max(estimated_tiles(), static_cast<double>(found.size())), true);
      }
    }
    return {found.begin(), found.end()};
  }

  /// The same for a repeat.
  [[nodiscard]] std::vector<std::pair<std::string, Placement>> tiles(const Repeat& repeat) const {
    const LatticePoint half{std::llround(half_.x) + 5, std::llround(half_.y) + 4};
    std::vector<std::pair<std::string, Placement>> found;
    for (const Placement tile : repeat.tiles_centred_in({middle_.block - half, middle_.block + half}))
      found.emplace_back("", Placement{tile.centre - middle_.block, tile.rotation});
    if (found.empty())
      fail(Fault::usage, "this repeat has too many layers for a vector file; add --stack once");
    return found;
  }

  [[nodiscard]] Affine place_of(const Placement& tile) const {
    return Affine::shift((static_cast<double>(tile.centre.column) - middle_.u + half_.x) * block_px_.x,
                         (static_cast<double>(tile.centre.row) - middle_.v + half_.y) * block_px_.y) *
           Affine::scale(1, row_stretch(view_)) *
           Affine::turn(360.0 * tile.rotation / order_of(view_.method));
  }

 private:
  [[nodiscard]] double shown_of(const Stack& stack) const {
    return std::min(static_cast<double>(stack.layers()), most_layers_);
  }

  const Viewport& view_;
  BlockRules rules_;
  IndexTree tree_;
  BlockPoint middle_;
  Offset block_px_;
  /// Half the view, in blocks.
  Offset half_;
  double most_layers_;
};

}  // namespace

VectorArt vector_of_tiles(const Context& context, const RotationArtwork& artwork) {
  const ViewStacks stacks(artwork);
  require_few_placings(stacks.estimated_tiles(), true);
  if (stacks.blocks() > most_blocks)
    fail(Fault::usage,
         "the view holds {:.0f} cells, and a vector file may have {:.0f}; use larger tiles, or write pixels",
         stacks.blocks(), most_blocks);
  VectorArt art = art_with_tile(artwork.prototile, artwork.view.method, artwork.rules.mask(),
                                artwork.pixels_per_unit(), artwork.background);
  const bool has_quarters = artwork.view.is_substitution;
  const int first = has_quarters ? add_quarters(art, artwork.pixels_per_unit()) : tile_symbol;
  // Duplicates of line art would only make a reader's pixels along its edges solid, and so thicken the lines
  // more the smaller it draws them.
  const bool drops_duplicates = artwork.lays_once || artwork.prototile.is_cut_out ||
                                (artwork.shows_duplicates() && artwork.prototile.is_line_art());
  std::set<Placement> taken;
  for (const auto& [key, tile] : artwork.repeat ? stacks.tiles(*artwork.repeat) : stacks.tiles(context)) {
    if (!drops_duplicates || taken.insert(tile).second)
      art.placings.push_back(
          {first + (has_quarters ? key[0] : 0), stacks.place_of(tile), {}, artwork.prototile.faintness});
  }
  std::reverse(art.placings.begin(), art.placings.end());
  return art;
}

}  // namespace whorl::rotation
