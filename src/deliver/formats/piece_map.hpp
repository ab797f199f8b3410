#pragma once

#include <fmt/format.h>

#include "deliver/formats/pdf_image.hpp"
#include "deliver/writer.hpp"

// Pages of a PDF that explain a print.

namespace whorl {

/// A page's drawing, in points from the top left.
class PageDrawing {
 public:
  explicit PageDrawing(PaperSize paper) : height_(paper.height * points_per_mm) {}

  void image(const PdfImage& image, double left, double top, double width, double height) {
    text_ += image.drawn_at(left, height_ - top - height, width, height);
  }
  void pen(double width, double grey, bool is_dashed = false) {
    text_ += fmt::format("{} w {} G [{}] 0 d\n", width, grey, is_dashed ? "2 1" : "");
  }
  void line(double x0, double y0, double x1, double y1) {
    text_ += fmt::format("{:.3f} {:.3f} m {:.3f} {:.3f} l S\n", x0, height_ - y0, x1, height_ - y1);
  }
  void white_box(double left, double top, double width, double height) {
    text_ +=
        fmt::format("1 g {:.3f} {:.3f} {:.3f} {:.3f} re f\n", left, height_ - top - height, width, height);
  }
  void frame(double left, double top, double width, double height) {
    text_ += fmt::format("{:.3f} {:.3f} {:.3f} {:.3f} re S\n", left, height_ - top - height, width, height);
  }
  /// Whorl's own words, with no brackets or backslashes.
  void write(double left, double baseline, double size, const std::string& words) {
    text_ += fmt::format("0 g BT /Font {:.2f} Tf {:.3f} {:.3f} Td ({}) Tj ET\n", size, left,
                         height_ - baseline, words);
  }
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  double height_;
  std::string text_;
};

/// A title and two lines over the whole picture, whose pieces are marked and named.
struct PieceMap {
  SheetCuts cuts;
  std::array<std::string, 3> lines;
  std::function<std::string(std::size_t piece)> name_of;
  /// Places that get a frame and a letter.
  std::vector<Region> swatches{};
};

std::string length_in(std::int64_t pixels, const Delivery& delivery);
PieceMap map_of_sheets(const Delivery& delivery);
PieceMap map_of_panels(const Delivery& delivery);

/// Without an image, it has a frame.
std::string map_drawing(const PieceMap& map, const Delivery& delivery, const PdfImage* image);

/// The whole image, with at most so many pixels a side, in the format of `pending.source`.
std::unique_ptr<PixelSource> small_copy(const PendingImage& pending, const Delivery& delivery,
                                        std::int64_t side);
void add_map(PdfFile& pdf, const PieceMap& map, const PendingImage& pending, const Delivery& delivery);

std::unique_ptr<Writer> make_proof_writer(const Order& order);

}  // namespace whorl
