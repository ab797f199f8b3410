#include "motif/motif_painter.hpp"

#include <numeric>

#include "base/profile.hpp"
#include "base/stop.hpp"
#include "device/painter.hpp"
#include "motif/stamp_maker.hpp"

namespace whorl {
namespace {

constexpr std::int64_t bin_side = kernel::MOTIF_BIN_SIDE;
/// From a bin's middle to beyond its farthest pixel, with that one's share of an edge.
constexpr double bin_reach = 12.5;

using BinnedStamp = std::pair<int, kernel::MotifStamp>;

bool has_pictures(const MotifPattern& pattern) {
  return std::any_of(pattern.motifs.begin(), pattern.motifs.end(),
                     [](const Motif& motif) { return motif.picture; });
}

/// The most turns that the kernel's loops take. Work-items of up to four bins run in lockstep.
std::int64_t loop_turns(const std::vector<BinnedStamp>& binned, const Region& bins) {
  std::vector<std::int64_t> turns(bins.area());
  for (const auto& [bin, stamp] : binned)
    turns[bin] += stamp.kind == kernel::STAMP_POLYGON ? stamp.width + 2 : 1;
  return 4 * *std::max_element(turns.begin(), turns.end());
}

/// Bins lie on a grid from the image's corner, so a pixel's value does not depend on the region that is read.
class MotifPainter final : public Painter {
 public:
  MotifPainter(MotifPattern pattern, const Device& device)
      : Painter(device, pattern.shape),
        pattern_(std::move(pattern)),
        maker_(pattern_),
        program_(
            device.build({"vectors.cl", "pixels.cl", "plane/texels.cl", "motif/shared.h", "motif/paint.cl"},
                         {{"CHANNELS", shape().channels},
                          {"BITS", shape().bits},
                          {"DEPTHS", pattern_.has_depths},
                          {"STRETCHED", pattern_.is_stretched},
                          {"PICTURES", has_pictures(pattern_)}})),
        edges_(device.upload(maker_.edges())),
        texels_(device.upload(maker_.texels().words())) {}

  [[nodiscard]] std::int64_t column_step() const override { return bin_side; }
  /// The host's lists are most of the work, and those of one chunk stay in its cache.
  [[nodiscard]] std::int64_t chunks_per_read() const override { return 1; }

  void paint(Queue& queue, const Region& region, const Buffer& image) const override {
    const Region bins{region.x / bin_side, region.y / bin_side, region.width / bin_side,
                      ceil_div(region.bottom(), bin_side) - region.y / bin_side};
    std::vector<BinnedStamp> binned;
    for (const PlacedMotif& placement : placements_near(region)) add_stamps(placement, bins, binned);
    if (device().limits_loops())
      device().require_loop_turns(loop_turns(binned, bins), "draw fewer motifs or more pixels");
    std::vector<int> list_starts(bins.area() + 1);
    for (const BinnedStamp& each : binned) ++list_starts[each.first];
    std::inclusive_scan(list_starts.begin(), list_starts.end(), list_starts.begin());
    // A buffer cannot be empty.
    std::vector<kernel::MotifStamp> stamps(binned.size() + 1);
    for (auto each = binned.rbegin(); each != binned.rend(); ++each)
      stamps[--list_starts[each->first]] = each->second;
    queue.run(program_, "paint_motifs", {ceil_div(region.width, device().tuning().segment()), region.height},
              {image, static_cast<int>(region.width), static_cast<int>(region.y % bin_side),
               device().upload(list_starts), device().upload(stamps), edges_, texels_, pattern_.background});
  }

 private:
  [[nodiscard]] std::vector<PlacedMotif> placements_near(const Region& region) const {
    throw_if_stopped();
    const double margin = maker_.spread();
    std::vector<PlacedMotif> placements;
    pattern_.list(
        {static_cast<double>(region.x) - margin, static_cast<double>(region.y) - margin,
         static_cast<double>(region.right()) + margin, static_cast<double>(region.bottom()) + margin},
        [&](const PlacedMotif& placement) { placements.push_back(placement); });
    if (pattern_.has_depths) {
      std::stable_sort(placements.begin(), placements.end(),
                       [](const PlacedMotif& a, const PlacedMotif& b) { return a.depth < b.depth; });
    }
    return placements;
  }

  void add_stamps(const PlacedMotif& placement, const Region& bins, std::vector<BinnedStamp>& binned) const {
    kernel::MotifStamp stamp = maker_.stamp_of(placement);
    const int kind = stamp.kind;
    const auto span = [&](double centre, std::int64_t first, std::int64_t end) {
      return std::pair(
          std::max(first, static_cast<std::int64_t>(std::floor((centre - stamp.reach) / bin_side))),
          std::min(end, static_cast<std::int64_t>(std::floor((centre + stamp.reach) / bin_side)) + 1));
    };
    const auto [left, right] = span(placement.centre.x, bins.x, bins.right());
    const auto [top, bottom] = span(placement.centre.y, bins.y, bins.bottom());
    const std::optional<Figure>& figure = pattern_.motifs[placement.motif].figure;
    const double shorter = placement.radius * std::min(placement.aspect, 1 / placement.aspect);
    const bool is_large = figure && shorter > 2 * bin_reach;
    const Point back = is_large ? direction(-placement.degrees) : Point{};
    for (std::int64_t row = top; row < bottom; ++row) {
      for (std::int64_t column = left; column < right; ++column) {
        const Point centre = placement.centre - Point{static_cast<double>(column * bin_side),
                                                      static_cast<double>(row * bin_side)};
        const Point step = Point{bin_side / 2.0, bin_side / 2.0} - centre;
        if (squared(step) > (stamp.reach + bin_reach) * (stamp.reach + bin_reach)) continue;
        stamp.kind = kind;
        if (is_large) {
          const Point local = turned(step, back) * (1 / placement.radius);
          const double distance =
              shorter * figure->signed_distance({local.x / std::min(placement.aspect, 1.0),
                                                 local.y * std::max(placement.aspect, 1.0)});
          if (distance > bin_reach) continue;
          if (distance < -bin_reach) stamp.kind = kernel::STAMP_SOLID;
        }
        stamp.x = static_cast<float>(centre.x);
        stamp.y = static_cast<float>(centre.y);
        binned.emplace_back((row - bins.y) * bins.width + column - bins.x, stamp);
      }
    }
  }

  MotifPattern pattern_;
  StampMaker maker_;
  Program program_;
  Buffer edges_;
  Buffer texels_;
};

}  // namespace

std::unique_ptr<PixelSource> make_motif_painter(MotifPattern pattern, const Device& device) {
  const StageTimer timer(Stage::prepare);
  return std::make_unique<MotifPainter>(std::move(pattern), device);
}

}  // namespace whorl
