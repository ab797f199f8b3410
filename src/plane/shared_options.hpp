#pragma once

#include "device/plan.hpp"
#include "image/palette.hpp"
#include "image/picture.hpp"

// Options that several families have, each with one meaning.

namespace whorl {

Option seed_option();
std::int64_t seed_of(const Settings& settings);

Option palette_option();
Palette palette_of(const Settings& settings);

Option photo_option();

/// The pictures that an option names. The plan gets their files and their warnings.
std::vector<std::shared_ptr<const Picture>> take_pictures(const Settings& settings, const std::string& option,
                                                          const GivenInputs& given, Plan& plan);

}  // namespace whorl
