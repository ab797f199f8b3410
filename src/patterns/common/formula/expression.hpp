#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace whorl {

/// An operator or a function.
struct Operation {
  std::string_view name;
  int operands = 0;
  double (*apply)(double, double) = nullptr;
  /// In OpenCL C with kernels/patterns/common/formula/functions.cl, and with {0} and {1} for the operands.
  std::string_view kernel_form;
};

/// Nothing if there is no such operation.
const Operation* find_operation(std::string_view name, int operands);
std::vector<std::string> function_names();

/// A user's formula, parsed. It keeps none of the user's text.
class Expression {
 public:
  /// An operation on earlier nodes, a variable, or a number.
  struct Node {
    const Operation* operation = nullptr;
    int first = 0;
    int second = 0;
    int variable = -1;
    double number = 0;
  };

  /// The last node is the root.
  Expression(std::vector<Node> nodes, int variables) : nodes_(std::move(nodes)), variables_(variables) {}

  /// May be infinite or not a number.
  [[nodiscard]] double evaluate(std::span<const double> variables) const;

  /// About how many arithmetic operations the kernel's function takes.
  [[nodiscard]] std::int64_t cost() const;

  /// Defines `Floats name(Floats v0, ...)` for a kernel. Parts without variables are worked out here.
  [[nodiscard]] std::string kernel_function(std::string_view name) const;

 private:
  std::vector<Node> nodes_;
  int variables_;
};

constexpr std::size_t max_expression_length = 1000;
constexpr int max_expression_nesting = 40;

/// Reads numbers, `variables`, pi, e, functions, brackets and + - * / ^. Errors name `option` and a column.
Expression parse_expression(std::string_view text, const std::vector<std::string>& variables,
                            std::string_view option);

}  // namespace whorl
