#pragma once

#include "patterns/rotation/lattice/block_rules.hpp"
#include "patterns/rotation/prototile/options.hpp"

namespace whorl::rotation {

inline const Option lattice_option{"pattern", name_value({"rotation", "substitution"}),
                                   "Or the substitution tiling, whose --iterations are its steps"};

/// The rules of all layers of the pattern that a question is about.
struct AskedPattern {
  explicit AskedPattern(const OptionValues& values)
      : is_substitution(values.get(lattice_option) == "substitution"),
        rules(is_substitution ? BlockRules::substitution()
                              : BlockRules(values.get(method_option), Mask::shape, Layers::all)) {
    if (is_substitution && values.get(method_option) != Method::three_way)
      fail(Fault::usage, "only 3-way has a substitution; use --method 3");
  }

  /// As in `Viewport`.
  [[nodiscard]] LatticePoint origin(int iterations) const {
    return is_substitution ? LatticePoint{-1, -1} : pivot(rules.method(), iterations);
  }

  bool is_substitution;
  BlockRules rules;
};

}  // namespace whorl::rotation
