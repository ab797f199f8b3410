#include "patterns/common/sweep.hpp"

#include "base/big_integer.hpp"
#include "base/decimal.hpp"
#include "base/error.hpp"
#include "base/text.hpp"

namespace whorl {
namespace {

/// A value such as "3,-4" or "6cm": numbers, and the text before, between and after them.
struct Numbered {
  std::vector<Decimal> numbers;
  std::vector<std::string> words{""};
};

Numbered numbered(std::string_view text) {
  Numbered value;
  while (!text.empty()) {
    std::size_t length = std::min(text.find_first_not_of("0123456789.+-eE"), text.size());
    while (length > 0 && !Decimal::parse(text.substr(0, length))) --length;
    if (length > 0) {
      value.numbers.push_back(Decimal::parse(text.substr(0, length)).value());
      value.words.emplace_back();
    } else {
      value.words.back() += text.front();
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return value;
}

/// Exact decimals, since a centre may have more digits than a double.
std::string between(const Decimal& from, const Decimal& to, std::int64_t step, std::int64_t steps,
                    bool is_whole) {
  const long finest = std::min({from.exponent(), to.exponent(), 0L});
  const long exponent = is_whole ? finest : finest - 9;
  const auto scaled = [&](const Decimal& number) {
    return parse_big_integer("0" + number.digits()).value() * big_power(10, number.exponent() - exponent) *
           (number.is_negative() ? -1 : 1);
  };
  const BigInteger sum = scaled(from) * (steps - step) + scaled(to) * step;
  const BigInteger rounded = (2 * sum + (sum < 0 ? -steps : steps)) / (2 * steps);
  return Decimal::parse(fmt::format("{}e{}", rounded.str(), exponent)).value().text();
}

}  // namespace

OptionValues swept(OptionValues values, const Options& sweepable, std::int64_t frame, std::int64_t frames) {
  OptionValues moved;
  for (const std::string& item : values.items(sweep_option)) {
    const std::size_t equals = item.find('=');
    const std::size_t dots = item.find("..", equals);
    if (dots == std::string::npos || item.size() > 400)
      fail(Fault::usage, "--sweep is '{:.60}'; use NAME=A..B, such as tile-px=40..400", item);
    const std::string name = replaced(trimmed(item.substr(0, equals)), "_", "-");
    const AnyOption& option =
        find_option(sweepable, name.starts_with("--") ? name.substr(2) : name, "--sweep: ");
    const Numbered from = numbered(trimmed(item.substr(equals + 1, dots - equals - 1)));
    const Numbered to = numbered(trimmed(item.substr(dots + 2)));
    const auto is_wild = [](const Decimal& number) { return std::abs(number.exponent()) > 400; };
    if (option.is_flag() || option.is_path() || !option.type.choices.empty())
      fail(Fault::usage, "--sweep names --{}, which is no number", option.name);
    if (from.numbers.empty() || from.words != to.words || std::ranges::any_of(from.numbers, is_wild) ||
        std::ranges::any_of(to.numbers, is_wild))
      fail(Fault::usage, "--sweep is '{:.60}'; its ends may differ only in their numbers", item);
    std::string value = from.words.front();
    for (std::size_t at = 0; at < from.numbers.size(); ++at) {
      value += between(from.numbers[at], to.numbers[at], frame, std::max<std::int64_t>(frames - 1, 1),
                       option.type.kind == AnyValueType::Kind::integer) +
               from.words[at + 1];
    }
    moved.set(option.name, value);
  }
  values.erase(sweep_option.name);
  return moved.over(values, sweepable);
}

}  // namespace whorl
