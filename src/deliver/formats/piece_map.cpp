#include "deliver/formats/piece_map.hpp"

#include <cmath>

#include "image/shrink.hpp"

namespace whorl {

/// Of every character, in its size.
constexpr double character_width = 0.602;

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

std::string map_drawing(const PieceMap& map, const Delivery& delivery, const PdfImage* image) {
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
  drawing.pen(0.5, 0);
  image != nullptr ? drawing.image(*image, margin, top, width * scale, height * scale)
                   : drawing.frame(margin, top, width * scale, height * scale);
  const std::string wide = length_in(delivery.shape.size.width, delivery);
  const std::string high = length_in(delivery.shape.size.height, delivery);
  drawing.write(margin, top + height * scale + 1.4 * type, type,
                fmt::format("{} wide and {} high{}", wide, high,
                            std::ranges::max(delivery.bleeds) > 0 ? ", with the bleed" : ""));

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
    for (const Region& swatch : map.swatches)
      drawing.frame(across(swatch.x), down(swatch.y), static_cast<double>(swatch.width) * scale,
                    static_cast<double>(swatch.height) * scale);
  }
  const Region first = cuts.region_of(0);
  const double size = std::min(type, static_cast<double>(std::min(first.width, first.height)) * scale / 5);
  const auto name = [&](const Region& piece, const std::string& text, double own_size) {
    const double x = across(piece.x) + own_size / 4;
    const double y = down(piece.y) + own_size / 4;
    drawing.white_box(x, y, (static_cast<double>(text.size()) * character_width + 0.4) * own_size,
                      1.25 * own_size);
    drawing.write(x + own_size / 5, y + own_size, own_size, text);
  };
  for (std::size_t sheet = 0; sheet < cuts.count() && map.name_of; ++sheet)
    name(cuts.region_of(sheet), map.name_of(sheet), size);
  for (std::size_t at = 0; at < map.swatches.size(); ++at)
    name({map.swatches[at].right(), map.swatches[at].y}, {static_cast<char>('A' + at)}, 0.8 * type);
  return drawing.text();
}

std::unique_ptr<PixelSource> small_copy(const PendingImage& pending, const Delivery& delivery,
                                        std::int64_t side) {
  const Region& crop = pending.request.crop;
  const std::int64_t box = ceil_div(std::max(crop.width, crop.height), side);
  const PixelSize size{ceil_div(crop.width, box), ceil_div(crop.height, box)};
  const auto coarse = delivery.is_scaled() ? nullptr : pending.original.for_a_copy(crop, size);
  return shrink(coarse ? *coarse : pending.source,
                Reduction::to_size(coarse ? whole(coarse->shape().size) : crop, size), delivery.output.path,
                pending.progress, pending.ranks());
}

void add_map(PdfFile& pdf, const PieceMap& map, const PendingImage& pending, const Delivery& delivery) {
  const auto small = small_copy(pending, delivery, 1600);
  ImageRequest request = pending.request;
  request.crop = whole(small->shape().size);
  Progress silent(pending.progress.context());
  const PdfImage image(pdf, *pending.converter.applied_to(*small), request, silent);
  pdf.add_page({map.cuts.paper, {}, map_drawing(map, delivery, &image), image.objects(), "Map"});
}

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

}  // namespace whorl
