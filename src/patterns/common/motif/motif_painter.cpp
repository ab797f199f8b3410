#include "patterns/common/motif/motif_artwork.hpp"

#include <numeric>
#include <utility>

#include "base/profile.hpp"
#include "device/painter.hpp"

#include "patterns/common/motif/imprint_maker.hpp"
#include "patterns/common/motif/polygon_strips.hpp"

namespace whorl {
namespace {

constexpr std::int64_t bin_side = kernel::MOTIF_BIN_SIDE;
/// From a bin's middle to beyond its farthest pixel, with that one's share of an edge.
constexpr double bin_reach = 12.5;

using BinnedImprint = std::pair<int, kernel::MotifImprint>;

bool has_pictures(const MotifArtwork& artwork) {
  return std::any_of(artwork.motifs.begin(), artwork.motifs.end(),
                     [](const Motif& motif) { return motif.picture; });
}

Program program_for(const MotifArtwork& artwork, const Device& device) {
  std::map<std::string, int> macros = {
      {"CHANNELS", artwork.shape.channels},    {"BITS", artwork.shape.bits},
      {"OVERLAPS", artwork.has_overlaps},      {"STRETCHED", artwork.is_stretched},
      {"NEAREST", artwork.filtering.is_crisp}, {"PICTURES", has_pictures(artwork)}};
  // A core takes a bin's whole line, however narrow its vectors are, and so walks the bin's lists only once.
  if (device.tuning().takes_items_in_turn())
    macros.insert({{"WIDTH", bin_side}, {"RUN", device.tuning().segment() / bin_side}});
  return device.build({"device/vectors.cl", "device/pixels.cl", "patterns/common/texels.cl",
                       "patterns/common/motif/shared.h", "patterns/common/motif/paint.cl"},
                      macros);
}

/// The most turns that the kernel's loops take. Work-items of up to four bins run in lockstep.
std::int64_t loop_turns(const std::vector<BinnedImprint>& binned, const Region& bins) {
  std::vector<std::int64_t> turns(bins.area());
  for (const auto& [bin, imprint] : binned)
    turns[bin] += imprint.kind == kernel::IMPRINT_POLYGON || imprint.kind == kernel::IMPRINT_CUT_POLYGON
                      ? imprint.width + 2
                      : 1;
  return 4 * *std::max_element(turns.begin(), turns.end());
}

/// Bins lie on a grid from the image's corner, so a pixel's value does not depend on the region that is read.
class MotifPainter final : public Painter {
 public:
  MotifPainter(MotifArtwork artwork, const Device& device)
      : Painter(device, artwork.shape),
        artwork_(std::move(artwork)),
        maker_(artwork_),
        program_(program_for(artwork_, device)),
        edges_(device.upload(maker_.edges())),
        texels_(device.upload(maker_.texels().words())) {}

  [[nodiscard]] std::int64_t column_step() const override { return bin_side; }
  /// The host's lists are most of the work, and those of one chunk stay in its cache.
  [[nodiscard]] std::int64_t chunks_per_read() const override { return 1; }

  [[nodiscard]] std::int64_t pixels_per_paint() const override { return std::int64_t{1} << 21; }

  void paint(Queue& queue, const Region& region, const Buffer& image) const override {
    const Region bins{region.x / bin_side, region.y / bin_side, region.width / bin_side,
                      ceil_div(region.bottom(), bin_side) - region.y / bin_side};
    std::vector<BinnedImprint> binned;
    std::vector<float> near_edges(4);
    for (const PlacedMotif& placed : placements_near(region)) add_imprints(placed, bins, binned, near_edges);
    const std::int64_t turns = device().tuning().takes_items_in_turn() ? 0 : loop_turns(binned, bins);
    if (device().limits_loops())
      device().require_loop_turns(loop_turns(binned, bins), "draw fewer motifs or more pixels");
    std::vector<int> list_starts(bins.area() + 1);
    for (const BinnedImprint& each : binned) ++list_starts[each.first];
    std::inclusive_scan(list_starts.begin(), list_starts.end(), list_starts.begin());
    // A buffer cannot be empty.
    std::vector<kernel::MotifImprint> imprints(binned.size() + 1);
    for (auto each = binned.rbegin(); each != binned.rend(); ++each)
      imprints[--list_starts[each->first]] = each->second;
    queue.run(program_, "paint_motifs",
              {ceil_div(region.width, device().tuning().segment()), region.height, 50 * turns},
              {image, static_cast<int>(region.width), static_cast<int>(region.y % bin_side),
               queue.upload(list_starts), queue.upload(imprints), edges_, queue.upload(near_edges), texels_,
               artwork_.background});
  }

 private:
  [[nodiscard]] std::vector<PlacedMotif> placements_near(const Region& region) const {
    const double margin = maker_.spread();
    std::vector<PlacedMotif> placed_motifs;
    artwork_.list(
        {static_cast<double>(region.x) - margin, static_cast<double>(region.y) - margin,
         static_cast<double>(region.right()) + margin, static_cast<double>(region.bottom()) + margin},
        [&](const PlacedMotif& placed) { placed_motifs.push_back(placed); });
    if (artwork_.has_overlaps) {
      std::stable_sort(placed_motifs.begin(), placed_motifs.end(),
                       [](const PlacedMotif& a, const PlacedMotif& b) { return a.rank < b.rank; });
    }
    return placed_motifs;
  }

  void add_imprints(const PlacedMotif& placed, const Region& bins, std::vector<BinnedImprint>& binned,
                    std::vector<float>& near_edges) const {
    kernel::MotifImprint imprint = maker_.imprint_of(placed);
    const int kind = imprint.kind;
    const auto span = [&](double centre, std::int64_t first, std::int64_t end) {
      return std::pair(
          std::max(first, static_cast<std::int64_t>(std::floor((centre - imprint.reach) / bin_side))),
          std::min(end, static_cast<std::int64_t>(std::floor((centre + imprint.reach) / bin_side)) + 1));
    };
    const auto [left, right] = span(placed.centre.x, bins.x, bins.right());
    const auto [top, bottom] = span(placed.centre.y, bins.y, bins.bottom());
    const std::optional<Figure>& figure = artwork_.motifs[placed.motif].figure;
    const double shorter = placed.radius * std::min(placed.aspect, 1 / placed.aspect);
    const bool has_strips = kind == kernel::IMPRINT_POLYGON && imprint.reach > bin_side && left < right;
    const bool is_large = figure && shorter > 2 * bin_reach;
    std::optional<PolygonStrips> strips;
    if (has_strips)
      strips.emplace(imprint, maker_.edges(), placed.centre, Region{left, top, right - left, bottom - top});
    const Point back = is_large ? direction(-placed.degrees) : Point{};
    for (std::int64_t row = top; row < bottom; ++row) {
      if (strips) strips->cut(row);
      for (std::int64_t column = left; column < right; ++column) {
        const Point centre = placed.centre - Point{static_cast<double>(column * bin_side),
                                                   static_cast<double>(row * bin_side)};
        const Point step = Point{bin_side / 2.0, bin_side / 2.0} - centre;
        if (squared(step) > (imprint.reach + bin_reach) * (imprint.reach + bin_reach)) continue;
        imprint.kind = kind;
        imprint.x = static_cast<float>(centre.x);
        imprint.y = static_cast<float>(centre.y);
        if (strips) {
          if (!strips->fit(column, imprint, near_edges)) continue;
        } else if (is_large) {
          const Point local = turned(step, back) * (1 / placed.radius);
          const double distance = shorter * figure->signed_distance({local.x / std::min(placed.aspect, 1.0),
                                                                     local.y * std::max(placed.aspect, 1.0)});
          if (distance > bin_reach) continue;
          if (distance < -bin_reach) imprint.kind = kernel::IMPRINT_SOLID;
        }
        binned.emplace_back((row - bins.y) * bins.width + column - bins.x, imprint);
      }
    }
  }

  MotifArtwork artwork_;
  ImprintMaker maker_;
  Program program_;
  Buffer edges_;
  Buffer texels_;
};

}  // namespace

std::unique_ptr<PixelSource> make_motif_painter(MotifArtwork artwork, const Device& device) {
  const StageTimer timer(Stage::prepare);
  return std::make_unique<MotifPainter>(std::move(artwork), device);
}

}  // namespace whorl
