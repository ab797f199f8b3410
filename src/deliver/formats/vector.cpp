#include "deliver/writer.hpp"

#include <set>

#include "base/error.hpp"
#include "codec/read/decode_picture.hpp"
#include "deliver/formats/piece_map.hpp"
#include "deliver/panel_label.hpp"
#include "deliver/vector/vector_writers.hpp"

namespace whorl {
namespace {

constexpr SvgCounts librsvg_limits{1e6, 5e5};

void write_any_svg(const Context& context, const VectorArt& art, const Delivery& delivery, TextSink& out) {
  const SvgCounts counts =
      delivery.is_for_pen ? write_pen_svg(context, art, delivery, out) : write_vector_svg(art, delivery, out);
  if (counts.elements > librsvg_limits.elements || counts.references > librsvg_limits.references) {
    context.warn(
        fmt::format("the SVG has {:.0f} elements and {:.0f} references, and programs that use librsvg read "
                    "at most {:.0f} and {:.0f}; "
                    "use fewer tiles or motifs, or write a PDF with --vector",
                    counts.elements, counts.references, librsvg_limits.elements, librsvg_limits.references));
  }
}

class VectorWriter final : public Writer {
 public:
  explicit VectorWriter(const Order& order)
      : Writer(order, {.has_alpha = is_svg(order.output),
                       .has_inks = !is_svg(order.output),
                       .has_profile = !is_svg(order.output),
                       .is_vector = true,
                       .has_one_writer = true}) {
    order.values.refuse({scale_option, sheet_option}, "with a vector file");
    if (delivery.is_linear)
      fail(Fault::usage,
           "--linear-light does not work with a vector file, whose reader does the mixing; leave it out");
  }

  void write_vector(const Context& context, const VectorArt& art, WorkFolder& work) const override {
    std::set<std::string_view> features;
    for (const Symbol& symbol : art.symbols) {
      if (symbol.svg && !delivery.is_for_pen) features.insert(pixel_feature_of(*symbol.svg));
    }
    features.erase("");
    for (const std::string_view feature : features)
      context.warn(fmt::format(
          "the drawing has {}, which becomes pixels in a vector file; all else stays vector", feature));
    if (!delivery.panels.empty()) return write_panels(context, art, work);
    SharedFile file(one_rank(), work.stand_in_for(delivery.output.path), delivery.output.path);
    if (is_svg(delivery.output)) {
      TextSink out([&](const std::string& text) {
        context.throw_if_stopped();
        file.write(bytes_of(text));
      });
      write_any_svg(context, art, delivery, out);
      out.flush();
    } else {
      write_vector_pdf(context, art, delivery, file);
    }
    file.close(false);
    context.note(fmt::format("'{}' has {} placements", delivery.output.path.string(), art.placings.size()));
  }

 private:
  void write_panels(const Context& context, const VectorArt& art, WorkFolder& work) const {
    for (std::int64_t panel = 0; panel < std::ssize(delivery.panels); ++panel) {
      Delivery own = delivery.of_panel(panel, panel_names().record_for(panel + 1, delivery.record));
      own.crop =
          Region{delivery.panels[panel].start, 0, delivery.panels[panel].length, delivery.crop.height}.inside(
              delivery.crop);
      const Path target = panel_names().path_of(panel + 1);
      SharedFile file(one_rank(), work.stand_in_for(target), target);
      const auto label = label_of(delivery, panel);
      write_vector_pdf(context, label ? with_label(art, *label, own.crop) : art, own, file);
      file.close(false);
    }
    SharedFile file(one_rank(), work.stand_in_for(plan_path()), plan_path());
    Delivery office = delivery;
    office.is_pdf_x = false;
    PdfFile pdf(file, office);
    const PieceMap map = map_of_panels(delivery);
    pdf.add_page({map.cuts.paper, {}, map_drawing(map, delivery, nullptr), {}, "Map"});
    pdf.finish();
    file.close(false);
  }

  static bool is_svg(const Output& output) { return extension_of(output.path) == ".svg"; }
};

}  // namespace

std::unique_ptr<Writer> make_vector_writer(const Order& order) {
  return std::make_unique<VectorWriter>(order);
}

FileFormat svg_files() {
  return {{".svg"},
          [](const OptionValues& /*values*/) {
            return Options{file_scale_option, vector_option, pen_option};
          },
          make_vector_writer};
}

}  // namespace whorl
