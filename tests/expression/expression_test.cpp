#include <cmath>
#include <cstring>
#include <numbers>

#include "device/queue.hpp"
#include "expression/parser.hpp"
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

TEST(Expression, AKernelComputesTheSame) {
  std::map<std::string, double> formulas = known_formulas;
  std::string longest = "x";
  while (longest.size() + 2 <= max_expression_length) longest += "+x";
  formulas[longest] = 1500;
  std::string source;
  std::string calls;
  int count = 0;
  for (const auto& entry : formulas) {
    const std::string name = "f" + std::to_string(count);
    source += formula(entry.first).kernel_function(name);
    calls += "out[" + std::to_string(count++) + "] = " + name + "(x, y);";
  }
  source += "kernel void evaluate(global float* out, float x, float y) {" + calls + "}";
  Queue queue(test_device());
  queue.run(test_device().build_source(source, ""), "evaluate", {},
            {queue.result_buffer(count * sizeof(float)), 3.0F, -0.5F});
  const auto* result = reinterpret_cast<const float*>(queue.result());
  for (const auto& [text, value] : formulas) EXPECT_NEAR(*result++, value, 1e-4) << text;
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
