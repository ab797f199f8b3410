#include "patterns/rotation/statistics/structure.hpp"

#include <cmath>
#include <numeric>

#include "base/check.hpp"
#include "patterns/rotation/lattice/cell.hpp"
#include "patterns/rotation/lattice/period_automaton.hpp"

namespace whorl::rotation {
namespace {

/// Splits the layouts by what they show, and then by the kinds of their parts, until no kind splits.
std::vector<BlockKind> kinds_inside(const BlockRules& rules) {
  const std::vector<LayoutId> inside = inside_layouts(rules);
  std::vector<int> kind_of(rules.layouts().size());
  for (std::size_t count = 0;;) {
    std::map<std::vector<int>, int> numbers;
    std::map<LayoutId, std::vector<int>> signs;
    for (const LayoutId layout : inside) {
      const Placement top = tile_on_cell(rules, layout).value();
      signs[layout] = {piece_of(rules.method(), top, own_facet(rules.method(), lies_mirrored(rules, layout))),
                       top.rotation, kind_of[layout]};
      for (int part = 0; part < rules.part_count(); ++part)
        signs[layout].push_back(kind_of[rules.part(layout, part)]);
      numbers[signs[layout]];
    }
    std::vector<BlockKind> kinds;
    for (auto& [sign, number] : numbers) {
      number = static_cast<int>(kinds.size());
      kinds.push_back({sign[0], sign[1], {sign.begin() + 3, sign.end()}});
    }
    if (std::exchange(count, kinds.size()) == kinds.size()) return kinds;
    for (const LayoutId layout : inside) kind_of[layout] = numbers.at(signs[layout]);
  }
}

/// The least whole number whose product with the value is whole, by its continued fraction.
std::uint64_t denominator_of(long double value) {
  std::array<std::uint64_t, 2> last = {0, 1};
  for (long double rest = value;
       std::abs(value * last[1] - std::round(value * last[1])) > 1e-15L * value * last[1];) {
    rest = 1 / (rest - std::floor(rest));
    last = {last[1], static_cast<std::uint64_t>(rest) * last[1] + last[0]};
  }
  return last[1];
}

}  // namespace

Substitution substitution_of(const BlockRules& rules) {
  Substitution rule{kinds_inside(rules)};
  std::vector<BlockKind>& kinds = rule.kinds;
  std::vector<long double> shares(kinds.size(), 1.0L / kinds.size());
  for (int step = 0; step < 2000; ++step) {
    const std::vector<long double> above = std::exchange(shares, std::vector<long double>(kinds.size()));
    const long double total = std::accumulate(above.begin(), above.end(), 0.0L) * rules.part_count();
    for (std::size_t kind = 0; kind < kinds.size(); ++kind) {
      for (const int part : kinds[kind].parts) shares[part] += above[kind] / total;
    }
  }
  for (const long double share : shares) rule.denominator *= denominator_of(share * rule.denominator);
  // Floats only guess the fractions. Whole numbers prove them.
  std::vector<std::uint64_t> below(kinds.size());
  std::vector<std::vector<int>> rows;
  for (std::size_t kind = 0; kind < kinds.size(); ++kind) {
    kinds[kind].numerator = std::llround(shares[kind] * rule.denominator);
    for (const int part : rows.emplace_back(kinds[kind].parts)) below[part] += kinds[kind].numerator;
  }
  for (std::size_t kind = 0; kind < kinds.size(); ++kind)
    WHORL_CHECK(below[kind], ==, kinds[kind].numerator * rules.part_count());
  rule.eigenvalues = eigenvalues_of(rows);
  return rule;
}

}  // namespace whorl::rotation
