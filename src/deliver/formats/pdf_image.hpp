#pragma once

#include "deliver/distinct_panes.hpp"
#include "deliver/pdf_file.hpp"

namespace whorl {

/// An image in a PDF, which is several objects if it is large.
///
/// Cairo draws nothing of an image with a side near 32,768, and readers count an image's bytes in 31 bits.
/// Pieces that only touch would show hairlines, so each reaches on beneath the next ones.
class PdfImage {
 public:
  PdfImage(PdfFile& pdf, const PixelSource& source, const ImageRequest& request, Progress& progress);
  /// Each pane is a piece, and equal ones are one object. They come from `pdf_pane_encoder`.
  PdfImage(PdfFile& pdf, DistinctPanes& distinct, int channels);

  /// The operators that draw it into a rectangle of the page.
  [[nodiscard]] std::string drawn_at(double left, double bottom, double width, double height) const;
  [[nodiscard]] const std::vector<int>& objects() const { return objects_; }

 private:
  PixelSize size_;
  /// Each with its object.
  std::vector<std::pair<Region, int>> pieces_;
  std::vector<int> objects_;
};

/// Null for an image that is one piece, or has too many panes for a page. The request must outlive it.
PaneEncoder pdf_pane_encoder(const SharedPanes& panes, const ImageShape& format, const ImageRequest& request);

/// The pixels of all pieces of an image of this size, as a share of its own.
double pdf_overhead(PixelSize size);

}  // namespace whorl
