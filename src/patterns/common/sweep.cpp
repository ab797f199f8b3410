#include "patterns/common/sweep.hpp"

#include <cmath>
#include "base/big_integer.hpp"
#include "base/decimal.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "patterns/common/shared_options.hpp"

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

/// How far a frame is from A to B, as a count of steps and that of all steps.
std::pair<std::int64_t, std::int64_t> place_of_frame(const OptionValues& values, std::int64_t frame,
                                                     std::int64_t frames) {
  const bool returns = values.get(there_and_back_option);
  const std::int64_t step = returns ? 2 * std::min(frame, frames - frame) : frame;
  const std::int64_t steps = returns ? frames : std::max<std::int64_t>(frames - 1, 1);
  if (values.get(easing_option) == Easing::linear) return {step, steps};
  return {step * step * (3 * steps - 2 * step), steps * steps * steps};
}

std::string zoomed(const std::string& text, double share) {
  const std::size_t dots = std::min(text.find(".."), text.size());
  const double from = parse_number(trimmed(text.substr(0, dots))).value_or(0);
  const double to = parse_number(trimmed(text.substr(std::min(dots + 2, text.size())))).value_or(0);
  if (std::min(from, to) <= 0)
    fail(Fault::usage, "--zoom is '{:.60}'; use A..B with two widths in pixels, such as 1000..0.01", text);
  return fmt::format("{:.10g}", from * std::pow(to / from, share));
}

}  // namespace

OptionValues swept(OptionValues values, const Options& sweepable, std::int64_t frame, std::int64_t frames) {
  OptionValues moved;
  const auto [step, steps] = place_of_frame(values, frame, frames);
  if (const auto zoom = values.given(zoom_option)) {
    if (!has_option(sweepable, tile_px_option.name))
      values.refuse({zoom_option}, "with this pattern, which has no tiles; use --sweep");
    moved.set(tile_px_option.name, zoomed(*zoom, static_cast<double>(step) / static_cast<double>(steps)));
  }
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
      value += between(from.numbers[at], to.numbers[at], step, steps,
                       option.type.kind == AnyValueType::Kind::integer) +
               from.words[at + 1];
    }
    moved.set(option.name, value);
  }
  for (const AnyOption& option : sweep_options()) values.erase(option.name);
  return moved.over(values, sweepable);
}

}  // namespace whorl
