#pragma once

#include <string>

#include "image/picture.hpp"
#include "image/region.hpp"
#include "job/option_reader.hpp"
#include "patterns/common/motif/figure.hpp"

namespace whorl::fill {

enum class Traced { alpha, darkness };

/// The loops along which a part of a picture has half its greatest alpha or darkness, in pixels from that
/// part's corner. Errors call the picture `name`.
std::vector<Loop> trace(const Picture& picture, const Region& part, Traced what, const std::string& name);

inline const Option stencil_by_option{
    "stencil-by",
    choice_value<std::optional<Traced>>(
        {{"auto", std::nullopt}, {"alpha", Traced::alpha}, {"darkness", Traced::darkness}}, "WHAT"),
    "What marks the stencil's shape",
    {.omits_default = true}};

/// What the option says, or else what the picture suggests. It may add to `notes` for the user.
Traced read_stencil_mark(OptionReader& options, const Picture& picture, std::vector<std::string>& notes);

}  // namespace whorl::fill
