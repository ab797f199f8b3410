#include "deliver/writer.hpp"

#include <fmt/format.h>

#include <cmath>

#include "deliver/formats/pdf_image.hpp"
#include "image/shrink.hpp"

namespace whorl {
namespace {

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

/// Of every character, in its size.
constexpr double character_width = 0.602;

std::string sheet_drawing(const SheetCuts& cuts, std::size_t sheet, double dpi, const PdfImage& image) {
  const auto points = [&](std::int64_t pixels) { return static_cast<double>(pixels) * 72 / dpi; };
  const Region region = cuts.region_of(sheet);
  const double margin = points(cuts.margin);
  const double right = margin + points(region.width);
  const double bottom = margin + points(region.height);
  PageDrawing drawing(cuts.paper);
  drawing.image(image, margin, margin, right - margin, bottom - margin);
  if (cuts.margin == 0) return drawing.text();

  // Marks keep off the picture, and near it, as printers cannot reach the paper's edge.
  const double gap = std::min(margin / 4, 2.5);
  const double reach = std::min(margin, 17.0);
  const auto mark_column = [&](double x) {
    drawing.line(x, margin - reach, x, margin - gap);
    drawing.line(x, bottom + gap, x, bottom + reach);
  };
  const auto mark_row = [&](double y) {
    drawing.line(margin - reach, y, margin - gap, y);
    drawing.line(right + gap, y, right + reach, y);
  };
  const std::size_t column = sheet % cuts.columns.size();
  const std::size_t row = sheet / cuts.columns.size();
  if (cuts.has_cut_marks) {
    drawing.pen(0.3, 0);
    for (const double x : {margin, right}) mark_column(x);
    for (const double y : {margin, bottom}) mark_row(y);
  }
  if (cuts.has_glue_marks && cuts.overlap > 0) {
    drawing.pen(0.3, 0, true);
    if (column + 1 < cuts.columns.size()) mark_column(right - points(cuts.overlap));
    if (row + 1 < cuts.rows.size()) mark_row(bottom - points(cuts.overlap));
  }
  const double size = std::min(margin - gap, 8.0);
  drawing.write(margin + 6, margin - gap - size / 4, size,
                fmt::format("{}   row {} of {}, column {} of {}", cuts.name_of(sheet), row + 1,
                            cuts.rows.size(), column + 1, cuts.columns.size()));
  return drawing.text();
}

/// A title and two lines over the whole picture, whose pieces are marked and named.
struct PieceMap {
  SheetCuts cuts;
  std::array<std::string, 3> lines;
  std::function<std::string(std::size_t piece)> name_of;
};

std::string length_in(std::int64_t pixels, const Delivery& delivery) {
  const double mm = static_cast<double>(pixels) / delivery.dpi * mm_per_inch * delivery.enlargement;
  return format_length(std::round(mm * 2) / 2);
}

PieceMap map_of_sheets(const Delivery& delivery) {
  const SheetCuts& cuts = delivery.sheets.value();
  return {cuts,
          {fmt::format("{} on {} {}", format_paper_size(delivery.paper), cuts.count(),
                       cuts.count() == 1 ? "sheet" : "sheets"),
           "Print at actual size, on " + format_paper_size(cuts.paper) +
               ". Cut the top and left margins off each sheet.",
           fmt::format("Start with A1. Glue each sheet {} over those to its left and above.",
                       length_in(cuts.overlap, delivery))},
          [&](std::size_t sheet) { return cuts.name_of(sheet); }};
}

PieceMap map_of_panels(const Delivery& delivery) {
  const std::vector<Span>& panels = delivery.panels;
  const double times = delivery.enlargement;
  const PixelSize size = delivery.shape.size;
  const std::int64_t step = panels.size() > 1 ? panels[1].start : panels[0].length;
  return {{.paper = size.width > size.height ? PaperSize{297, 210} : PaperSize{210, 297},
           .columns = panels,
           .rows = {{0, size.height}}},
          {fmt::format("{} in {} {}{}",
                       format_paper_size({delivery.paper.width * times, delivery.paper.height * times}),
                       panels.size(), panels.size() == 1 ? "panel" : "panels",
                       times > 1 ? fmt::format(", to print at {}%", 100 * times) : ""),
           fmt::format("Each panel is {} wide, and the last {}. Hang them from the left.",
                       length_in(panels[0].length, delivery), length_in(panels.back().length, delivery)),
           fmt::format("Each starts {} after the one before it, and lies {} over it.",
                       length_in(step, delivery), length_in(panels[0].length - step, delivery))},
          [](std::size_t panel) { return fmt::format("{:02}", panel + 1); }};
}

std::string map_drawing(const PieceMap& map, const Delivery& delivery, const PdfImage& image) {
  const SheetCuts& cuts = map.cuts;
  const double page_width = cuts.paper.width * points_per_mm;
  const double type = std::min(page_width / 64, 11.0);
  const double margin = 4 * type;
  const double top = margin + 7 * type;
  const auto width = static_cast<double>(delivery.shape.size.width);
  const auto height = static_cast<double>(delivery.shape.size.height);
  const double scale = std::min((page_width - 2 * margin) / width,
                                std::max(cuts.paper.height * points_per_mm - top - margin, type) / height);
  PageDrawing drawing(cuts.paper);
  drawing.write(margin, margin + type, 1.6 * type, map.lines[0]);
  drawing.write(margin, margin + 3.2 * type, type, map.lines[1]);
  drawing.write(margin, margin + 4.7 * type, type, map.lines[2]);
  drawing.image(image, margin, top, width * scale, height * scale);

  const auto across = [&](std::int64_t pixel) { return margin + static_cast<double>(pixel) * scale; };
  const auto down = [&](std::int64_t pixel) { return top + static_cast<double>(pixel) * scale; };
  for (const auto& [pen, grey] : {std::pair(1.6, 1.0), std::pair(0.5, 0.0)}) {
    drawing.pen(pen, grey);
    for (const Span& column : cuts.columns) {
      if (column.start > 0)
        drawing.line(across(column.start), top, across(column.start), top + height * scale);
    }
    for (const Span& row : cuts.rows) {
      if (row.start > 0) drawing.line(margin, down(row.start), margin + width * scale, down(row.start));
    }
  }
  const Region first = cuts.region_of(0);
  const double size = std::min(type, static_cast<double>(std::min(first.width, first.height)) * scale / 5);
  for (std::size_t sheet = 0; sheet < cuts.count(); ++sheet) {
    const std::string name = map.name_of(sheet);
    const double x = across(cuts.region_of(sheet).x) + size / 4;
    const double y = down(cuts.region_of(sheet).y) + size / 4;
    drawing.white_box(x, y, (static_cast<double>(name.size()) * character_width + 0.4) * size, 1.25 * size);
    drawing.write(x + size / 5, y + size, size, name);
  }
  return drawing.text();
}

void add_map(PdfFile& pdf, const PieceMap& map, const PendingImage& pending, const Delivery& delivery) {
  Progress& progress = pending.progress;
  const Region& crop = pending.request.crop;
  const std::int64_t box = ceil_div(std::max(crop.width, crop.height), 1600);
  const PixelSize size{ceil_div(crop.width, box), ceil_div(crop.height, box)};
  const auto small = shrink(pending.source, Reduction::to_size(crop, size), delivery.output.path, progress,
                            *pending.request.ranks);
  ImageRequest request = pending.request;
  request.crop = whole(size);
  Progress silent(progress.context());
  const PdfImage image(pdf, *pending.converter.applied_to(*small), request, silent);
  pdf.add_page({map.cuts.paper, {}, map_drawing(map, delivery, image), image.objects(), "Map"});
}

/// One page at true size, or a map and the sheets to glue.
void write_pdf(const PendingImage& pending, const Delivery& delivery, SharedFile& file) {
  PdfFile pdf(file, delivery);
  const auto source = pending.converted();
  if (const auto& cuts = delivery.sheets) {
    add_map(pdf, map_of_sheets(delivery), pending, delivery);
    for (std::size_t sheet = 0; sheet < cuts->count(); ++sheet) {
      ImageRequest request = pending.request;
      request.crop = cuts->region_of(sheet).inside(pending.request.crop);
      const PdfImage image(pdf, *source, request, pending.progress);
      pdf.add_page({cuts->paper,
                    {},
                    sheet_drawing(*cuts, sheet, delivery.dpi, image),
                    image.objects(),
                    cuts->name_of(sheet)});
    }
  } else {
    const PdfImage image(pdf, *source, pending.request, pending.progress);
    pdf.add_page(
        {delivery.paper, delivery.bleeds,
         image.drawn_at(0, 0, delivery.paper.width * points_per_mm, delivery.paper.height * points_per_mm),
         image.objects()});
  }
  pdf.finish();
}

class PdfWriter final : public Writer {
 public:
  explicit PdfWriter(const Order& order) : Writer(order, {.has_inks = true}) {}

  [[nodiscard]] Costs costs(bool has_depths) const override {
    Costs costs = Writer::costs(has_depths);
    if (delivery.panels.empty()) costs.overhead = pdf_overhead(delivery.shape.size);
    if (const auto& sheets = delivery.sheets) {
      costs.name +=
          fmt::format(", a map and {} sheets of {} ({} across, {} down),", sheets->count(),
                      format_paper_size(sheets->paper), sheets->columns.size(), sheets->rows.size());
      costs.piece = delivery.shape.with_size({sheets->columns.front().length, delivery.crop.height}).chunk;
      costs.overhead = overhead_of(sheets->columns) * overhead_of(sheets->rows);
    }
    return costs;
  }

  void write(const PendingImage& pending) const override {
    write_files(pending, [&](const PendingImage& part, std::size_t panel, SharedFile& file) {
      if (delivery.panels.empty()) return write_pdf(part, delivery, file);
      // A panel's page has the print's bleed only where it has the print's edge.
      Delivery own = delivery;
      own.paper.width *=
          static_cast<double>(part.request.crop.width) / static_cast<double>(delivery.shape.size.width);
      own.record = part.request.record;
      own.bleeds[3] = panel == 0 ? own.bleeds[3] : 0;
      own.bleeds[1] = panel + 1 == own.panels.size() ? std::min(own.bleeds[1], 0.99 * own.paper.width) : 0;
      write_pdf(part, own, file);
    });
  }
};

}  // namespace

void write_hanging_plan(const PendingImage& pending, Delivery delivery, SharedFile& file) {
  // It is for an office printer.
  const PieceMap map = map_of_panels(delivery);
  delivery.is_pdf_x = delivery.colours.preserves_black = delivery.shape.is_cmyk = false;
  delivery.shape.channels = 3;
  delivery.shape.bits = 8;
  delivery.colours.to.clear();
  if (delivery.is_linear && delivery.is_scaled())
    delivery.colours.light = light_curve_of(delivery.colours.from);
  const ColourConverter converter(pending.source.shape(), delivery.shape.with_size({1, 1}), delivery.colours,
                                  pending.progress.context());
  PdfFile pdf(file, delivery);
  add_map(pdf, map,
          {pending.original, pending.source, converter, pending.request, pending.work, pending.progress},
          delivery);
  pdf.finish();
}

FileFormat pdf_files() {
  const auto options = [](const OptionValues& /*values*/) {
    return press_options() + Options{vector_option, pdf_x_option,  sheet_option,  margin_option,
                                     marks_option,  panels_option, overlap_option};
  };
  return {{".pdf"}, options, [](const Order& order) {
            return order.values.get(vector_option) ? make_vector_writer(order)
                                                   : make_writer<PdfWriter>(order);
          }};
}

}  // namespace whorl
