#pragma once

#include <array>
#include <complex>

#include "job/option_reader.hpp"
#include "patterns/common/formula/expression.hpp"

namespace whorl::dynamics {

/// Each takes one more parameter than the one before.
enum class Iteration { picard, mann, s, noor };
/// kernels/patterns/dynamics has the same numbers.
enum class TestKind { standard, pickover, fractional, maximum, alternative, difference };

/// A mapping T(x, y) = (x - f, y - g), and the iteration that uses it.
struct Term {
  Expression f;
  Expression g;
  Iteration iteration;
  /// Alpha, beta and gamma for each step.
  std::vector<std::array<std::complex<double>, 3>> parameters;
  double lambda = 1;
};

struct ConvergenceTest {
  TestKind kind = TestKind::standard;
  std::array<double, 2> epsilons{};
  std::array<double, 2> weights{};
  std::array<double, 2> powers{};

  /// Whether it judges a step alike after a turn, or a mirroring and that turn, wherever the step starts.
  [[nodiscard]] bool is_alike_after_turn(int degrees) const;
};

/// An affine combination of iterations, after Krzysztof Gdawiec (2017).
struct DynamicalSystem {
  std::vector<Term> terms;
  ConvergenceTest test;
  int steps = 0;
};

inline const Option iteration_option{"iteration",
                                     choice_value<Iteration>({{"picard", Iteration::picard},
                                                              {"mann", Iteration::mann},
                                                              {"s", Iteration::s},
                                                              {"noor", Iteration::noor}}),
                                     "How a step uses f and g",
                                     {.is_list = true}};
inline const Option f_option{"f",
                             text_value("EXPR"),
                             "Each step takes this from x. Repeat an option to combine several terms",
                             {.is_list = true}};
inline const Option g_option{"g", text_value("EXPR"), "Each step takes this from y", {.is_list = true}};

Options system_options();

/// `find_formulas` gives f and g where the user has not, in place of the usual ones.
DynamicalSystem read_system(OptionReader& options,
                            const std::function<std::array<std::string, 2>()>& find_formulas = {});

}  // namespace whorl::dynamics
