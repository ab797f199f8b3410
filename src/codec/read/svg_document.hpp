#pragma once

#if WHORL_HAS_SVG
#include <librsvg/rsvg.h>
#endif

#include <cmath>
#include <memory>

#include "base/error.hpp"
#include "base/text.hpp"
#include "codec/read/optional_library.hpp"
#include "codec/read/reading_rules.hpp"
#include "codec/read/svg_text.hpp"
#include "image/region.hpp"

namespace whorl {

inline OptionalLibrary load_rsvg(const std::string& name) {
  return {{WHORL_SVG_LIBRARY, "librsvg", "librsvg2-2", "librsvg2-dev", "librsvg"}, name, "an SVG"};
}

#if WHORL_HAS_SVG

/// An SVG in librsvg's hands.
class SvgDocument {
 public:
  SvgDocument(const SvgText& text, std::string name) : rsvg_(load_rsvg(name)), name_(std::move(name)) {
    const std::shared_ptr<GInputStream> stream(WHORL_FROM(rsvg_, g_memory_input_stream_new_from_data)(
                                                   text.xml.data(), std::ssize(text.xml), nullptr),
                                               release());
    // The XML parser's own limits refuse a large embedded photograph, but they also bound what entities grow
    // to.
    const RsvgHandleFlags flags = text.defines_entities ? RSVG_HANDLE_FLAGS_NONE : RSVG_HANDLE_FLAG_UNLIMITED;
    GError* error = nullptr;
    // Without a base file, librsvg follows no link but a data: URL.
    RsvgHandle* handle =
        WHORL_FROM(rsvg_, rsvg_handle_new_from_stream_sync)(stream.get(), nullptr, flags, nullptr, &error);
    require(error);
    handle_ = {handle, release()};
    WHORL_FROM(rsvg_, rsvg_handle_set_dpi)(handle, 96);
    find_page();
    if (!std::isnormal(page_.width) || !std::isnormal(page_.height) ||
        std::min(page_.width, page_.height) < 0)
      fail(Fault::data, "'{}' has no size; give it a viewBox", name_);
    const RsvgRectangle units = view_box().value_or(page_);
    if (text.has_lettering)
      longest_safe_side_ = std::sqrt(65535 * std::max({units.width, units.height, 1.0}));
  }

  /// Its own size times a power of two, so that a drawing on a grid of pixels stays on one.
  [[nodiscard]] PixelSize size_for(int side) const {
    const double longer = std::max(page_.width, page_.height);
    const double scale =
        std::min(std::exp2(std::ceil(std::log2(side / longer) - 1e-3)), max_picture_side / longer);
    return {std::max(std::llround(page_.width * scale), 1LL),
            std::max(std::llround(page_.height * scale), 1LL)};
  }

  /// Fills a surface, which the result owns. A file's surface is finished when that goes.
  std::shared_ptr<cairo_surface_t> draw(cairo_surface_t* surface,
                                        PixelSize size) const {  // NOLINT(modernize-use-nodiscard)
    std::shared_ptr<cairo_surface_t> owner(surface, WHORL_FROM(rsvg_, cairo_surface_destroy));
    const double hidden =
        std::max(static_cast<double>(std::max(size.width, size.height)) / longest_safe_side_, 1.0);
    WHORL_FROM(rsvg_, cairo_surface_set_device_scale)(surface, hidden, hidden);
    const std::shared_ptr<cairo_t> pen(WHORL_FROM(rsvg_, cairo_create)(surface),
                                       WHORL_FROM(rsvg_, cairo_destroy));
    WHORL_FROM(rsvg_, cairo_scale)
    (pen.get(), static_cast<double>(size.width) / hidden / page_.width,
     static_cast<double>(size.height) / hidden / page_.height);
    GError* error = nullptr;
    WHORL_FROM(rsvg_, rsvg_handle_render_document)(handle_.get(), pen.get(), &page_, &error);
    WHORL_FROM(rsvg_, cairo_surface_flush)(surface);
    require(error);
    return owner;
  }

  void sharpen_edges() const {
    constexpr std::string_view style =
        "*{shape-rendering:crispEdges!important;text-rendering:optimizeSpeed!important}";
    GError* error = nullptr;
    WHORL_FROM(rsvg_, rsvg_handle_set_stylesheet)
    (handle_.get(), reinterpret_cast<const guint8*>(style.data()), style.size(), &error);
    require(error);
  }

  [[nodiscard]] double longest_safe_side() const { return longest_safe_side_; }
  [[nodiscard]] const OptionalLibrary& library() const { return rsvg_; }

 private:
  [[nodiscard]] decltype(&g_object_unref) release() const { return WHORL_FROM(rsvg_, g_object_unref); }

  [[nodiscard]] std::optional<RsvgRectangle> view_box() const {
    gboolean has_box = 0;
    RsvgRectangle box{};
    WHORL_FROM(rsvg_, rsvg_handle_get_intrinsic_dimensions)
    (handle_.get(), nullptr, nullptr, nullptr, nullptr, &has_box, &box);
    return has_box != 0 ? std::optional(box) : std::nullopt;
  }

  /// Its width and height, or else its viewBox, or else all that it draws.
  void find_page() {
    if (WHORL_FROM(rsvg_, rsvg_handle_get_intrinsic_size_in_pixels)(handle_.get(), &page_.width,
                                                                    &page_.height) != 0)
      return;
    if (const auto box = view_box()) {
      page_ = {0, 0, box->width, box->height};
      return;
    }
    RsvgRectangle box{};
    const RsvgRectangle window{0, 0, 100, 100};
    GError* error = nullptr;
    WHORL_FROM(rsvg_, rsvg_handle_get_geometry_for_layer)
    (handle_.get(), nullptr, &window, &box, nullptr, &error);
    require(error);
    page_ = {0, 0, box.x + box.width, box.y + box.height};
  }

  void require(GError* error) const {
    if (error == nullptr) return;
    const std::shared_ptr<GError> owner(error, WHORL_FROM(rsvg_, g_error_free));
    fail(Fault::data, "'{}' is an SVG that cannot be drawn: {}; save it again", name_,
         replaced(trimmed(error->message), "\n", " "));
  }

  OptionalLibrary rsvg_;
  std::string name_;
  std::shared_ptr<RsvgHandle> handle_;
  RsvgRectangle page_{};
  /// librsvg enlarges a font by the square of its scale, and FreeType refuses one of 65,536 pixels. So any
  /// scale past this side is put on the surface, where librsvg does not see it, and filters get no finer.
  double longest_safe_side_ = HUGE_VAL;
};

#endif

}  // namespace whorl
