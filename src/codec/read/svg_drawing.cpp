#include "codec/read/drawing.hpp"

#if WHORL_HAS_SVG
#include <librsvg/rsvg.h>
#endif

#include "base/error.hpp"
#include "base/text.hpp"
#include "codec/read/svg_geometry.hpp"
#include "codec/read/svg_text.hpp"

namespace whorl {

OptionalLibrary load_rsvg(const std::string& name) {
  return {{WHORL_SVG_LIBRARY, "librsvg", "librsvg2-2", "librsvg2-dev", "librsvg"}, name, "an SVG"};
}

#if WHORL_HAS_SVG

namespace {

class SvgDrawing final : public Drawing {
 public:
  SvgDrawing(const SvgText& text, const std::string& name) : Drawing(load_rsvg(name), name) {
    const std::shared_ptr<GInputStream> stream(WHORL_FROM(library_, g_memory_input_stream_new_from_data)(
                                                   text.xml.data(), std::ssize(text.xml), nullptr),
                                               release());
    // The XML parser's own limits refuse a large embedded photograph, but they also bound what entities grow
    // to.
    const RsvgHandleFlags flags = text.defines_entities ? RSVG_HANDLE_FLAGS_NONE : RSVG_HANDLE_FLAG_UNLIMITED;
    GError* error = nullptr;
    // Without a base file, librsvg follows no link but a data: URL.
    RsvgHandle* handle =
        WHORL_FROM(library_, rsvg_handle_new_from_stream_sync)(stream.get(), nullptr, flags, nullptr, &error);
    require(error);
    handle_ = {handle, release()};
    WHORL_FROM(library_, rsvg_handle_set_dpi)(handle, 96);
    find_page();
    const RsvgRectangle units = view_box().value_or(RsvgRectangle{0, 0, width_, height_});
    // librsvg enlarges a font by the square of its scale, and FreeType refuses one of 65,536 pixels. A letter
    // may be as large as the page, whatever was found.
    if (text.has_lettering)
      longest_safe_side_ = std::min(std::sqrt(65535 * std::max({units.width, units.height, 1.0})),
                                    std::max(width_, height_) * std::sqrt(60000 / text.largest_font));
    doubts_ = text.doubts;
  }

  [[nodiscard]] std::optional<SvgBox> box(const SvgBox& viewport) const {
    const RsvgRectangle window{0, 0, viewport[2], viewport[3]};
    RsvgRectangle box{};
    const gboolean found = WHORL_FROM(library_, rsvg_handle_get_geometry_for_layer)(
        handle_.get(), nullptr, &window, nullptr, &box, nullptr);
    return found != 0 ? std::optional(SvgBox{box.x, box.y, box.width, box.height}) : std::nullopt;
  }

  void add_style(std::string_view style) const {
    GError* error = nullptr;
    WHORL_FROM(library_, rsvg_handle_set_stylesheet)
    (handle_.get(), reinterpret_cast<const guint8*>(style.data()), style.size(), &error);
    require(error);
  }

 private:
  void render(cairo_t* pen) const override {
    const RsvgRectangle page{0, 0, width_, height_};
    GError* error = nullptr;
    WHORL_FROM(library_, rsvg_handle_render_document)(handle_.get(), pen, &page, &error);
    require(error);
  }

  [[nodiscard]] decltype(&g_object_unref) release() const { return WHORL_FROM(library_, g_object_unref); }

  [[nodiscard]] std::optional<RsvgRectangle> view_box() const {
    gboolean has_box = 0;
    RsvgRectangle box{};
    WHORL_FROM(library_, rsvg_handle_get_intrinsic_dimensions)
    (handle_.get(), nullptr, nullptr, nullptr, nullptr, &has_box, &box);
    return has_box != 0 ? std::optional(box) : std::nullopt;
  }

  /// Its width and height, or else its viewBox, or else all that it draws.
  void find_page() {
    if (WHORL_FROM(library_, rsvg_handle_get_intrinsic_size_in_pixels)(handle_.get(), &width_, &height_) != 0)
      return;
    if (const auto box = view_box()) {
      width_ = box->width;
      height_ = box->height;
      return;
    }
    RsvgRectangle box{};
    const RsvgRectangle window{0, 0, 100, 100};
    GError* error = nullptr;
    WHORL_FROM(library_, rsvg_handle_get_geometry_for_layer)
    (handle_.get(), nullptr, &window, &box, nullptr, &error);
    require(error);
    width_ = box.x + box.width;
    height_ = box.y + box.height;
  }

  void require(GError* error) const {
    if (error == nullptr) return;
    const std::shared_ptr<GError> owner(error, WHORL_FROM(library_, g_error_free));
    fail(Fault::data, "'{}' is an SVG that cannot be drawn: {}; save it again", name_,
         replaced(trimmed(error->message), "\n", " "));
  }

  std::shared_ptr<RsvgHandle> handle_;
};

}  // namespace

std::unique_ptr<Drawing> open_svg(ByteView file, const std::string& name, const DrawingRules& rules) {
  auto svg = std::make_unique<SvgDrawing>(checked_svg(file, name), name);
  if (rules.has_sharp_edges)
    svg->add_style("*{shape-rendering:crispEdges!important;text-rendering:optimizeSpeed!important}");
  if (rules.is_for_pen) svg->add_style("*{mix-blend-mode:normal!important}");
  return svg;
}

std::optional<SvgBox> measured_svg(const std::string& xml, const SvgBox& viewport, const std::string& name) {
  try {
    return SvgDrawing({{xml.begin(), xml.end()}}, name).box(viewport);
  } catch (const Error&) {
    // Drawing the whole file will say why.
    return std::nullopt;
  }
}

#else

std::optional<SvgBox> measured_svg(const std::string& /*xml*/, const SvgBox& /*viewport*/,
                                   const std::string& /*name*/) {
  return std::nullopt;
}

#endif

}  // namespace whorl
