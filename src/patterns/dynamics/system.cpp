#include "patterns/dynamics/system.hpp"

#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"
#include "job/lengths.hpp"

namespace whorl::dynamics {
namespace {

constexpr std::size_t max_terms = 8;
constexpr int max_steps = 10000;
constexpr double largest_parameter = 1e6;

// Gdawiec's equation 14.
constexpr const char* usual_f = "0.5*sin(2*x)*cos(y)+0.1*sin(x)*cos(2*y)";
constexpr const char* usual_g = "0.5*cos(x)*sin(2*y)+0.1*cos(2*x)*sin(y)";

const std::vector<Option<std::string>> parameter_options = {
    {"alpha",
     text_value("RE,IM"),
     "The first parameter of mann, s and noor",
     {.usual = "0.5", .is_list = true, .span = {0, 1}}},
    {"beta",
     text_value("RE,IM"),
     "The second parameter, of s and noor",
     {.usual = "0.5", .is_list = true, .span = {0, 1}}},
    {"gamma",
     text_value("RE,IM"),
     "The third parameter, of noor",
     {.usual = "0.5", .is_list = true, .span = {0, 1}}}};
const Option lambda_option{"lambda",
                           text_value("SHARE"),
                           "A term's share; the shares sum to 1",
                           {.usually = "equal ones", .is_list = true}};
const Option steps_option{
    "steps", integer_value("K", 1, max_steps), "The most steps of an orbit", {.usual = "50"}};
const Option test_option{"test",
                         choice_value<TestKind>({{"standard", TestKind::standard},
                                                 {"pickover", TestKind::pickover},
                                                 {"fractional", TestKind::fractional},
                                                 {"maximum", TestKind::maximum},
                                                 {"alternative", TestKind::alternative},
                                                 {"difference", TestKind::difference}},
                                                "NAME"),
                         "When an orbit has converged"};
const Option epsilon_option{"epsilon",
                            text_value("E"),
                            "The test's threshold; the alternative test may have two",
                            {.usual = "0.1", .span = {0.001, 10}}};
const Option weights_option{"weights",
                            text_value("A,B"),
                            "Of the maximum, alternative and difference tests",
                            {.usual = "1", .span = {0.01, 10}}};
const Option power_option{"power",
                          text_value("Q,R"),
                          "Of the fractional and difference tests",
                          {.usually = "0.5 and 1", .span = {0.1, 4}}};

/// Options that have an item for each term, or one for all.
class TermLists {
 public:
  explicit TermLists(OptionReader& options) : options_(options) {
    std::string longest;
    for (const AnyOption& option : system_options()) {
      const std::size_t size = option.is_list ? options.list(option).size() : 0;
      if (size > max_terms)
        fail(Fault::usage, "--{} is given {} times; combine at most {} terms", option.name, size, max_terms);
      if (size > 1 && count_ > 1 && size != count_) {
        fail(Fault::usage, "--{} has {} items and --{} has {}; give each one for every term, or one for all",
             longest, count_, option.name, size);
      }
      if (size > count_) longest = option.name;
      count_ = std::max(count_, size);
    }
  }

  [[nodiscard]] std::size_t count() const { return count_; }

  std::string item(const AnyOption& option, std::size_t term, const std::string& usual = "") {
    std::vector<std::string> items = options_.list(option);
    if (items.empty()) items = {usual.empty() ? option.default_text() : usual};
    std::vector<std::string> spelled;
    for (std::string& each : items) {
      each = trimmed(each);
      std::erase_if(spelled.emplace_back(lower_case(each)), [](unsigned char c) { return c <= ' '; });
    }
    options_.settle(option, list_as_text(spelled));
    return items[items.size() == 1 ? 0 : term];
  }

 private:
  OptionReader& options_;
  std::size_t count_ = 1;
};

/// The real and the imaginary part of "RE", "RE,IM" or "0.5-0.5i".
std::array<std::string, 2> complex_parts(const std::string& text) {
  int nesting = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    nesting += text[at] == '(' ? 1 : text[at] == ')' ? -1 : 0;
    if (text[at] == ',' && nesting == 0) return {text.substr(0, at), text.substr(at + 1)};
  }
  std::string plain = plain_spelling(text);
  if (!plain.ends_with('i') || plain.find_first_not_of("0123456789.+-") != plain.size() - 1)
    return {text, "0"};
  plain.pop_back();
  if (plain.empty() || plain.ends_with('+') || plain.ends_with('-')) plain += '1';
  const std::size_t sign = plain.find_last_of("+-");
  if (sign == std::string::npos || sign == 0) return {"0", plain};
  return {plain.substr(0, sign), plain.substr(sign)};
}

double value_at_step(const Expression& formula, int step, std::string_view option) {
  const double value = formula.evaluate(std::array{static_cast<double>(step)});
  if (!(std::abs(value) <= largest_parameter))
    fail(Fault::usage, "--{} gives {} for n = {}; it must stay within {}", option, value, step,
         largest_parameter);
  return value;
}

Term read_term(TermLists& lists, std::size_t index, int steps, const std::array<std::string, 2>& usual) {
  const Iteration iteration = iteration_option.parse(lists.item(iteration_option, index));
  Term term{parse_expression(lists.item(f_option, index, usual[0]), {"x", "y"}, f_option.name),
            parse_expression(lists.item(g_option, index, usual[1]), {"x", "y"}, g_option.name),
            iteration,
            {}};
  term.parameters.resize(steps);
  for (std::size_t parameter = 0; parameter < static_cast<std::size_t>(iteration); ++parameter) {
    const std::string& name = parameter_options[parameter].name;
    const std::array<std::string, 2> parts = complex_parts(lists.item(parameter_options[parameter], index));
    const Expression real = parse_expression(parts[0], {"n"}, name);
    const Expression imaginary = parse_expression(parts[1], {"n"}, name);
    for (int step = 0; step < steps; ++step)
      term.parameters[step][parameter] = {value_at_step(real, step, name),
                                          value_at_step(imaginary, step, name)};
  }
  const std::string equal_share = lists.count() == 1 ? "1" : fmt::format("1/{}", lists.count());
  term.lambda = value_at_step(parse_expression(lists.item(lambda_option, index, equal_share), {}, "lambda"),
                              0, "lambda");
  return term;
}

/// One number stands for two equal ones.
std::array<double, 2> read_pair(OptionReader& options, const Option<std::string>& option, double least,
                                double most, const std::string& usual = "") {
  const std::string text = options.find(option).value_or(usual);
  std::vector<double> numbers;
  for (const std::string& part : split(text, ','))
    numbers.push_back(option.between(least, most).number_in(part));
  if (numbers.size() > 2) fail(Fault::usage, "--{} is '{}'; use one number, or two", option.name, text);
  options.settle(option, numbers.front() == numbers.back()
                             ? fmt::format("{}", numbers.front())
                             : fmt::format("{},{}", numbers.front(), numbers.back()));
  return {numbers.front(), numbers.back()};
}

ConvergenceTest read_test(OptionReader& options) {
  ConvergenceTest test{options.get(test_option), {}, {1, 1}, {1, 1}};
  const TestKind kind = test.kind;
  const std::string with_test = fmt::format("with the {} test", test_option.name_of(kind));
  test.epsilons = read_pair(options, epsilon_option, 1e-12, 1e12);
  if (kind == TestKind::maximum || kind == TestKind::alternative || kind == TestKind::difference) {
    test.weights = read_pair(options, weights_option, kind == TestKind::maximum ? 0 : -1e6, 1e6);
  } else {
    options.refuse({weights_option}, with_test);
  }
  if (kind == TestKind::fractional) {
    test.powers = read_pair(options, power_option, 0.01, 1, "0.5");
  } else if (kind == TestKind::difference) {
    test.powers = read_pair(options, power_option, 0.01, 30, "1");
  } else {
    options.refuse({power_option}, with_test);
  }
  const auto require_one = [&](const AnyOption& option, const std::array<double, 2>& pair, TestKind user) {
    if (kind != user && pair[0] != pair[1])
      fail(Fault::usage, "--{} is '{}', but only the {} test takes two numbers", option.name,
           options.quote(option), test_option.name_of(user));
  };
  require_one(epsilon_option, test.epsilons, TestKind::alternative);
  require_one(power_option, test.powers, TestKind::difference);
  return test;
}

}  // namespace

Options system_options() {
  return in_group("The system", Options{f_option, g_option, iteration_option} +
                                    Options(parameter_options.begin(), parameter_options.end()) +
                                    Options{lambda_option, steps_option, test_option, epsilon_option,
                                            weights_option, power_option});
}

bool ConvergenceTest::is_alike_after_turn(int degrees) const {
  const bool has_equal_axes =
      epsilons[0] == epsilons[1] && weights[0] == weights[1] && powers[0] == powers[1];
  return kind == TestKind::standard ||
         (kind != TestKind::pickover && degrees % (has_equal_axes ? 90 : 180) == 0);
}

DynamicalSystem read_system(OptionReader& options,
                            const std::function<std::array<std::string, 2>()>& find_formulas) {
  DynamicalSystem system;
  system.steps = static_cast<int>(options.get(steps_option));
  if (options.has(f_option) != options.has(g_option))
    fail(Fault::usage, "--{} is missing; give both --f and --g", options.has(f_option) ? "g" : "f");
  TermLists lists(options);
  const auto usual = find_formulas && !options.has(f_option) ? find_formulas()
                                                             : std::array<std::string, 2>{usual_f, usual_g};
  double sum = 0;
  for (std::size_t index = 0; index < lists.count(); ++index)
    sum += system.terms.emplace_back(read_term(lists, index, system.steps, usual)).lambda;
  if (std::abs(sum - 1) > 1e-5) {
    fail(
        Fault::usage,
        "--lambda sums to {:g}; the shares of an affine combination must sum to 1, and may be written as 1/3",
        sum);
  }
  if (lists.count() == 1) options.omit(lambda_option);
  std::size_t parameters = 0;
  std::vector<std::string> iterations;
  for (const Term& term : system.terms) {
    parameters = std::max(parameters, static_cast<std::size_t>(term.iteration));
    const std::string& name = iteration_option.name_of(term.iteration);
    if (std::ranges::count(iterations, name) == 0) iterations.push_back(name);
  }
  options.refuse({parameter_options.begin() + static_cast<int>(parameters), parameter_options.end()},
                 "with --iteration " + join(iterations, " or "));
  system.test = read_test(options);
  return system;
}

}  // namespace whorl::dynamics
