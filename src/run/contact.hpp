#pragma once

#include "patterns/common/family.hpp"

namespace whorl {

/// The cells of the contact sheet for a pattern.
std::vector<Variation> variations_of(const OptionValues& values);

Options contact_options();

/// Writes the sheet as an image, and prints the options of each cell. With a job or colourways, a cell is the
/// whole image, made smaller.
void write_contact_sheet(const Context& context, const OptionValues& values, bool has_job, TextSink& out);

}  // namespace whorl
