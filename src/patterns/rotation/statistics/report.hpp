#pragma once

#include "base/text_sink.hpp"
#include "patterns/rotation/statistics/statistics.hpp"

// Statistics for people, as CSV, and as JSON. docs/overlap-depth.md lists the columns and fields.

namespace whorl::rotation {

void write_text(TextSink& out, const Statistics& statistics);
void write_text(TextSink& out, const Growth& growth);

void write_csv(TextSink& out, const Statistics& statistics);
void write_csv(TextSink& out, const Growth& growth);

void write_json(TextSink& out, const Statistics& statistics);
void write_json(TextSink& out, const Growth& growth);

/// "counted", "computed" or "sampled".
const char* name_of(Basis basis);
/// Such as "1/16".
std::string frequency_text(const BlockKind& kind, const Substitution& rule);
/// As one JSON object, with the fields that have a value.
std::string findings_as_json(const CensusRun& run, const Findings& findings);

/// An SVG of the histogram, and beside it the growth if there is any.
void write_plot(TextSink& out, const Statistics& statistics, const Growth& growth);

}  // namespace whorl::rotation
