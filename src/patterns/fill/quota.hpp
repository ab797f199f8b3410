#pragma once

#include <functional>

#include "base/context.hpp"
#include "job/groundwork.hpp"
#include "job/option_reader.hpp"
#include "patterns/fill/area_rule.hpp"

namespace whorl::fill {

inline const Option exponent_option{"c",
                                    number_value("C", 1.001, 3),
                                    "The area rule's exponent; higher fills faster",
                                    {.usually = "1.3 or less"}};
inline const Option rule_offset_option{"n",
                                       number_value("N", 0.01, 1e6),
                                       "Its offset; higher makes the first motifs smaller",
                                       {.usually = "2 or more"}};
inline const Option count_option{
    "count", integer_value("N", 1, 2000000), "How many motifs to place", {.usually = "5000"}};
inline const Option share_option{"share",
                                 number_value("S", 0.001, 0.9999),
                                 "The share of the region to fill, in place of a count",
                                 {.stands_for = count_option.name}};
inline const Option shown_option{"shown", integer_value("N", 0, 1 << 30),
                                 "Draw only the first motifs that were placed"};

/// How large the motifs of a fill are, and how many.
struct Quota {
  AreaRule rule;
  std::int64_t count = 0;
  std::int64_t most_count = 0;
  /// If the count was worked out from it.
  std::optional<double> share{};
  /// Whether the rule is the one that Whorl chooses, and so may be eased if it halts.
  bool is_usual = false;
  /// Whether the count is only an upper limit.
  bool may_end_early = false;
};

/// `first_fits` tells whether the first motifs of a rule have room enough.
Quota read_quota(OptionReader& options, double usual_c,
                 const std::function<bool(const AreaRule&)>& first_fits, std::int64_t usual_count,
                 std::int64_t most_count);

/// How many motifs to draw. At a time from 0 to 1, those up to that smallness.
std::int64_t read_shown(OptionReader& options, const Quota& quota, std::optional<double> time);

/// A fill as far as it got, and its table.
struct Placed {
  std::int64_t count = 0;
  std::string table;
};

/// It stops where a motif finds no place, or all together have taken `most_trials`.
using PlaceMotifs =
    std::function<Placed(const AreaRule&, std::int64_t count, std::int64_t most_trials, Progress&)>;

/// Places all motifs. If a rule that the user chose halts, the error says where, and what gets further. `key`
/// spells out all that `place` depends on, beyond the quota.
std::shared_ptr<Groundwork> placing_work(const Quota& quota, const std::string& key,
                                         const PlaceMotifs& place);

}  // namespace whorl::fill
