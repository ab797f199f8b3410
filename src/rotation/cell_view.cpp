#include "rotation/cell_view.hpp"

#include <algorithm>
#include <random>

#include "base/error.hpp"
#include "base/text.hpp"
#include "geometry/coordinates.hpp"
#include "geometry/facet.hpp"
#include "geometry/stack.hpp"
#include "scene/pattern_settings.hpp"

namespace whorl {
namespace {

constexpr std::array<std::string_view, 5> show_names = {"picture", "depth", "rotation", "piece", "iteration"};

Show show_of(const Settings& settings) {
  const std::string text = setting(settings, "show").value_or("picture");
  const auto* found = std::find(show_names.begin(), show_names.end(), lower_case(trimmed(text)));
  if (found == show_names.end())
    fail(Fault::usage, "--show is '{}'; use depth, rotation, piece, iteration or picture", text);
  return static_cast<Show>(found - show_names.begin());
}

/// Of the covered ones among some seeded points of the view, in order.
std::vector<std::uint64_t> sampled_depths(const BlockRules& rules, const Viewport& view) {
  const IndexTree tree(rules);
  const auto [across, down] = sample_axes(view);
  std::mt19937_64 random(1);
  const auto block_along = [&](const SampleAxis& axis, std::int64_t pixels) {
    const std::int64_t pixel = random() % pixels;
    const std::int64_t first = axis.at(2 * pixel, 0)[0];
    return first + static_cast<std::int64_t>(random() % (axis.at(2 * pixel + 2, 0)[0] - first + 1));
  };
  std::vector<std::uint64_t> depths;
  for (int sample = 0; sample < 8192; ++sample) {
    const LatticePoint block{block_along(across, view.width), block_along(down, view.height)};
    const Stack stack(tree, view.iterations, block, sample % facet_count(view.method, rules.mask()));
    if (stack.layers() > 0) depths.push_back(stack.layers() - 1);
  }
  std::sort(depths.begin(), depths.end());
  return depths;
}

}  // namespace

const Options& cell_view_options() {
  static const Options options = {
      {"layer", "K", "Show only the K-th tile from the top everywhere; 0 is the top"},
      {"show", "WHAT", "Colour by depth, rotation, piece or iteration, and write a legend"},
      {"depth-range", "A:B", "The depths at the ends of the colour map (default: those in view)"}};
  return options;
}

std::optional<CellView> read_cell_view(const Settings& settings) {
  const Show show = show_of(settings);
  const auto layer = layer_of(settings);
  if (show == Show::depth) {
    refuse_settings(settings, {"layer"}, "with --show depth, which counts all layers");
  } else {
    refuse_settings(settings, {"depth-range"}, "without --show depth");
  }
  if (show == Show::piece && mask_of(settings) == Mask::none && is_triangular(method_of(settings))) {
    fail(Fault::usage, "--show piece needs --mask shape, as a box has more than its pieces");
  }
  if (show == Show::picture && !layer) return std::nullopt;
  return CellView{show, layer.value_or(0)};
}

void choose_depth_range(CellView& cells, const Settings& settings, const BlockRules& rules,
                        const Viewport& view) {
  if (const auto text = setting(settings, "depth-range")) {
    const std::vector<std::string> ends = split(*text, ':');
    const auto least = parse_integer(ends.front());
    const auto most = parse_integer(ends.back());
    if (ends.size() != 2 || !least || !most || *least < 0 || *least >= *most) {
      fail(Fault::usage, "--depth-range is '{}'; use A:B with 0 <= A < B", *text);
    }
    cells.least_depth = *least;
    cells.most_depth = *most;
    return;
  }
  const std::vector<std::uint64_t> depths = sampled_depths(rules, view);
  // Few depths each get a colour, from zero on.
  cells.least_depth = depths.empty() || depths.back() < 16 ? 0 : depths.front();
  cells.most_depth = std::max(depths.empty() ? 0 : depths.back(), cells.least_depth + 1);
}

Settings settings_of(const CellView& cells) {
  Settings settings = {{"show", std::string(show_names.at(static_cast<std::size_t>(cells.show)))}};
  if (cells.show == Show::depth) {
    settings["depth-range"] = fmt::format("{}:{}", cells.least_depth, cells.most_depth);
  } else {
    settings["layer"] = std::to_string(cells.layer);
  }
  return settings;
}

}  // namespace whorl
