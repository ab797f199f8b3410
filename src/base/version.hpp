#pragma once

#include <string>

namespace whorl {

std::string program_version();

}  // namespace whorl
