#pragma once

#include "image/region.hpp"
#include "job/lengths.hpp"
#include "job/option_values.hpp"

// How a print is cut into pieces that overlap. All cuts fall between pixels.

namespace whorl {

/// Pixels along one axis.
struct Span {
  std::int64_t start = 0;
  std::int64_t length = 0;
};

/// The pixels of all pieces, as a share of those that they are cut from.
inline double overhead_of(const std::vector<Span>& spans) {
  double sum = 0;
  for (const Span& span : spans) sum += static_cast<double>(span.length);
  return sum / static_cast<double>(spans.back().start + spans.back().length);
}

struct SheetCuts {
  /// Turned as it is printed.
  PaperSize paper;
  /// In the image's pixels.
  std::int64_t margin = 0;
  std::int64_t overlap = 0;
  bool has_cut_marks = true;
  bool has_glue_marks = true;
  std::vector<Span> columns;
  std::vector<Span> rows;

  [[nodiscard]] std::size_t count() const { return columns.size() * rows.size(); }
  /// Sheets go row by row.
  [[nodiscard]] Region region_of(std::size_t sheet) const;
  /// Such as "B3": the row's letter and the column's number.
  [[nodiscard]] std::string name_of(std::size_t sheet) const;
};

/// Turns the sheet the way that needs fewer, unless its name says portrait or landscape.
SheetCuts cut_into_sheets(const OptionValues& values, PixelSize image, double dpi);

std::vector<Span> cut_into_panels(const OptionValues& values, std::int64_t image_width, double dpi);

}  // namespace whorl
