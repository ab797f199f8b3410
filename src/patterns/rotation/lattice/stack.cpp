#include "patterns/rotation/lattice/stack.hpp"

#include <numeric>

#include "base/check.hpp"
#include "base/integer.hpp"

namespace whorl::rotation {

Stack::Stack(const IndexTree& tree, int iterations, LatticePoint block, int facet)
    : tree_(tree),
      iterations_(iterations),
      entries_(tree.rules().root_level(iterations)),
      counts_(entries_.size() + 1) {
  const BlockRules& rules = tree.rules();
  const int side = rules.side();
  for (std::size_t& entry : entries_) {
    entry = floor_mod(block.row, side) * side + floor_mod(block.column, side);
    block = {floor_div(block.column, side), floor_div(block.row, side)};
  }
  const auto& roots = rules.top_blocks(iterations, rules.root_level(iterations));
  const auto root = roots.find(block);
  if (root == roots.end()) return;
  layout_ = root_ = root->second;
  for (auto entry = entries_.rbegin(); entry != entries_.rend(); ++entry) {
    *entry += layout_ * rules.part_count();
    layout_ = rules.parts()[*entry];
  }
  for (int place = 0; place < max_places; ++place)
    counts_[0][place] = tree.covering(layout_, facet) >> place & 1;
  for (std::size_t level = 0; level < entries_.size(); ++level) {
    for (int place = 0; place < max_places; ++place) {
      tree.spell(entries_[level], place,
                 [&](int letter, int /*copy*/) { counts_[level + 1][place] += counts_[level][letter]; });
    }
  }
  layers_ = std::accumulate(counts_.back().begin(), counts_.back().end(), std::uint64_t{0});
}

Rgba Stack::composited(const std::function<Rgba(const Placement&)>& colour_of) const {
  // A copy of any size is one layer to the copies around it. Doubles keep faint ones through many duplicates.
  using Paint = std::array<double, 4>;
  const auto lay_under = [](Paint& top, const Paint& bottom) {
    for (int channel = 0; channel < 4; ++channel) top[channel] += (1 - top[3]) * bottom[channel];
  };
  std::array<Paint, max_places> copies{};
  for (int place = 0; place < max_places; ++place) {
    if (counts_[0][place] == 0) continue;
    const Rgba colour = colour_of(tree_.rules().layouts()[layout_][place]);
    copies[place] = {colour.red, colour.green, colour.blue, colour.alpha};
  }
  for (std::size_t level = 0; level < entries_.size() && layers_ > 0; ++level) {
    const std::array<Paint, max_places> smaller = std::exchange(copies, {});
    for (int place = 0; place < max_places; ++place)
      tree_.spell(entries_[level], place,
                  [&](int letter, int /*copy*/) { lay_under(copies[place], smaller[letter]); });
  }
  Paint all{};
  for (const Paint& copy : copies) lay_under(all, copy);
  return {static_cast<float>(all[0]), static_cast<float>(all[1]), static_cast<float>(all[2]),
          static_cast<float>(all[3])};
}

Stack::Layer Stack::at(std::uint64_t layer) const {
  WHORL_CHECK(layer, <, layers_);
  const BlockRules& rules = tree_.rules();
  int place = 0;
  while (layer >= counts_.back().at(place)) layer -= counts_.back()[place++];
  std::vector<std::uint8_t> digits;
  if (iterations_ % rules.iterations_per_level() != 0)
    digits.push_back(rules.layouts()[root_][place].rotation);

  for (std::size_t level = entries_.size(); level-- > 0;) {
    int taken = -1;
    tree_.spell(entries_[level], place, [&](int letter, int copy) {
      if (taken >= 0) return;
      if (layer >= counts_[level][letter]) {
        layer -= counts_[level][letter];
      } else {
        place = letter;
        taken = copy;
      }
    });
    if (rules.iterations_per_level() == 2) digits.push_back(taken / order_of(rules.method()));
    digits.push_back(taken % order_of(rules.method()));
  }
  return {std::move(digits), rules.layouts()[layout_][place]};
}

}  // namespace whorl::rotation
