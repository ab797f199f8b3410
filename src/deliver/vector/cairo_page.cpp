#include "deliver/vector/vector_writers.hpp"

#include <map>
#include <vector>

#include "codec/read/public_copy.hpp"
#include "deliver/vector/cairo_colours.hpp"

namespace whorl {
namespace {

/// Writes objects into the file under new numbers, as they are referred to.
class ObjectCopier {
 public:
  ObjectCopier(PdfFile& pdf, const FileColours* colours) : pdf_(pdf), colours_(colours) {}

  /// `entries` go into its dictionary.
  int add_stream(PdfObject stream, const std::string& entries, int number = 0) {
    // The colours of a mesh lie in its data, so they are named as sRGB, and the press converts them.
    const bool stays_rgb = !pdf_entry(stream, "/ShadingType").isNull();
    const auto stored = stream.getRawStreamData();
    const ByteView given(stored->getBuffer(), stored->getSize());
    const Bytes data = is_pdf_name(pdf_entry(stream, "/Filter"), "/DCTDecode")
                           ? bare_jpeg(given)
                           : Bytes(given.begin(), given.end());
    stream.getDict().removeKey("/Length");
    return pdf_.add_object(fmt::format("<< {} /Length {}{} >>\nstream\n{}\nendstream", entries, data.size(),
                                       entries_of(stream.getDict(), stays_rgb), text_of(data)),
                           number);
  }

  std::string text_for(const PdfObject& object, bool stays_rgb = false) {
    if (!object.isIndirect()) return spelled_out(object, stays_rgb);
    const auto [copy, is_new] = numbers_.try_emplace(object.getObjGen());
    if (is_new) waiting_.emplace_back(object, copy->second = pdf_.reserve());
    return fmt::format("{} 0 R", copy->second);
  }

  void copy_waiting() {
    while (!waiting_.empty()) {
      auto [object, number] = waiting_.back();
      waiting_.pop_back();
      if (colours_ != nullptr) object = in_file_colours(object, *colours_);
      object.isStream() ? add_stream(object, "", number)
                        : pdf_.add_object(spelled_out(object, false), number);
    }
  }

 private:
  std::string entries_of(PdfObject dictionary, bool stays_rgb) {
    std::string text;
    for (const auto& [key, value] : dictionary.getDictAsMap())
      text += fmt::format(" {} {}", PdfObject::newName(key).unparse(), text_for(value, stays_rgb));
    if (colours_ != nullptr && dictionary.hasKey("/ExtGState"))
      text += fmt::format(" /ColorSpace << /Own {} >>", pdf_.colour_space());
    return text;
  }

  std::string spelled_out(PdfObject object, bool stays_rgb) {
    if (object.isDictionary()) return fmt::format("<<{} >>", entries_of(object, stays_rgb));
    if (colours_ != nullptr && is_pdf_name(object, "/DeviceRGB"))
      return stays_rgb ? pdf_.srgb_space() : pdf_.colour_space();
    if (!object.isArray()) return object.unparseResolved();
    std::string text = "[";
    for (const PdfObject& item : pdf_parts(object)) text += text_for(item, stays_rgb) + " ";
    return text + "]";
  }

  PdfFile& pdf_;
  const FileColours* colours_;
  std::map<QPDFObjGen, int> numbers_;
  std::vector<std::pair<PdfObject, int>> waiting_;
};

}  // namespace

int add_cairo_page(PdfFile& pdf, std::string_view source, const std::string& entries,
                   const FileColours* colours) {
  QPDF document;
  open_with_qpdf(document, bytes_of(source));
  const PdfObject page = document.getAllPages().at(0);
  const PdfObject contents = pdf_entry(page, "/Contents");
  if (colours != nullptr) convert_colour_operators(contents, *colours);
  ObjectCopier copier(pdf, colours);
  const int form =
      copier.add_stream(contents, fmt::format("/Type /XObject /Subtype /Form {} /Resources {}", entries,
                                              copier.text_for(pdf_entry(page, "/Resources"))));
  copier.copy_waiting();
  return form;
}

}  // namespace whorl
