#pragma once

#include "job/option_values.hpp"
#include "job/output.hpp"

namespace whorl {

inline const Option sweep_option{"sweep",
                                 text_value("NAME=A..B"),
                                 "Take an option from A in the first frame to B in the last",
                                 {.role = Role::motion, .is_list = true}};

inline const Option zoom_option{"zoom",
                                text_value("A..B"),
                                "Take a tile's width from A to B pixels at a constant rate",
                                {.role = Role::motion}};
enum class Easing { linear, smooth };
inline const Option easing_option{
    "easing",
    choice_value<Easing>({{"linear", Easing::linear}, {"smooth", Easing::smooth}}),
    "With smooth, sweeps and zooms start and end slowly",
    {.role = Role::motion}};
inline const Option there_and_back_option{"there-and-back",
                                          flag_value(),
                                          "Take sweeps and zooms to their end and back, for a loop",
                                          {.role = Role::motion}};

inline Options sweep_options() {
  return {sweep_option, zoom_option, easing_option, there_and_back_option};
}

/// The settings of one frame, with a value in place of each sweep. `sweepable` are the options that may be
/// named.
OptionValues swept(OptionValues values, const Options& sweepable, std::int64_t frame, std::int64_t frames);

}  // namespace whorl
