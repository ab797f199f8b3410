#include "base/version.hpp"

namespace whorl {

std::string program_version() {
  // Kept whole in the program, where `strings` can find it.
  static const char* const volatile text = WHORL_VERSION;
  return text;
}

}  // namespace whorl
