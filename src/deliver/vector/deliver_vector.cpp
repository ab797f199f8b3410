#include "deliver/vector/vector_writers.hpp"

namespace whorl {

void deliver_vector(const Context& context, const VectorArt& art, const Delivery& delivery) {
  const Output& output = delivery.output;
  if (delivery.format == Format::svg)
    return write_text_file(context, output.path, output.if_exists,
                           [&](TextSink& out) { write_vector_svg(art, delivery, out); });
  SharedDraft draft(one_rank(), output.path, Draft::Large::file);
  SharedFile file(one_rank(), draft.path(), output.path);
  write_vector_pdf(context, art, delivery, file);
  file.close(false);
  draft.publish(output.if_exists);
}

}  // namespace whorl
