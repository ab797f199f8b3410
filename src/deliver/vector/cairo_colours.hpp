#pragma once

#include "codec/qpdf.hpp"
#include "deliver/vector/spelling.hpp"

// From the sRGB of a PDF that Cairo wrote to a file's own colours.

namespace whorl {

/// Converts an image, a gradient or a drawing, and leaves any other object as it is. The name /DeviceRGB then
/// stands for the file's colour space, and drawings call that /Own.
PdfObject in_file_colours(PdfObject object, const FileColours& colours);

/// Of a stream of drawing operators.
void convert_colour_operators(PdfObject contents, const FileColours& colours);

}  // namespace whorl
