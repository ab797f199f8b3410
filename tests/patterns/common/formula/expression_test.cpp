#include <fmt/format.h>
#include <cmath>
#include <cstring>
#include <numbers>

#include "device/queue.hpp"
#include "patterns/common/formula/expression.hpp"
#include "tests/support/images.hpp"
#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

Expression formula(const std::string& text) {
  return parse_expression(text, {"x", "y"}, "f");
}

/// With x = 3 and y = -0.5.
const std::map<std::string, double> known_formulas = {
    {"1 + 2 * x", 7},
    {"(1 + 2) * x", 9},
    {"10 - x - 2", 5},
    {"36 / x / 4", 3},
    {"2 ^ x ^ 2", 512},
    {"-x ^ 2", -9},
    {"2 ** -x", 0.125},
    {"y ^ 3", -0.125},
    {"--x + +y", 2.5},
    {" 1.5e1 + .5\t+ 2. ", 17.5},
    {"2^X \u2212 1.5 \u00d7 x", 3.5},
    {"max(abs(y), min(x, 2)) + mod(-1, x)", 4},
    {"floor(y) + ceil(y) + sqrt(x + 1)", 1},
    {"sin(pi / 2) + cos(0) + tan(pi / 4) + log(e) + exp(1)", 4 + std::numbers::e}};

TEST(Expression, FollowsTheRulesOfArithmetic) {
  for (const auto& [text, value] : known_formulas) {
    EXPECT_NEAR(formula(text).evaluate(std::array{3.0, -0.5}), value, 1e-12) << text;
  }
}

/// Each formula's value at each point, formula by formula.
std::vector<float> on_the_device(const std::vector<std::string>& formulas, const std::vector<float>& xs,
                                 const std::vector<float>& ys) {
  std::string functions;
  std::string calls;
  for (std::size_t index = 0; index < formulas.size(); ++index) {
    functions += formula(formulas[index]).kernel_function(fmt::format("f{}", index));
    calls += fmt::format("out[{0} * count + at] = f{0}(xs[at], ys[at]).s1;", index);
  }
  const Device& device = test_device();
  const Program program = device.build(
      {"device/vectors.cl", "patterns/common/formula/functions.cl", generated_file}, {},
      functions +
          "kernel void evaluate(global float* out, int count, global float* xs, global float* ys) {"
          "  const int at = get_global_id(0); if (at >= count) return;" +
          calls + "}");
  const std::size_t count = formulas.size() * xs.size();
  Queue queue(device);
  queue.run(program, "evaluate", {std::ssize(xs), 1},
            {queue.result_buffer(count * sizeof(float)), static_cast<int>(xs.size()), device.upload(xs),
             device.upload(ys)});
  const auto* result = reinterpret_cast<const float*>(queue.result());
  return {result, result + count};
}

TEST(Expression, AKernelComputesTheSame) {
  std::map<std::string, double> formulas = known_formulas;
  std::string longest = "x";
  while (longest.size() + 2 <= max_expression_length) longest += "+x";
  formulas[longest] = 1500;
  std::vector<std::string> texts;
  texts.reserve(formulas.size());
  for (const auto& entry : formulas) texts.push_back(entry.first);
  const std::vector<float> results = on_the_device(texts, {3}, {-0.5});
  for (std::size_t index = 0; index < texts.size(); ++index)
    EXPECT_NEAR(results[index], formulas[texts[index]], 2e-4) << texts[index];
}

TEST(Expression, TheKernelsFunctionsKeepSixDigits) {
  const std::vector<std::string> texts = {"sin(x)",  "cos(x)",     "tan(y / 4)", "exp(y)", "log(abs(x))",
                                          "y^7",     "abs(y)^1.7", "1.5^y",      "y^(-2)", "y^floor(y)",
                                          "sqrt(x)", "x^0.5",      "mod(y, 2)",  "log(y)"};
  std::vector<float> xs;
  std::vector<float> ys;
  for (int index = -2000; index < 2000; ++index) {
    xs.push_back(static_cast<float>(index * std::abs(index) * 0.00501 + 0.001));
    ys.push_back(static_cast<float>(index * 0.002471 + 0.001));
  }
  const std::vector<float> results = on_the_device(texts, xs, ys);
  for (std::size_t index = 0; index < texts.size(); ++index) {
    const Expression exact = formula(texts[index]);
    for (std::size_t at = 0; at < xs.size(); ++at) {
      const double value = exact.evaluate(std::array<double, 2>{xs[at], ys[at]});
      const float result = results[index * xs.size() + at];
      ASSERT_EQ(std::isnan(result), std::isnan(value)) << texts[index] << " at " << at;
      if (std::isnan(value)) continue;
      ASSERT_NEAR(result, value, 2e-6 * std::max(std::abs(value), 1.0)) << texts[index] << " at " << at;
    }
  }
}

TEST(Expression, ErrorsPointAtTheColumn) {
  for (const auto& [text, words] : Settings{{"", "column 1: expected a number"},
                                            {"2^x + * 3", "--f '2^x + * 3', column 7: expected a number"},
                                            {"2 x", "column 3: expected +, -"},
                                            {"(x + 1", "column 7: expected ')'"},
                                            {"x + 1)", "column 6: this ')' closes nothing"},
                                            {"1 \u2212 z", "column 5: unknown name 'z'; use x, y, pi"},
                                            {"sin x", "column 5: expected '(' after sin"},
                                            {"max(x)", "column 6: expected ','"},
                                            {"x + 1e999", "column 5: expected a number such as"},
                                            {"x\n; out[0]", "'x ; out[0]', column 3"},
                                            {std::string(41, '(') + "x", "column 41: nested more than 40"},
                                            {std::string(900, '-') + "x", "nested more than 40"},
                                            {std::string(1001, '1'), "at most 1000"}}) {
    EXPECT_THAT(error_of([&text = text] { formula(text); }), HasSubstr(words));
  }
}

}  // namespace
}  // namespace whorl
