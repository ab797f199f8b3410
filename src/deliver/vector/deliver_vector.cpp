#include "deliver/vector/vector_writers.hpp"

#include <set>

#include "codec/read/decode_picture.hpp"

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

}  // namespace

void deliver_vector(const Context& context, const VectorArt& art, const Delivery& delivery) {
  const Output& output = delivery.output;
  std::set<std::string_view> features;
  for (const Symbol& symbol : art.symbols) {
    if (symbol.svg && !delivery.is_for_pen) features.insert(pixel_feature_of(*symbol.svg));
  }
  features.erase("");
  for (const std::string_view feature : features)
    context.warn(fmt::format(
        "the drawing has {}, which becomes pixels in a vector file; all else stays vector", feature));
  if (delivery.format == Format::svg)
    return write_text_file(context, output.path, output.if_exists,
                           [&](TextSink& out) { write_any_svg(context, art, delivery, out); });
  SharedDraft draft(one_rank(), output.path, Draft::Large::file);
  SharedFile file(one_rank(), draft.path(), output.path);
  write_vector_pdf(context, art, delivery, file);
  file.close(false);
  draft.publish(output.if_exists);
}

}  // namespace whorl
