#pragma once

#include <nlohmann/json.hpp>

#include "whorl/analysis.hpp"

namespace whorl::rotation {

/// The fields that name the run, and those of the findings that have a value. JSON, CSV and Python all take
/// these.
nlohmann::ordered_json fields_of(const CensusRun& run, const Findings& findings);

}  // namespace whorl::rotation
