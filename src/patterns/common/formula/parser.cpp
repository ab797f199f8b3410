#include "patterns/common/formula/expression.hpp"

#include <algorithm>
#include <charconv>
#include <numbers>

#include "base/error.hpp"
#include "base/text.hpp"

namespace whorl {
namespace {

bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

/// Recursive descent. Each rule appends nodes, and returns the index of its root.
class Parser {
 public:
  Parser(std::string_view text, const std::vector<std::string>& variables, std::string_view option)
      : text_(text), variables_(variables), option_(option) {}

  Expression parse() {
    sum();
    if (!rest().empty()) refuse(rest()[0] == ')' ? "this ')' closes nothing" : "expected +, -, *, / or ^");
    return {std::move(nodes_), static_cast<int>(variables_.size())};
  }

 private:
  std::string_view rest() {
    at_ = std::min(text_.find_first_not_of(" \t\r\n", at_), text_.size());
    return text_.substr(at_);
  }

  bool take(std::string_view symbol) {
    if (!rest().starts_with(symbol)) return false;
    at_ += symbol.size();
    return true;
  }

  /// Formulas that are pasted from a paper have the typographic signs.
  bool take_minus() { return take("-") || take("\u2212"); }
  bool take_times() { return take("*") || take("\u00d7") || take("\u00b7"); }

  [[noreturn]] void refuse(std::string_view problem) const {
    const auto column =
        1 + std::count_if(text_.begin(), text_.begin() + at_, [](char c) { return (c & 0xc0) != 0x80; });
    std::string shown(text_);
    std::replace_if(
        shown.begin(), shown.end(), [](unsigned char c) { return c < ' ' || c == 0x7f; }, ' ');
    fail(Fault::usage, "--{} '{}', column {}: {}", option_, shown, column, problem);
  }

  int add(const Expression::Node& node) {
    nodes_.push_back(node);
    return static_cast<int>(nodes_.size()) - 1;
  }

  int binary(std::string_view name, int left, int right) {
    return add({find_operation(name, 2), left, right});
  }

  int sum() {
    for (int left = product();;) {
      const bool plus = take("+");
      if (!plus && !take_minus()) return left;
      left = binary(plus ? "+" : "-", left, product());
    }
  }

  int product() {
    for (int left = signed_power();;) {
      const bool times = take_times();
      if (!times && !take("/")) return left;
      left = binary(times ? "*" : "/", left, signed_power());
    }
  }

  /// Every cycle of the grammar passes through here.
  int signed_power() {
    if (++nesting_ > max_expression_nesting) {
      refuse(fmt::format("nested more than {} deep; simplify it", max_expression_nesting));
    }
    int node = 0;
    if (take_minus()) {
      node = add({find_operation("-", 1), signed_power()});
    } else if (take("+")) {
      node = signed_power();
    } else {
      node = operand();
      if (take("^") || take("**")) node = binary("^", node, signed_power());
    }
    --nesting_;
    return node;
  }

  int operand() {
    if (take("(")) {
      const int inner = sum();
      if (!take(")")) refuse("expected ')'");
      return inner;
    }
    const std::string_view text = rest();
    if (!text.empty() && is_letter(text[0])) return named();
    if (text.empty() || !(is_digit(text[0]) || text[0] == '.')) refuse("expected a number, a name or '('");
    double number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (error != std::errc()) refuse("expected a number such as 1.5, of a size from 1e-308 to 1e308");
    at_ += end - text.data();
    return add({.number = number});
  }

  int named() {
    const std::size_t start = at_;
    while (at_ < text_.size() && (is_letter(text_[at_]) || is_digit(text_[at_]))) ++at_;
    const std::string name = lower_case(text_.substr(start, at_ - start));
    if (const auto found = std::find(variables_.begin(), variables_.end(), name); found != variables_.end()) {
      return add({.variable = static_cast<int>(found - variables_.begin())});
    }
    if (name == "pi" || name == "e") return add({.number = name == "e" ? std::numbers::e : std::numbers::pi});
    for (const int operands : {1, 2}) {
      if (const Operation* function = find_operation(name, operands)) return call(*function);
    }
    at_ = start;
    refuse(fmt::format("unknown name '{}'; use {}pi, e, {}", name,
                       variables_.empty() ? "" : join(variables_, ", ") + ", ",
                       join(function_names(), ", ")));
  }

  int call(const Operation& function) {
    if (!take("(")) refuse(fmt::format("expected '(' after {}", function.name));
    Expression::Node node{&function, sum()};
    if (function.operands == 2) {
      if (!take(",")) refuse(fmt::format("expected ',', as {} takes two values", function.name));
      node.second = sum();
    }
    if (!take(")")) refuse("expected ')'");
    return add(node);
  }

  std::string_view text_;
  const std::vector<std::string>& variables_;
  std::string_view option_;
  std::size_t at_ = 0;
  int nesting_ = 0;
  std::vector<Expression::Node> nodes_;
};

}  // namespace

Expression parse_expression(std::string_view text, const std::vector<std::string>& variables,
                            std::string_view option) {
  if (text.size() > max_expression_length) {
    fail(Fault::usage, "--{} has {} characters, and may have at most {}; shorten it", option, text.size(),
         max_expression_length);
  }
  return Parser(text, variables, option).parse();
}

}  // namespace whorl
