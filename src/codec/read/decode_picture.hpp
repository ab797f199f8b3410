#pragma once

#include <string>

#include "base/bytes.hpp"
#include "base/context.hpp"
#include "codec/read/reading_rules.hpp"
#include "image/picture.hpp"
#include "image/region.hpp"

namespace whorl {

/// Enough for the largest picture, uncompressed.
constexpr std::size_t max_picture_file_bytes = std::size_t{3} << 30;

struct DecodedPicture {
  /// Upright, with square pixels. Of kept inks, it has what cyan, magenta and yellow leave of the light.
  Picture picture;
  /// What a kept black ink leaves, as grey. Otherwise it is empty.
  Picture black;
  /// Of a kept space, or empty for sRGB.
  Bytes profile;
  /// The usual one for the file's format, or for the copy's, such as ".jpg".
  std::string extension;
  /// Of a format whose library is optional: the picture as a TIFF, which every node reads alike.
  Bytes portable_copy;
  /// Or a PDF, which is treated as one.
  bool is_svg = false;
  /// It is CMYK, or a PDF.
  bool may_have_inks = false;

  /// What had to be assumed or passed over.
  std::vector<std::string> warnings;
};

/// Reads a picture, whose format is known by its content. Errors call the file `name`.
DecodedPicture decode_picture(const Context& context, ByteView file, const std::string& name,
                              const ReadingRules& rules = {});

enum class SvgAlpha {
  none,     ///< It is opaque all over, or no SVG.
  cut_out,  ///< It is solid or clear at every point.
  partial,
};

SvgAlpha alpha_of_svg(ByteView file, const std::string& name);

/// Whether a drawing may have parts that are worked out in pixels, at the size at which it is first drawn.
bool needs_pixels(ByteView file);
/// Such as "a filter", or empty if all of it can stay vector.
std::string_view pixel_feature_of(ByteView file);

enum class VectorFormat { pdf, svg, svg_for_pen };

/// An SVG drawn anew by Cairo, to fill a page of so many units. The result has only paths, masks and
/// pictures: no script, no style sheet and no link. A PDF has one page.
std::string redrawn_svg(ByteView file, VectorFormat format, PixelSize size);

}  // namespace whorl
