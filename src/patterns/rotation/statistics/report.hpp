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

/// An SVG of the histogram, and beside it the growth if there is any.
void write_plot(TextSink& out, const Statistics& statistics, const Growth& growth);

}  // namespace whorl::rotation
