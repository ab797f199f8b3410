#pragma once

#include <string>

namespace whorl {

/// Such as "0.3.0".
std::string program_version();
/// Such as "70ca6a2", or empty if the source came without its history.
std::string program_commit();
/// Both, as "0.3.0+70ca6a2". Stores and job files record it.
std::string build_name();

/// The last release whose job files do not say what wrote them.
constexpr const char* unrecorded_release = "0.1.0";

/// Of two versions or names of builds. Commits do not count.
bool is_earlier_release(const std::string& name, const std::string& other);

}  // namespace whorl
