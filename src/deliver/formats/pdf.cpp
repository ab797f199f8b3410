#include "deliver/writer.hpp"

#include <fmt/format.h>

#include <cmath>

#include "deliver/formats/piece_map.hpp"

namespace whorl {
namespace {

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

void add_whole_page(PdfFile& pdf, const Delivery& delivery, const PdfImage& image) {
  pdf.add_page(
      {delivery.paper, delivery.bleeds,
       image.drawn_at(0, 0, delivery.paper.width * points_per_mm, delivery.paper.height * points_per_mm),
       image.objects()});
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
    add_whole_page(pdf, delivery, PdfImage(pdf, *source, pending.request, pending.progress));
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
    costs.bytes_per_place = 60;
    return costs;
  }

  void write(const PendingImage& pending) const override {
    write_files(pending, [&](const PendingImage& part, std::size_t panel, SharedFile& file) {
      if (delivery.panels.empty()) return write_pdf(part, delivery, file);
      write_pdf(part, delivery.of_panel(panel, part.request.record), file);
    });
  }

  [[nodiscard]] PaneEncoder sharing_encoder(const SharedPanes& panes,
                                            const ImageRequest& request) const override {
    return delivery.sheets || !delivery.panels.empty() ? nullptr
                                                       : pdf_pane_encoder(panes, delivery.shape, request);
  }

  void write_shared(DistinctPanes& distinct, WorkFolder& work) const override {
    SharedFile file(one_rank(), work.stand_in_for(delivery.output.path), delivery.output.path);
    PdfFile pdf(file, delivery);
    add_whole_page(pdf, delivery, PdfImage(pdf, distinct, delivery.shape.channels));
    pdf.finish();
    file.close(false);
  }
};

}  // namespace

FileFormat pdf_files() {
  const auto options = [](const OptionValues& /*values*/) {
    return press_options() + Options{vector_option,  pdf_x_option,        sheet_option,
                                     margin_option,  marks_option,        panels_option,
                                     overlap_option, equal_panels_option, proof_option};
  };
  return {{".pdf"}, options, [](const Order& order) {
            if (order.values.has(proof_option)) return make_proof_writer(order);
            return order.values.get(vector_option) ? make_vector_writer(order)
                                                   : make_writer<PdfWriter>(order);
          }};
}

}  // namespace whorl
