#include "patterns/common/motif/spread.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"
#include "job/lengths.hpp"

namespace whorl {

Spread::Spread(const std::string& text, std::string_view option, double least, double most) {
  const std::string plain = replaced(plain_spelling(text), "..", ":");
  const std::size_t mark = plain.find_first_of(":~");
  const char separator = mark == std::string::npos ? ',' : plain[mark];
  std::vector<double> numbers;
  std::vector<std::string> spelled;
  bool is_sound = true;
  for (const std::string& part : split(plain, separator)) {
    const double number = numbers.emplace_back(parse_number(part).value_or(most + 1));
    is_sound &= number <= most && number >= (separator == '~' && numbers.size() == 2 ? 0 : least);
    spelled.push_back(fmt::format("{}", number));
  }
  if (!is_sound || (separator != ',' && numbers.size() != 2)) {
    fail(Fault::usage,
         "--{} is '{}'; use a number from {} to {}, a list A,B,C, a range A..B, or MEAN~DEVIATION", option,
         text, least, most);
  }
  text_ = join(spelled, separator == ':' ? ".." : std::string(1, separator));
  least_ = *std::min_element(numbers.begin(), numbers.end());
  most_ = *std::max_element(numbers.begin(), numbers.end());
  if (separator == ',') listed_ = numbers;
  if (separator != '~') return;
  mean_ = numbers[0];
  deviation_ = numbers[1];
  least_ = std::max(mean_ - 4 * deviation_, least);
  most_ = std::min(mean_ + 4 * deviation_, most);
}

Spread read_spread(OptionReader& options, const Option<std::string>& option) {
  Spread spread(options.get(option), option.name, static_cast<double>(option.type.least),
                static_cast<double>(option.type.most));
  options.settle(option, spread.text());
  return spread;
}

double Spread::pick(std::int64_t turn, Random& random) const {
  if (!listed_.empty()) return listed_[listed_.size() == 1 ? 0 : turn % std::ssize(listed_)];
  if (deviation_ == 0) return least_ + (most_ - least_) * random.unit();
  // Close to a normal distribution, and the same with every mathematics library.
  double sum = -6;
  for (int term = 0; term < 12; ++term) sum += random.unit();
  return std::clamp(mean_ + deviation_ * sum, least_, most_);
}

}  // namespace whorl
