#pragma once

#include <string>
#include <vector>

#include "base/random.hpp"
#include "job/option_reader.hpp"
#include "job/option_values.hpp"

namespace whorl {

/// A number that may differ from motif to motif: "0.8", a list "0,60,120", a uniform range "0.5..1", or a
/// mean and a standard deviation "0.8~0.05".
class Spread {
 public:
  /// All values lie from `least` to `most`. Errors name `option`.
  Spread(const std::string& text, std::string_view option, double least, double most);

  /// The one spelling that equal spreads share.
  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] double least() const { return least_; }
  [[nodiscard]] double most() const { return most_; }
  /// Empty unless it is a number or a list.
  [[nodiscard]] const std::vector<double>& listed() const { return listed_; }

  /// From 0 for the largest value to 1 for the smallest.
  [[nodiscard]] double smallness_of(double value) const { return (most_ - value) / (most_ - least_ + 1e-9); }

  /// A list's values come in `turn`.
  [[nodiscard]] double pick(std::int64_t turn, Random& random) const;

 private:
  std::string text_;
  std::vector<double> listed_;
  double least_ = 0;
  double most_ = 0;
  double mean_ = 0;
  double deviation_ = 0;
};

/// A spread's option is text, and declares the range of its values.

Spread read_spread(OptionReader& options, const Option<std::string>& option);

}  // namespace whorl
