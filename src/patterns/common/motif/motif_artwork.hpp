#pragma once

#include "patterns/common/motif/motif_set.hpp"
#include "patterns/common/plan.hpp"
#include "patterns/common/plane_view.hpp"

namespace whorl {

/// One copy of a motif in an image. Lengths are in pixels.
struct PlacedMotif {
  Point centre;
  /// Of the circle that holds it.
  double radius = 0;
  Colour colour{};
  int motif = 0;
  double degrees = 0;
  /// Its width to its height. The longer of them keeps its length.
  double aspect = 1;
  /// Where motifs overlap, those with lower values lie on top.
  std::uint64_t rank = 0;
  /// In pixels it is painted with this share of its radius.
  double painted_share = 1;
};

using TakeMotif = std::function<void(const PlacedMotif&)>;

/// An image made of motifs.
struct MotifArtwork {
  ImageShape shape;
  Colour background{};
  std::vector<Motif> motifs;
  double largest_radius = 1;
  /// Gives at least every placed motif whose circle meets an area of pixels. Any two come in the same order
  /// for every area, so sums of them do too. Many threads call this at once.
  std::function<void(const Area&, const TakeMotif&)> list;
  bool has_overlaps = false;
  bool is_stretched = false;
  Filtering filtering{};
};

inline const Option save_points_option{
    "save-points",
    path_value("FILE.csv"),
    "Write the image's motifs or dots as a table too, or only that without -o",
    {.role = Role::run}};

using MakeMotifs = std::function<MotifArtwork(const Context&)>;

/// Gives a plan of a known shape its pattern and --save-points. `make` may be slow.
void offer_motifs(Plan& plan, OptionReader& options, const MakeMotifs& make);

std::unique_ptr<PixelSource> make_motif_painter(MotifArtwork artwork, const Device& device);

/// The motifs that reach into the image, as shapes and pictures.
VectorArt vector_of_motifs(const Context& context, const MotifArtwork& artwork);

}  // namespace whorl
