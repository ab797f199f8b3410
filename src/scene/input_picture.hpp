#pragma once

#include "codec/decode_picture.hpp"
#include "job/job.hpp"

namespace whorl {

/// A picture that a job reads, with the file that a store keeps of it.
struct InputPicture : DecodedPicture {
  JobInput file;
};

/// The pictures that an option names.
std::vector<InputPicture> load_pictures(const Settings& settings, const std::string& option,
                                        const GivenInputs& given);

/// The user's prototile, or the method's built-in one.
InputPicture load_prototile(const Settings& settings, const GivenInputs& given = {});

/// Mirrors, turns and slides a picture as the settings ask, in that order, and sets its alpha.
Picture placed(Picture picture, const Settings& settings);

/// Those of them that do anything, each in one spelling.
Settings placement_settings(const Settings& settings);

}  // namespace whorl
