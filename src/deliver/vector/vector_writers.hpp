#pragma once

#include "base/context.hpp"
#include "base/shared_file.hpp"
#include "base/text_sink.hpp"
#include "deliver/delivery.hpp"
#include "deliver/pdf_file.hpp"
#include "deliver/vector/spelling.hpp"
#include "image/vector_art.hpp"

namespace whorl {

/// What a reader meets in an SVG, where each use of a symbol counts all that it refers to.
struct SvgCounts {
  double elements = 0;
  double references = 0;
};

/// Each symbol is a form, which the page places.
void write_vector_pdf(const Context& context, const VectorArt& art, const Delivery& delivery,
                      SharedFile& file);

/// Pictures are defined once and used, and shapes are written out.
SvgCounts write_vector_svg(const VectorArt& art, const Delivery& delivery, TextSink& out);

/// Plain lines, in a layer for each colour.
SvgCounts write_pen_svg(const Context& context, const VectorArt& art, const Delivery& delivery,
                        TextSink& out);

/// Copies the one page of a PDF from `redrawn_svg`, and all that it refers to. Returns the page as a form
/// that has these further entries. Without `colours` it stays in sRGB.
int add_cairo_page(PdfFile& pdf, std::string_view source, const std::string& entries,
                   const FileColours* colours);

}  // namespace whorl
