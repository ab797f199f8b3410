#include "base/version.hpp"

#include <cstring>

namespace whorl {

std::string program_version() {
  // Kept whole in the program, where `strings` can find it.
  static const char* const volatile text = WHORL_VERSION;
  return text;
}

std::string build_name() {
  return program_version() + (program_commit().empty() ? "" : "+" + program_commit());
}

bool is_earlier_release(const std::string& name, const std::string& other) {
  return ::strverscmp(name.substr(0, name.find('+')).c_str(), other.substr(0, other.find('+')).c_str()) < 0;
}

}  // namespace whorl
