#pragma once

#include <vector>

#include "patterns/common/family.hpp"

namespace whorl {

// The way from the rest of Whorl to the pattern families.

/// Those of family_list.inc.
const std::vector<Family>& families();
const Family& family_of(const OptionValues& values);

const Option<std::string>& pattern_option();

// Each of these joins the options of all families.

/// The options that decide an image's pixels.
const Options& pattern_options();
/// --frames, and what moves.
const Options& motion_options();
const Options& export_options();

/// Of `all`, those that are not other families' alone, in this family's own words.
Options options_for(const Family& family, const Options& all);

}  // namespace whorl
