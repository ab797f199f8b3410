#pragma once

#include "codec/read/decode_picture.hpp"
#include "job/option_reader.hpp"
#include "patterns/common/plan.hpp"

// The painters mix three numbers and alpha, whatever they mean. These give them other numbers than sRGB's.

namespace whorl::rotation {

enum class WorkingSpace { srgb, source };
inline const Option colour_space_option{
    "color-space",
    choice_value<WorkingSpace>({{"srgb", WorkingSpace::srgb}, {"source", WorkingSpace::source}}),
    "source keeps the picture's profile or inks",
    {.omits_default = true, .control = Control::hidden}};

/// Plans a pattern of a picture that is not yet adjusted, on a canvas.
using PicturePlanner = std::function<Plan(OptionReader&, Picture, const Canvas&)>;

/// Plans in the space that the picture was read into, and in linear light if that is asked for. Four inks are
/// painted as two images: cyan, magenta and yellow, and black.
Plan plan_in_working_space(OptionReader& options, DecodedPicture input, const PicturePlanner& plan_with);

}  // namespace whorl::rotation
