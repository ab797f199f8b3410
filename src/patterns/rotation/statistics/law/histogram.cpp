#include "patterns/rotation/statistics/law/histogram.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <utility>

namespace whorl::rotation {
namespace {

constexpr std::size_t most_single_depths = 1 << 20;

}  // namespace

Bar group_of(std::uint64_t depth) {
  const int spare_bits = std::max(static_cast<int>(std::bit_width(depth)) - 3, 0);
  const std::uint64_t spare = (std::uint64_t{1} << spare_bits) - 1;
  return {depth & ~spare, depth | spare, 0};
}

void LayerSums::add(std::uint64_t depth, Uint128 count) {
  const auto add_powers = [&](auto& sums, long double value) {
    auto term = static_cast<long double>(count);
    for (long double& sum : sums) sum += std::exchange(term, term * value);
  };
  add_powers(depths, static_cast<long double>(depth));
  add_powers(logs, std::log(static_cast<double>(depth + 1)));
}

void LayerSums::add(const LayerSums& other) {
  std::ranges::transform(depths, other.depths, depths.begin(), std::plus());
  std::ranges::transform(logs, other.logs, logs.begin(), std::plus());
}

bool Histogram::is_grouped() const {
  return std::any_of(bars.begin(), bars.end(), [](const Bar& bar) { return bar.first != bar.last; });
}

Uint128 Histogram::total() const {
  Uint128 sum = 0;
  for (const Bar& bar : bars) sum += bar.count;
  return sum;
}

Histogram estimated(Histogram sampled, Uint128 total) {
  const Uint128 samples = sampled.total();
  sampled.samples = static_cast<std::int64_t>(samples);
  // Rounding the running sum makes the counts add up.
  Uint128 seen = 0;
  Uint128 given = 0;
  for (Bar& bar : sampled.bars) {
    const double share = static_cast<double>(bar.count) / static_cast<double>(samples);
    sampled.errors.push_back(static_cast<double>(total) *
                             std::sqrt(share * (1 - share) / static_cast<double>(samples)));
    seen += bar.count;
    bar.count = total / samples * seen + total % samples * seen / samples - given;
    given += bar.count;
  }
  return sampled;
}

Histogram grouped(const Histogram& histogram) {
  if (histogram.basis() != Basis::counted) return histogram;
  Histogram result{.bars = {}, .sums = histogram.sums};
  for (const Bar& bar : histogram.bars) {
    if (result.bars.empty() || bar.first > result.bars.back().last)
      result.bars.push_back(group_of(bar.first));
    result.bars.back().count += bar.count;
  }
  return result;
}

void DepthTally::add(std::uint64_t depth, Uint128 count) {
  total_ += count;
  maximum_ = std::max(maximum_, depth);
  counts_[groups_ ? group_of(depth).first : depth] += count;
  if (groups_) sums_.add(depth, count);
  if (counts_.size() > most_single_depths) start_grouping();
}

void DepthTally::add(const DepthTally& other) {
  if (!other.groups_) {
    for (const auto& [depth, count] : other.counts_) add(depth, count);
    return;
  }
  start_grouping();
  for (const auto& [depth, count] : other.counts_) counts_[depth] += count;
  total_ += other.total_;
  maximum_ = std::max(maximum_, other.maximum_);
  sums_.add(other.sums_);
}

void DepthTally::start_grouping() {
  sums_ = sums();
  groups_ = true;
  for (const auto& [depth, count] : std::exchange(counts_, {})) counts_[group_of(depth).first] += count;
}

std::string DepthTally::packed() const {
  std::string bytes;
  const auto put = [&](const auto&... values) {
    (bytes.append(reinterpret_cast<const char*>(&values), sizeof values), ...);
  };
  put(groups_, total_, maximum_, sums_);
  for (const auto& [depth, count] : counts_) put(depth, count);
  return bytes;
}

DepthTally DepthTally::unpacked(std::string_view bytes) {
  const auto take = [&](auto&... values) {
    ((std::memcpy(&values, bytes.data(), sizeof values), bytes.remove_prefix(sizeof values)), ...);
  };
  DepthTally tally;
  take(tally.groups_, tally.total_, tally.maximum_, tally.sums_);
  for (std::uint64_t depth = 0; !bytes.empty();) {
    take(depth);
    take(tally.counts_[depth]);
  }
  return tally;
}

std::vector<Bar> DepthTally::bars() const {
  std::vector<Bar> all;
  all.reserve(counts_.size());
  for (const auto& [depth, count] : counts_)
    all.push_back({depth, groups_ ? group_of(depth).last : depth, count});
  std::ranges::sort(all, {}, &Bar::first);
  return all;
}

LayerSums DepthTally::sums() const {
  if (groups_) return sums_;
  LayerSums all;
  for (const Bar& bar : bars()) all.add(bar.first, bar.count);
  return all;
}

Histogram DepthTally::histogram() const {
  return {.bars = bars(), .sums = sums()};
}

DepthSummary DepthTally::summary() const {
  const LayerSums all = sums();
  return summary_of(total_, maximum_, all.depths[1], all.depths[2]);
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
