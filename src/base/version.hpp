#pragma once

#include <string_view>

namespace whorl {

constexpr std::string_view program_version = WHORL_VERSION;

}  // namespace whorl
