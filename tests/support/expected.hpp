#pragma once

#include <nlohmann/json.hpp>

#include "tests/support/workspace.hpp"

namespace whorl {

/// A list of known values from tests/data/expected.json.
inline nlohmann::json expected(const char* key) {
  nlohmann::json list = nlohmann::json::parse(text_in(data_path("expected.json"))).at(key);
  EXPECT_FALSE(list.empty());
  return list;
}

}  // namespace whorl
