#pragma once

#include <cstdint>
#include <ctime>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace whorl {

std::string lower_case(std::string_view text);
std::string_view trimmed(std::string_view text);
std::string replaced(std::string_view text, std::string_view part, std::string_view replacement);

/// The trimmed parts between separators, empty ones included.
std::vector<std::string> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& parts, std::string_view separator);

/// The whole text as a decimal integer, or nothing.
std::optional<std::int64_t> parse_integer(std::string_view text);
/// A finite number, with a point or a comma before its decimals.
std::optional<double> parse_number(std::string_view text);

/// The candidate that is the fewest edits away from `word`.
std::string nearest_word(std::string_view word, const std::vector<std::string>& candidates);

/// "1.25 G" for 1.25e9: a unit can follow directly.
std::string format_amount(double amount);
std::string format_bytes(std::uint64_t bytes);
std::string format_duration(double seconds);
/// Local time, as "2026-03-01 14:05:09".
std::string format_time(std::time_t time);

/// Fit for a URL, and for any markup: all but letters, digits and "-._~" become %XX.
std::string percent_encoded(std::string_view text);
std::string percent_decoded(std::string_view text);

/// One word of a POSIX shell command.
std::string shell_quoted(std::string_view word);

}  // namespace whorl
