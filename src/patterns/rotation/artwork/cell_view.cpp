#include "patterns/rotation/artwork/cell_view.hpp"

#include <algorithm>
#include <random>

#include "base/error.hpp"
#include "base/text.hpp"
#include "patterns/rotation/lattice/coordinates.hpp"
#include "patterns/rotation/lattice/facet.hpp"
#include "patterns/rotation/lattice/stack.hpp"
#include "patterns/rotation/prototile/options.hpp"

namespace whorl::rotation {
namespace {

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

std::optional<CellView> read_cell_view(OptionReader& options) {
  const auto show = options.get(show_option);
  if (show == Show::depth) {
    options.refuse({layer_option}, "with --show depth, which counts all layers");
  } else {
    options.refuse({depth_range_option}, "without --show depth");
  }
  if (show == Show::piece && options.get(mask_option) == Mask::none &&
      is_triangular(options.get(method_option))) {
    fail(Fault::usage, "--show piece needs --mask shape, as a box has more than its pieces");
  }
  if (show == Show::period) {
    options.refuse({layer_option}, "with --show period, which is that of the top tiles");
    if (options.get(mask_option) == Mask::none && is_triangular(options.get(method_option)))
      fail(Fault::usage, "--show period needs --mask shape, as boxes do not end where cells do");
    return CellView{show};
  }
  if (show == Show::picture && !options.has(layer_option)) {
    options.omit(show_option);
    return std::nullopt;
  }
  return CellView{show, static_cast<std::uint64_t>(show == Show::depth ? 0 : options.get(layer_option, 0))};
}

void choose_depth_range(CellView& cells, OptionReader& options, const BlockRules& rules,
                        const Viewport& view) {
  if (const auto text = options.find(depth_range_option)) {
    const std::vector<std::string> ends = split(*text, ':');
    const auto least = parse_integer(ends.front());
    const auto most = parse_integer(ends.back());
    if (ends.size() != 2 || !least || !most || *least < 0 || *least >= *most) {
      fail(Fault::usage, "--depth-range is '{}'; use A:B with 0 <= A < B", *text);
    }
    cells.least_depth = *least;
    cells.most_depth = *most;
  } else {
    const std::vector<std::uint64_t> depths = sampled_depths(rules, view);
    // Few depths each get a colour, from zero on.
    cells.least_depth = depths.empty() || depths.back() < 16 ? 0 : depths.front();
    cells.most_depth = std::max(depths.empty() ? 0 : depths.back(), cells.least_depth + 1);
  }
  options.settle(depth_range_option, fmt::format("{}:{}", cells.least_depth, cells.most_depth));
}

}  // namespace whorl::rotation
