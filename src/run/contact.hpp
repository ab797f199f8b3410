#pragma once

#include "patterns/common/family.hpp"

namespace whorl {

/// The cells of the contact sheet for a pattern.
std::vector<Variation> variations_of(const OptionValues& values);

Options contact_options();

/// Writes the sheet as an image, and prints the options of each cell.
void write_contact_sheet(const Context& context, const OptionValues& values, TextSink& out);

}  // namespace whorl
