#include "expression/expression.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace whorl {
namespace {

constexpr std::array<Operation, 18> operations = {
    {{"+", 2, [](double a, double b) { return a + b; }, "{0} + {1}"},
     {"-", 2, [](double a, double b) { return a - b; }, "{0} - {1}"},
     {"*", 2, [](double a, double b) { return a * b; }, "{0} * {1}"},
     {"/", 2, [](double a, double b) { return a / b; }, "{0} / {1}"},
     {"^", 2, [](double a, double b) { return std::pow(a, b); }, "pow({0}, {1})"},
     {"-", 1, [](double a, double) { return -a; }, "-{0}"},
     {"abs", 1, [](double a, double) { return std::abs(a); }, "fabs({0})"},
     {"ceil", 1, [](double a, double) { return std::ceil(a); }, "ceil({0})"},
     {"cos", 1, [](double a, double) { return std::cos(a); }, "cos({0})"},
     {"exp", 1, [](double a, double) { return std::exp(a); }, "exp({0})"},
     {"floor", 1, [](double a, double) { return std::floor(a); }, "floor({0})"},
     {"log", 1, [](double a, double) { return std::log(a); }, "log({0})"},
     {"max", 2, [](double a, double b) { return std::fmax(a, b); }, "fmax({0}, {1})"},
     {"min", 2, [](double a, double b) { return std::fmin(a, b); }, "fmin({0}, {1})"},
     {"mod", 2, [](double a, double b) { return a - b * std::floor(a / b); }, "{0} - {1} * floor({0} / {1})"},
     {"sin", 1, [](double a, double) { return std::sin(a); }, "sin({0})"},
     {"sqrt", 1, [](double a, double) { return std::sqrt(a); }, "sqrt({0})"},
     {"tan", 1, [](double a, double) { return std::tan(a); }, "tan({0})"}}};

std::string kernel_value(const Expression::Node& node) {
  if (node.operation != nullptr) {
    return fmt::format(fmt::runtime(node.operation->kernel_form), fmt::format("t{}", node.first),
                       fmt::format("t{}", node.second));
  }
  if (node.variable >= 0) return fmt::format("v{}", node.variable);
  if (node.number > std::numeric_limits<float>::max()) return "INFINITY";
  return fmt::format("{:.9e}f", static_cast<float>(node.number));
}

}  // namespace

const Operation* find_operation(std::string_view name, int operands) {
  const auto* found = std::find_if(operations.begin(), operations.end(), [&](const Operation& operation) {
    return operation.name == name && operation.operands == operands;
  });
  return found == operations.end() ? nullptr : found;
}

std::vector<std::string> function_names() {
  std::vector<std::string> names;
  for (const Operation& operation : operations) {
    if (operation.name.size() > 1) names.emplace_back(operation.name);
  }
  return names;
}

double Expression::evaluate(std::span<const double> variables) const {
  std::vector<double> values;
  values.reserve(nodes_.size());
  for (const Node& node : nodes_) {
    values.push_back(node.operation != nullptr
                         ? node.operation->apply(values[node.first], values[node.second])
                     : node.variable >= 0 ? variables[node.variable]
                                          : node.number);
  }
  return values.back();
}

std::string Expression::kernel_function(std::string_view name) const {
  std::string source = fmt::format("float {}(", name);
  for (int variable = 0; variable < variables_; ++variable) {
    source += fmt::format("{}float v{}", variable == 0 ? "" : ", ", variable);
  }
  source += ") {\n";
  // A line for each node, as compilers limit the nesting of brackets.
  for (std::size_t index = 0; index < nodes_.size(); ++index) {
    source += fmt::format("  const float t{} = {};\n", index, kernel_value(nodes_[index]));
  }
  return source + fmt::format("  return t{};\n}}\n", nodes_.size() - 1);
}

}  // namespace whorl
