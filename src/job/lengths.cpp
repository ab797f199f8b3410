#include "job/lengths.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "base/error.hpp"
#include "base/text.hpp"

namespace whorl {
namespace {

/// A kilometre.
constexpr double longest_length = 1e6;

struct Measure {
  std::string number;
  /// In millimetres, or 0 if there is none.
  double unit = 0;
};

Measure split_unit(const std::string& plain) {
  using Unit = std::pair<std::string_view, double>;
  constexpr std::array units = {Unit{"mm", 1},
                                Unit{"cm", 10},
                                Unit{"m", 1000},
                                Unit{"in", mm_per_inch},
                                Unit{"inch", mm_per_inch},
                                Unit{"inches", mm_per_inch},
                                Unit{"\"", mm_per_inch},
                                Unit{"ft", 12 * mm_per_inch}};
  for (const auto& [name, mm] : units) {
    if (plain.ends_with(name)) return {plain.substr(0, plain.size() - name.size()), mm};
  }
  return {plain, 0};
}

std::optional<double> millimetres(const Measure& measure, const std::string& text, std::string_view option) {
  const std::string& digits = measure.number;
  const std::size_t comma = digits.find(',');
  // Nobody prints kilometres, so with metres the comma is a decimal one.
  if (comma != std::string::npos && digits.size() - comma == 4 && digits[0] != '0' && measure.unit < 1000) {
    fail(Fault::usage,
         "--{} is '{}', whose comma could mark thousands or decimals; leave it out, or use a point", option,
         text);
  }
  const auto number = parse_number(digits);
  if (!number || *number < 0 || (measure.unit == 0 && *number != 0) ||
      *number * measure.unit > longest_length)
    return std::nullopt;
  // To a nanometre, so that each length has one spelling.
  return std::round(*number * measure.unit * 1e6) / 1e6;
}

std::optional<PaperSize> named_paper(std::string name) {
  static const std::map<std::string, PaperSize> papers = {
      {"a0", {841, 1189}},       {"a1", {594, 841}},         {"a2", {420, 594}}, {"a3", {297, 420}},
      {"a4", {210, 297}},        {"a5", {148, 210}},         {"a6", {105, 148}}, {"letter", {215.9, 279.4}},
      {"legal", {215.9, 355.6}}, {"tabloid", {279.4, 431.8}}};
  std::erase_if(name, [](char c) { return c == '-' || c == ','; });
  for (const auto& [paper, size] : papers) {
    if (name == paper || name == paper + "portrait") return size;
    if (name == paper + "landscape") return PaperSize{size.height, size.width};
  }
  return std::nullopt;
}

std::pair<double, const char*> unit_for(double mm) {
  return mm >= 2000 ? std::pair(1000.0, "m") : mm >= 10 ? std::pair(10.0, "cm") : std::pair(1.0, "mm");
}

}  // namespace

std::string plain_spelling(std::string_view text) {
  std::string plain = replaced(lower_case(text), "\u00d7", "x");
  for (const char* space : {" ", "\t", "\u00a0", "\u2009", "\u202f"}) plain = replaced(plain, space, "");
  return plain;
}

double parse_length(const std::string& text, std::string_view option) {
  const auto length = millimetres(split_unit(plain_spelling(text)), text, option);
  if (!length) fail(Fault::usage, "--{} is '{}'; use a length in mm, cm, m or in, such as 5mm", option, text);
  return *length;
}

std::optional<PaperSize> parse_paper_size(const std::string& text, std::string_view option) {
  const std::string plain = plain_spelling(text);
  if (const auto named = named_paper(plain)) return named;
  const std::vector<std::string> sides = split(plain, 'x');
  Measure first = split_unit(sides.front());
  Measure second = split_unit(sides.back());
  if (first.unit == 0 && second.unit == 0) return std::nullopt;
  if (first.unit == 0) first.unit = second.unit;
  if (second.unit == 0) second.unit = first.unit;
  const PaperSize size{millimetres(first, text, option).value_or(0),
                       millimetres(second, text, option).value_or(0)};
  if (sides.size() != 2 || std::min(size.width, size.height) <= 0) {
    fail(Fault::usage, "--{} is '{}'; use WIDTHxHEIGHT with a unit, such as 100x70cm, or a name such as A3",
         option, text);
  }
  return size;
}

std::string format_length(double mm) {
  const auto [unit, name] = unit_for(mm);
  return fmt::format("{:.4g} {}", mm / unit, name);
}

std::string format_paper_size(PaperSize size) {
  const auto [unit, name] = unit_for(std::max(size.width, size.height));
  return fmt::format("{:.4g} x {:.4g} {}", size.width / unit, size.height / unit, name);
}

}  // namespace whorl
