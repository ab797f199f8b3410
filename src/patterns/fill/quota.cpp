#include "patterns/fill/quota.hpp"

#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"

namespace whorl::fill {
namespace {

/// Advice is tried before it is given, but only this far.
constexpr std::int64_t most_trials_for_advice = 1500000;
constexpr std::int64_t most_motifs_for_advice = 20000;

/// On average. A rule that needs more is close to halting.
constexpr std::int64_t trials_of_an_eased_motif = 100;

std::string other_rules(const Context& context, const Quota& quota, std::int64_t halted,
                        const PlaceMotifs& place) {
  const AreaRule& rule = quota.rule;
  const std::int64_t first_ones = std::min({quota.count, 4 * halted + 1000, most_motifs_for_advice});
  const auto helps = [&](double c, double n) {
    // Another rule needs another count for the same share.
    const std::int64_t most = std::min(10 * most_motifs_for_advice, quota.most_count);
    const std::int64_t count = quota.share ? AreaRule(c, n).count_for(*quota.share, most) : first_ones;
    Progress silent(context);
    return count <= most && place({c, n}, count, most_trials_for_advice, silent).count == count;
  };
  std::vector<std::string> remedies;
  for (const double factor : {0.9, 0.75, 0.6, 0.4, 0.2}) {
    const double c = std::floor(100 + 100 * std::min(rule.c() - 1, 0.6) * factor) / 100;
    if (c <= 1 || !helps(c, rule.n())) continue;
    remedies.push_back(fmt::format("--c {}", c));
    break;
  }
  // A larger N evens out the first motifs, and does little for late ones.
  for (const double factor : {2, 5, 20, 100}) {
    const double n = std::ceil(rule.n() * factor);
    if (rule.c() > 1.6 || static_cast<double>(halted) > 10 * n || !helps(rule.c(), n)) continue;
    remedies.push_back(fmt::format("--n {}", n));
    break;
  }
  if (!quota.share)
    return remedies.empty() ? "lower --c towards 1 and raise --n"
                            : fmt::format("with {} the first {} fit", join(remedies, " or "), first_ones);
  return remedies.empty()
             ? "lower both --share and --c"
             : fmt::format("with {} the share {} is reached", join(remedies, " or "), *quota.share);
}

std::string earlier_stop(const Quota& quota, std::int64_t halted) {
  if (!quota.share) return halted >= 100 ? fmt::format(", or stop at --count {}", halted) : "";
  const double reached = std::floor(quota.rule.filled_by(halted) * 1000) / 1000;
  return reached > 0 ? fmt::format(", or stop at --share {}", reached) : "";
}

/// With ever lower exponents, until one places all.
std::optional<std::pair<AreaRule, Placed>> eased_fill(const Context& context, const Quota& quota,
                                                      const PlaceMotifs& place) {
  for (const double share : {0.7, 0.5, 0.35, 0.2, 0.1, 0.03}) {
    const AreaRule rule{std::round(1000 + 1000 * (quota.rule.c() - 1) * share) / 1000, quota.rule.n()};
    Progress progress(context, "place", static_cast<double>(quota.count), "motifs");
    Placed placed = place(rule, quota.count, trials_of_an_eased_motif * quota.count + 10000, progress);
    if (placed.count < quota.count) continue;
    context.note(fmt::format("these motifs find no room with the exponent {}, so the fill takes --c {}",
                             quota.rule.c(), rule.c()));
    return std::pair(rule, std::move(placed));
  }
  return std::nullopt;
}

}  // namespace

Quota read_quota(OptionReader& options, double usual_c,
                 const std::function<bool(const AreaRule&)>& first_fits, std::int64_t usual_count,
                 std::int64_t most_count) {
  const double c = options.get(exponent_option, usual_c);
  double n = 2;
  while (n < 1e5 && !first_fits({c, n})) n = std::ceil(n * 1.3);
  Quota quota{{c, options.get(rule_offset_option, n)}, 0, most_count, options.find(share_option)};
  if (!quota.share) {
    quota.count = options.get(count_option.between(1, most_count), usual_count);
    // By value, as a saved job names them.
    quota.is_usual = c == usual_c && quota.rule.n() == n;
    return quota;
  }
  options.refuse({count_option}, "with --share");
  quota.count = quota.rule.count_for(*quota.share, most_count);
  if (quota.count > most_count) {
    fail(Fault::usage, "--share {} takes more than {} motifs, which fill {:.3f}; lower it, or raise --c",
         *quota.share, most_count, quota.rule.filled_by(most_count));
  }
  options.settle(count_option, std::to_string(quota.count));
  return quota;
}

std::int64_t read_shown(OptionReader& options, const Quota& quota, std::optional<double> time) {
  constexpr std::int64_t all = std::numeric_limits<std::int64_t>::max();
  if (!time || *time > 1 - 1e-9) return options.find(shown_option).value_or(all);
  const double n = quota.rule.n();
  return options.get(
      shown_option,
      std::llround(std::ceil(n * std::expm1(*time * std::log1p(static_cast<double>(quota.count) / n)))));
}

std::shared_ptr<Groundwork> placing_work(const Quota& quota, const std::string& key,
                                         const PlaceMotifs& place) {
  const auto make = [=](const Context& context) {
    Progress progress(context, "place", static_cast<double>(quota.count), "motifs");
    AreaRule rule = quota.rule;
    Placed placed = place(rule, quota.count, std::numeric_limits<std::int64_t>::max(), progress);
    // A lower exponent would fill less than the motifs so far do.
    const bool may_end = quota.may_end_early && placed.count >= 10;
    if (placed.count < quota.count && quota.is_usual && !may_end) {
      if (auto eased = eased_fill(context, quota, place)) std::tie(rule, placed) = std::move(*eased);
    }
    const auto& [count, table] = placed;
    if (count < quota.count && quota.may_end_early && count > 0) {
      context.note(fmt::format("--gap leaves room for only {} of {} motifs", count, quota.count));
    } else if (count < quota.count) {
      fail(Fault::usage, "the fill halted at motif {} of {}, which finds no place with {:.1f}% filled; {}{}",
           count, quota.count, 100 * quota.rule.filled_by(count), other_rules(context, quota, count, place),
           earlier_stop(quota, count));
    }
    context.note(fmt::format("{} motifs fill {:.1f}% of the region", count, 100 * rule.filled_by(count)));
    return Bytes(table.begin(), table.end());
  };
  return std::make_shared<Groundwork>(
      "placements.csv", fmt::format("{} {} {} {}", quota.rule.c(), quota.rule.n(), quota.count, key), make);
}

}  // namespace whorl::fill
