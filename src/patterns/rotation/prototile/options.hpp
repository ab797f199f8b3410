#pragma once

#include <optional>

#include "base/error.hpp"
#include "job/option_reader.hpp"
#include "patterns/common/shared_options.hpp"
#include "patterns/rotation/lattice/method.hpp"
#include "patterns/rotation/prototile/prototile.hpp"

namespace whorl::rotation {

// The options that the rotation families and their commands share.

inline const Option method_option{
    "method",
    choice_value<Method>({{"3", Method::three_way}, {"5", Method::five_way}, {"2", Method::two_way}}),
    "Squares, hexagons or stars",
    {.choice_suffix = "-way"}};
inline const Option iterations_option{"iterations",
                                      integer_value("N", 0, max_iterations),
                                      "How often the pattern is copied and turned",
                                      {.control = Control::pinned}};
inline const Option mask_option{"mask", choice_value<Mask>({{"shape", Mask::shape}, {"none", Mask::none}}),
                                "Clip each tile to its shape, or keep its whole box"};
inline const Option fit_option{
    "fit",
    choice_value<Fit>({{"cover", Fit::cover}, {"contain", Fit::contain}, {"stretch", Fit::stretch}}, "HOW"),
    "How the picture fills the box"};
inline const Option layer_option{"layer", integer_value("K", 0, std::numeric_limits<std::int64_t>::max()),
                                 "Show only the K-th tile from the top everywhere; 0 is the top"};
inline const Option at_tile_option{"at-tile",
                                   text_value("INDEX"),
                                   "Put the centre of this tile in the image's middle",
                                   {.role = Role::view, .stands_for = center_option.name}};

inline const Option snap_option{
    "snap",
    flag_value(),
    "Put the lattice on whole panes, so that equal ones are drawn and stored once",
    {.control = Control::hidden}};

/// For the commands that cannot work it out.
inline int required_iterations(OptionReader& options) {
  const auto iterations = options.find(iterations_option);
  if (!iterations)
    fail(Fault::usage, "the pattern is not named; add --iterations N, from 0 to {}", max_iterations);
  return static_cast<int>(*iterations);
}

}  // namespace whorl::rotation
