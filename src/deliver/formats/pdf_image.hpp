#pragma once

#include "deliver/pdf_file.hpp"

namespace whorl {

/// An image in a PDF, which is several objects if it is large.
///
/// Cairo draws nothing of an image with a side near 32,768, and readers count an image's bytes in 31 bits.
/// Pieces that only touch would show hairlines, so each reaches on beneath the next ones.
class PdfImage {
 public:
  PdfImage(PdfFile& pdf, const PixelSource& source, const ImageRequest& request, Progress& progress);

  /// The operators that draw it into a rectangle of the page.
  [[nodiscard]] std::string drawn_at(double left, double bottom, double width, double height) const;
  [[nodiscard]] const std::vector<int>& objects() const { return objects_; }

 private:
  PixelSize size_;
  std::vector<Region> pieces_;
  std::vector<int> objects_;
};

/// The pixels of all pieces of an image of this size, as a share of its own.
double pdf_overhead(PixelSize size);

}  // namespace whorl
