#pragma once

#include "deliver/delivery.hpp"
#include "image/vector_art.hpp"

// How both formats write numbers and colours.

namespace whorl {

/// With no exponent, which PDF lacks, and no zeros at the end.
std::string plain_number(double value, int decimals = 3);
std::string matrix_numbers(const Affine& matrix);

/// An SVG's root with these further attributes, and the job's record.
std::string svg_opening(const Delivery& delivery, const std::string& attributes = "");

/// From the pattern's colours to the file's, with 8 bits.
class FileColours {
 public:
  explicit FileColours(const Delivery& delivery);

  /// Alpha is left out.
  [[nodiscard]] Bytes of(ByteView rgba) const;
  [[nodiscard]] const ImageShape& format() const { return format_; }

 private:
  ImageShape format_;
  ColourConverter converter_;
};

}  // namespace whorl
