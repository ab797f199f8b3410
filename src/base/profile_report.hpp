#pragma once

#include <string>
#include <vector>

#include "base/profile.hpp"

namespace whorl {

/// For its way to another rank.
std::string encoded_profile(const Profile& profile);
Profile decoded_profile(const std::string& text);

/// The ranks' time by stage and by kernel, added up, then the tallies and the notes. With several ranks, a
/// line for each follows, and how evenly they have worked.
std::string profile_report(const std::vector<Profile>& ranks);

}  // namespace whorl
