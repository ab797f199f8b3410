#include "patterns/rotation/statistics/histogram.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <utility>

namespace whorl::rotation {
namespace {

constexpr std::size_t most_single_depths = 1 << 20;

Bar group_of(std::uint64_t depth) {
  const int spare_bits = std::max(static_cast<int>(std::bit_width(depth)) - 3, 0);
  const std::uint64_t spare = (std::uint64_t{1} << spare_bits) - 1;
  return {depth & ~spare, depth | spare, 0};
}

}  // namespace

bool Histogram::is_grouped() const {
  return std::any_of(bars.begin(), bars.end(), [](const Bar& bar) { return bar.first != bar.last; });
}

Uint128 Histogram::total() const {
  Uint128 sum = 0;
  for (const Bar& bar : bars) sum += bar.count;
  return sum;
}

double standard_error(Uint128 count, Uint128 total, std::int64_t samples) {
  const double share = static_cast<double>(count) / static_cast<double>(total);
  return static_cast<double>(total) * std::sqrt(share * (1 - share) / static_cast<double>(samples));
}

Histogram grouped(const Histogram& histogram) {
  Histogram result{{}, histogram.samples};
  for (const Bar& bar : histogram.bars) {
    if (result.bars.empty() || bar.first > result.bars.back().last)
      result.bars.push_back(group_of(bar.first));
    result.bars.back().count += bar.count;
  }
  return result;
}

void DepthTally::add(std::uint64_t depth, Uint128 count) {
  count_in(depth, count);
  total_ += count;
  maximum_ = std::max(maximum_, depth);
  const long double weighted = static_cast<long double>(depth) * static_cast<long double>(count);
  sum_ += weighted;
  squares_ += weighted * static_cast<long double>(depth);
}

void DepthTally::add(const DepthTally& other) {
  if (other.groups_) start_grouping();
  for (const auto& [depth, count] : other.counts_) count_in(depth, count);
  total_ += other.total_;
  maximum_ = std::max(maximum_, other.maximum_);
  sum_ += other.sum_;
  squares_ += other.squares_;
}

void DepthTally::count_in(std::uint64_t depth, Uint128 count) {
  counts_[groups_ ? group_of(depth).first : depth] += count;
  if (counts_.size() > most_single_depths) start_grouping();
}

void DepthTally::start_grouping() {
  groups_ = true;
  for (const auto& [depth, count] : std::exchange(counts_, {})) counts_[group_of(depth).first] += count;
}

std::string DepthTally::packed() const {
  std::string bytes;
  const auto put = [&](const auto&... values) {
    (bytes.append(reinterpret_cast<const char*>(&values), sizeof values), ...);
  };
  put(groups_, total_, maximum_, sum_, squares_);
  for (const auto& [depth, count] : counts_) put(depth, count);
  return bytes;
}

DepthTally DepthTally::unpacked(std::string_view bytes) {
  const auto take = [&](auto&... values) {
    ((std::memcpy(&values, bytes.data(), sizeof values), bytes.remove_prefix(sizeof values)), ...);
  };
  DepthTally tally;
  take(tally.groups_, tally.total_, tally.maximum_, tally.sum_, tally.squares_);
  for (std::uint64_t depth = 0; !bytes.empty();) {
    take(depth);
    take(tally.counts_[depth]);
  }
  return tally;
}

Histogram DepthTally::histogram() const {
  Histogram result;
  for (const auto& [depth, count] : counts_)
    result.bars.push_back({depth, groups_ ? group_of(depth).last : depth, count});
  std::sort(result.bars.begin(), result.bars.end(),
            [](const Bar& a, const Bar& b) { return a.first < b.first; });
  return result;
}

DepthSummary DepthTally::summary() const {
  return summary_of(total_, maximum_, sum_, squares_);
}

DepthTally merged(std::vector<DepthTally> tallies) {
  for (std::size_t index = 1; index < tallies.size(); ++index) tallies[0].add(tallies[index]);
  return std::move(tallies[0]);
}

DepthSummary summary_of(Uint128 count, std::uint64_t maximum, long double sum, long double squares) {
  if (count == 0) return {};
  const long double mean = sum / static_cast<long double>(count);
  const long double variance = (squares - sum * mean) / static_cast<long double>(count);
  return {count, maximum, static_cast<double>(mean), std::max(static_cast<double>(variance), 0.0)};
}

}  // namespace whorl::rotation
