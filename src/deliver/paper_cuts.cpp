#include "deliver/paper_cuts.hpp"

#include <cmath>

#include "base/error.hpp"
#include "deliver/delivery_options.hpp"

namespace whorl {
namespace {

constexpr std::int64_t max_pieces = 10000;

double pixels_of(const OptionValues& values, const Option<std::string>& option, double dpi) {
  return parse_length(values.get(option), option.name) / mm_per_inch * dpi;
}

/// A piece is never larger than its paper.
std::int64_t pixels_within(double pixels) {
  return static_cast<std::int64_t>(std::floor(pixels + 1e-6));
}

std::int64_t span_count(std::int64_t total, std::int64_t length, std::int64_t overlap) {
  return std::max<std::int64_t>(ceil_div(total - overlap, length - overlap), 1);
}

std::vector<Span> spans_over(std::int64_t total, std::int64_t length, std::int64_t overlap) {
  std::vector<Span> spans(span_count(total, length, overlap));
  std::int64_t start = 0;
  for (Span& span : spans) {
    span = {start, std::min(length, total - start)};
    start += length - overlap;
  }
  return spans;
}

void require_few(std::int64_t count, std::string_view pieces, std::string_view option) {
  if (count > max_pieces) {
    fail(Fault::usage, "that would be {} {}, and the limit is {}; use a larger --{} or a smaller --overlap",
         count, pieces, max_pieces, option);
  }
}

}  // namespace

Region SheetCuts::region_of(std::size_t sheet) const {
  const Span column = columns[sheet % columns.size()];
  const Span row = rows[sheet / columns.size()];
  return {column.start, row.start, column.length, row.length};
}

std::string SheetCuts::name_of(std::size_t sheet) const {
  std::string letters;
  for (std::size_t row = sheet / columns.size() + 1; row > 0; row = (row - 1) / 26)
    letters.insert(letters.begin(), static_cast<char>('A' + (row - 1) % 26));
  return letters + std::to_string(sheet % columns.size() + 1);
}

SheetCuts cut_into_sheets(const OptionValues& values, PixelSize image, double dpi) {
  const std::string text = values.get(sheet_option);
  const std::optional<PaperSize> paper = parse_paper_size(text, "sheet");
  if (!paper) fail(Fault::usage, "--sheet is '{}'; use A0 to A6, letter, or a size such as 32x45cm", text);
  SheetCuts cuts;
  cuts.paper = *paper;
  cuts.margin = std::llround(pixels_of(values, margin_option, dpi));
  cuts.overlap = std::llround(pixels_of(values, overlap_option, dpi));
  const SheetMarks marks = values.get(marks_option);
  cuts.has_cut_marks = marks == SheetMarks::both || marks == SheetMarks::cut;
  cuts.has_glue_marks = marks == SheetMarks::both || marks == SheetMarks::glue;

  std::int64_t across = pixels_within(paper->width / mm_per_inch * dpi) - 2 * cuts.margin;
  std::int64_t down = pixels_within(paper->height / mm_per_inch * dpi) - 2 * cuts.margin;
  if (std::min(across, down) <= cuts.overlap) {
    fail(Fault::usage,
         "the margins and the overlap leave nothing of a sheet of {}; use a smaller --margin or --overlap",
         format_paper_size(*paper));
  }
  const auto count = [&](std::int64_t width, std::int64_t height) {
    return span_count(image.width, width, cuts.overlap) * span_count(image.height, height, cuts.overlap);
  };
  const std::string plain = plain_spelling(text);
  if (!plain.ends_with("portrait") && !plain.ends_with("landscape") &&
      count(down, across) < count(across, down)) {
    std::swap(across, down);
    std::swap(cuts.paper.width, cuts.paper.height);
  }
  require_few(count(across, down), "sheets", "sheet");
  cuts.columns = spans_over(image.width, across, cuts.overlap);
  cuts.rows = spans_over(image.height, down, cuts.overlap);
  return cuts;
}

std::vector<Span> cut_into_panels(const OptionValues& values, std::int64_t image_width, double dpi) {
  const std::int64_t width = pixels_within(pixels_of(values, panels_option, dpi));
  const std::int64_t overlap = std::llround(pixels_of(values, overlap_option, dpi));
  if (width <= overlap) {
    fail(Fault::usage, "--panels {} is no wider than the overlap; use wider panels or a smaller --overlap",
         values.get(panels_option));
  }
  require_few(span_count(image_width, width, overlap), "panels", "panels");
  std::vector<Span> spans = spans_over(image_width, width, overlap);
  if (!values.get(equal_panels_option)) return spans;
  // The overlaps take up what whole pixels leave over.
  const std::int64_t count = std::ssize(spans);
  const std::int64_t equal = ceil_div(image_width + (count - 1) * overlap, count);
  for (std::int64_t at = 0; at < count; ++at)
    spans[at] = {(image_width - equal) * at / std::max<std::int64_t>(count - 1, 1), equal};
  return spans;
}

}  // namespace whorl
