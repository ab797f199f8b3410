#include "codec/read/drawing.hpp"

#if WHORL_HAS_SVG

#if WHORL_HAS_PDF
#include <poppler.h>
#endif

#include "base/error.hpp"
#include "codec/read/pdf_mending.hpp"
#include "codec/read/raw_picture.hpp"

namespace whorl {
namespace {

constexpr std::size_t max_pdf_bytes = std::size_t{512} << 20;

#if WHORL_HAS_PDF

class PdfDrawing final : public Drawing {
 public:
  PdfDrawing(const OptionalLibrary& poppler, ByteView file, const std::string& name,
             const DrawingRules& rules)
      : Drawing(poppler, name), has_sharp_edges_(rules.has_sharp_edges), mended_(mended_pdf(file, rules)) {
    press_profile_ = mended_.press_profile;
    const std::shared_ptr<GBytes> bytes(
        WHORL_FROM(library_, g_bytes_new_static)(mended_.file.data(), mended_.file.size()),
        WHORL_FROM(library_, g_bytes_unref));
    GError* error = nullptr;
    PopplerDocument* document =
        WHORL_FROM(library_, poppler_document_new_from_bytes)(bytes.get(), nullptr, &error);
    if (document == nullptr) {
      const std::shared_ptr<GError> owner(error, WHORL_FROM(library_, g_error_free));
      if (error->code == POPPLER_ERROR_ENCRYPTED &&
          error->domain == WHORL_FROM(library_, poppler_error_quark)())
        fail(Fault::data, "'{}' is a PDF with a password; export it without one", name);
      fail_as_damaged(name, "PDF", error->message);
    }
    document_ = {document, WHORL_FROM(library_, g_object_unref)};
    PopplerPage* page = WHORL_FROM(library_, poppler_document_get_page)(document, 0);
    if (page == nullptr) fail_as_damaged(name, "PDF", "it has no page");
    page_ = {page, WHORL_FROM(library_, g_object_unref)};
    WHORL_FROM(library_, poppler_page_get_size)(page, &width_, &height_);
    refuse_placeholder();
    if (const int pages = WHORL_FROM(library_, poppler_document_get_n_pages)(document); pages > 1)
      doubts_.push_back(fmt::format("has {} pages, and the first is taken", pages));
    if (lacks_a_font()) doubts_.emplace_back("lacks a font, and another takes its place; embed its fonts");
  }

 private:
  void render(cairo_t* pen) const override {
    if (has_sharp_edges_) WHORL_FROM(library_, cairo_set_antialias)(pen, CAIRO_ANTIALIAS_NONE);
    const bool is_image = WHORL_FROM(library_, cairo_surface_get_type)(
                              WHORL_FROM(library_, cairo_get_target)(pen)) == CAIRO_SURFACE_TYPE_IMAGE;
    // The second keeps pictures at their own resolution, and moves no line onto a grid.
    (is_image ? WHORL_FROM(library_, poppler_page_render)
              : WHORL_FROM(library_, poppler_page_render_for_printing))(page_.get(), pen);
  }

  /// Illustrator may keep its drawing to itself, and put a notice on the page.
  void refuse_placeholder() const {
    const std::shared_ptr<char> text(WHORL_FROM(library_, poppler_page_get_text)(page_.get()),
                                     WHORL_FROM(library_, g_free));
    const std::string_view words = text ? text.get() : "";
    if (words.find("Illustrator") != std::string::npos &&
        words.find("without PDF Content") != std::string::npos)
      fail(Fault::data,
           "'{}' holds its drawing only in Illustrator's own form; save it with \"Create PDF Compatible "
           "File\"",
           name_);
  }

  [[nodiscard]] bool lacks_a_font() const {
    const std::shared_ptr<PopplerFontInfo> fonts(WHORL_FROM(library_, poppler_font_info_new)(document_.get()),
                                                 WHORL_FROM(library_, g_object_unref));
    PopplerFontsIter* first = nullptr;
    WHORL_FROM(library_, poppler_font_info_scan)(fonts.get(), 1, &first);
    if (first == nullptr) return false;
    const std::shared_ptr<PopplerFontsIter> font(first, WHORL_FROM(library_, poppler_fonts_iter_free));
    while (WHORL_FROM(library_, poppler_fonts_iter_is_embedded)(first) != 0) {
      if (WHORL_FROM(library_, poppler_fonts_iter_next)(first) == 0) return false;
    }
    return true;
  }

  bool has_sharp_edges_;
  MendedPdf mended_;
  std::shared_ptr<PopplerDocument> document_;
  std::shared_ptr<PopplerPage> page_;
};

#endif

}  // namespace

std::unique_ptr<Drawing> open_pdf(ByteView file, const std::string& name,
                                  [[maybe_unused]] const DrawingRules& rules) {
  if (file.size() > max_pdf_bytes)
    fail(Fault::data, "'{}' is a PDF of more than {} MiB, which is the limit; export its first page alone",
         name, max_pdf_bytes >> 20);
  const OptionalLibrary poppler({WHORL_PDF_LIBRARY, "Poppler", "libpoppler-glib8", "libpoppler-glib-dev",
                                 "poppler", "export the picture as SVG"},
                                name, "a PDF");
#if WHORL_HAS_PDF
  return std::make_unique<PdfDrawing>(poppler, file, name, rules);
#else
  return nullptr;
#endif
}

}  // namespace whorl

#endif
