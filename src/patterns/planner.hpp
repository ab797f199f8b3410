#pragma once

#include <functional>

#include "patterns/families.hpp"

namespace whorl {

/// From the options of a still image to its plan. Several plans may have `shared` files, which are then read
/// once.
Plan plan_pattern(const OptionValues& values, const Context& context = {}, const GivenInputs& given = {},
                  const SvgSizes& svg_sizes = {}, const std::shared_ptr<InputFiles>& shared = nullptr);

/// Reads a job with ever finer drawings of its SVGs, as SvgSizes describes, and gives the plan what its
/// family read.
Plan plan_with(const std::function<Plan(OptionReader&)>& plan_family, const OptionValues& values,
               const Context& context, const std::shared_ptr<InputFiles>& files, SvgSizes& svg_sizes);

/// The file of the family's own picture, or empty if it is given in another way.
std::string picture_file(const OptionValues& values, const GivenInputs& given);

}  // namespace whorl
