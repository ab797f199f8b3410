#pragma once

#include "base/context.hpp"
#include "base/shared_file.hpp"
#include "base/text_sink.hpp"
#include "deliver/delivery.hpp"
#include "deliver/pdf_file.hpp"
#include "image/vector_art.hpp"

namespace whorl {

/// Each symbol is a form, which the page places.
void write_vector_pdf(const Context& context, const VectorArt& art, const Delivery& delivery,
                      SharedFile& file);

/// Pictures are defined once and used. Shapes are written out, as plotters and cutters follow no <use>.
void write_vector_svg(const VectorArt& art, const Delivery& delivery, TextSink& out);

/// Writes the PDF or the SVG, which appears whole or not at all.
void deliver_vector(const Context& context, const VectorArt& art, const Delivery& delivery);

/// Copies the one page of a PDF from `redrawn_svg`, and all that it refers to. Returns the page as a form
/// that has these further entries.
int add_cairo_page(PdfFile& pdf, std::string_view source, const std::string& entries);

}  // namespace whorl
