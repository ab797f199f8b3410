#pragma once

#include <fmt/core.h>

#include <utility>

#include "whorl/error.hpp"

namespace whorl {

template <typename... Args>
[[noreturn]] void fail(Fault fault, fmt::format_string<Args...> format, Args&&... args) {
  throw Error(fault, fmt::format(format, std::forward<Args>(args)...));
}

/// The exception in flight as an Error, whatever its type. Call it inside a catch block.
Error current_error();

}  // namespace whorl
