#include "dynamics/system.hpp"

#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"
#include "expression/parser.hpp"
#include "job/lengths.hpp"

namespace whorl {
namespace {

constexpr std::size_t max_terms = 8;
constexpr int max_steps = 10000;
constexpr double largest_parameter = 1e6;
constexpr std::array parameter_names = {"alpha", "beta", "gamma"};

/// Each takes one more parameter than the one before.
const std::vector<std::string> iteration_names = {"picard", "mann", "s", "noor"};
const std::vector<std::string> test_names = {"standard", "pickover",    "fractional",
                                             "maximum",  "alternative", "difference"};

/// Options that have an item for each term, or one for all.
class TermLists {
 public:
  explicit TermLists(const Settings& settings) : settings_(settings) {
    std::string longest;
    for (const Option& option : system_options()) {
      const std::size_t size = option.is_list ? list_setting(settings, option.name).size() : 0;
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
  [[nodiscard]] const Settings& filled() const { return filled_; }

  std::string item(const std::string& name, std::size_t term, const std::string& usual) {
    const std::vector<std::string> items = split(setting(settings_, name).value_or(usual), '\n');
    filled_[name] = lower_case(join(items, "\n"));
    std::erase_if(filled_[name], [](unsigned char c) { return c <= ' ' && c != '\n'; });
    return items[items.size() == 1 ? 0 : term];
  }

 private:
  const Settings& settings_;
  std::size_t count_ = 1;
  Settings filled_;
};

/// The real and the imaginary part of "RE", "RE,IM" or "0.5-0.5i".
std::array<std::string, 2> complex_parts(const std::string& text) {
  int depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    depth += text[at] == '(' ? 1 : text[at] == ')' ? -1 : 0;
    if (text[at] == ',' && depth == 0) return {text.substr(0, at), text.substr(at + 1)};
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

Term read_term(TermLists& lists, std::size_t index, int steps) {
  const std::size_t kind =
      choice_setting({{"iteration", lists.item("iteration", index, "picard")}}, "iteration", iteration_names);
  // Gdawiec's equation 14.
  Term term{
      parse_expression(lists.item("f", index, "0.5*sin(2*x)*cos(y)+0.1*sin(x)*cos(2*y)"), {"x", "y"}, "f"),
      parse_expression(lists.item("g", index, "0.5*cos(x)*sin(2*y)+0.1*cos(2*x)*sin(y)"), {"x", "y"}, "g"),
      iteration_names[kind],
      {}};
  term.parameters.resize(steps);
  for (std::size_t parameter = 0; parameter < kind; ++parameter) {
    const char* name = parameter_names.at(parameter);
    const std::array<std::string, 2> parts = complex_parts(lists.item(name, index, "0.5"));
    const Expression real = parse_expression(parts[0], {"n"}, name);
    const Expression imaginary = parse_expression(parts[1], {"n"}, name);
    for (int step = 0; step < steps; ++step)
      term.parameters[step][parameter] = {value_at_step(real, step, name),
                                          value_at_step(imaginary, step, name)};
  }
  const std::string equal_share = lists.count() == 1 ? "1" : fmt::format("1/{}", lists.count());
  term.lambda =
      value_at_step(parse_expression(lists.item("lambda", index, equal_share), {}, "lambda"), 0, "lambda");
  return term;
}

/// One number stands for two equal ones.
std::array<double, 2> read_pair(const Settings& settings, const std::string& name, double usual, double least,
                                double most, Settings& filled) {
  std::vector<double> numbers;
  for (const std::string& part : split(setting(settings, name).value_or(fmt::format("{}", usual)), ','))
    numbers.push_back(number_setting({{name, part}}, name, least, most).value_or(usual));
  if (numbers.size() > 2) fail(Fault::usage, "--{} is '{}'; use one number, or two", name, settings.at(name));
  filled[name] = numbers.front() == numbers.back() ? fmt::format("{}", numbers.front())
                                                   : fmt::format("{},{}", numbers.front(), numbers.back());
  return {numbers.front(), numbers.back()};
}

ConvergenceTest read_test(const Settings& settings, Settings& filled) {
  ConvergenceTest test{static_cast<int>(choice_setting(settings, "test", test_names)), {}, {1, 1}, {1, 1}};
  const std::string name = filled["test"] = test_names[test.kind];
  const std::string with_test = fmt::format("with the {} test", name);
  test.epsilons = read_pair(settings, "epsilon", 0.1, 1e-12, 1e12, filled);
  if (name == "maximum" || name == "alternative" || name == "difference") {
    test.weights = read_pair(settings, "weights", 1, name == "maximum" ? 0 : -1e6, 1e6, filled);
  } else {
    refuse_settings(settings, {"weights"}, with_test);
  }
  if (name == "fractional") {
    test.powers = read_pair(settings, "power", 0.5, 0.01, 1, filled);
  } else if (name == "difference") {
    test.powers = read_pair(settings, "power", 1, 0.01, 30, filled);
  } else {
    refuse_settings(settings, {"power"}, with_test);
  }
  for (const auto& [option, user] : {std::pair("epsilon", "alternative"), std::pair("power", "difference")}) {
    if (name != user && setting(filled, option).value_or("").find(',') != std::string::npos)
      fail(Fault::usage, "--{} is '{}', but only the {} test takes two numbers", option, settings.at(option),
           user);
  }
  return test;
}

}  // namespace

const Options& system_options() {
  static const Options options = {
      {"f", "EXPR", "Dynamics: each step takes this from x. Repeat an option to combine several terms", false,
       true},
      {"g", "EXPR", "Each step takes this from y", false, true},
      {"iteration", "picard|mann|s|noor", "How a step uses f and g (default: picard)", false, true},
      {"alpha", "RE,IM", "The first parameter of mann, s and noor (default: 0.5)", false, true},
      {"beta", "RE,IM", "The second, of s and noor (default: 0.5)", false, true},
      {"gamma", "RE,IM", "The third, of noor (default: 0.5)", false, true},
      {"lambda", "SHARE", "A term's share; they sum to 1 (default: equal ones)", false, true},
      {"steps", "K", "The most steps of an orbit, up to 10000 (default: 50)"},
      {"test", join(test_names, "|"), "When an orbit has converged (default: standard)"},
      {"epsilon", "E", "The test's threshold; the alternative test may have two (default: 0.1)"},
      {"weights", "A,B", "Of the maximum, alternative and difference tests (default: 1)"},
      {"power", "Q,R", "Of the fractional test (default: 0.5) and the difference test (default: 1)"}};
  return options;
}

DynamicalSystem read_system(const Settings& settings) {
  DynamicalSystem system;
  system.steps = static_cast<int>(integer_setting(settings, "steps", 1, max_steps).value_or(50));
  if (settings.contains("f") != settings.contains("g"))
    fail(Fault::usage, "--{} is missing; give both --f and --g", settings.contains("f") ? "g" : "f");
  TermLists lists(settings);
  double sum = 0;
  for (std::size_t index = 0; index < lists.count(); ++index)
    sum += system.terms.emplace_back(read_term(lists, index, system.steps)).lambda;
  if (std::abs(sum - 1) > 1e-5) {
    fail(
        Fault::usage,
        "--lambda sums to {:g}; the shares of an affine combination must sum to 1, and may be written as 1/3",
        sum);
  }
  system.settings = lists.filled();
  if (lists.count() == 1) system.settings.erase("lambda");
  for (const char* name : parameter_names) {
    if (!system.settings.contains(name))
      refuse_settings(settings, {name},
                      "with --iteration " + replaced(system.settings["iteration"], "\n", " or "));
  }
  system.settings["steps"] = std::to_string(system.steps);
  system.test = read_test(settings, system.settings);
  return system;
}

}  // namespace whorl
