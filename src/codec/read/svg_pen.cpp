#include "codec/read/svg_pen.hpp"

#include "base/error.hpp"
#include "codec/read/drawing.hpp"
#include "codec/read/reading_rules.hpp"

namespace whorl {

#if WHORL_HAS_SVG

namespace {

class RecordedSvg final : public SvgPen {
 public:
  explicit RecordedSvg(const Drawing& svg)
      : cairo_(svg.library()),
        // Cairo keeps 1/256 of a unit.
        side_(static_cast<int>(std::min<double>(svg.longest_safe_side(), max_picture_side))),
        recording_(
            svg.draw(WHORL_FROM(cairo_, cairo_recording_surface_create)(CAIRO_CONTENT_COLOR_ALPHA, nullptr),
                     {side_, side_})) {}

  Picture drawn(const VectorArt& art, const Placing& placing, PixelSize size) override {
    const auto width = static_cast<int>(size.width);
    Picture picture = Picture::blank(width, static_cast<int>(size.height), false);
    const std::shared_ptr<cairo_surface_t> surface(
        WHORL_FROM(cairo_, cairo_image_surface_create_for_data)(
            picture.rgba.data(), CAIRO_FORMAT_ARGB32, width, static_cast<int>(size.height), 4 * width),
        WHORL_FROM(cairo_, cairo_surface_destroy));
    const std::shared_ptr<cairo_t> pen(WHORL_FROM(cairo_, cairo_create)(surface.get()),
                                       WHORL_FROM(cairo_, cairo_destroy));
    WHORL_FROM(cairo_, cairo_set_operator)(pen.get(), CAIRO_OPERATOR_SOURCE);
    WHORL_FROM(cairo_, cairo_set_antialias)(pen.get(), CAIRO_ANTIALIAS_NONE);
    draw(pen.get(), art, placing);
    if (const cairo_status_t status = WHORL_FROM(cairo_, cairo_status)(pen.get());
        status != CAIRO_STATUS_SUCCESS)
      fail(Fault::data, "the SVG cannot be drawn at this size: {}",
           WHORL_FROM(cairo_, cairo_status_to_string)(status));
    straighten_cairo_pixels(picture.rgba);
    return picture;
  }

 private:
  struct Box {
    double left = 0;
    double top = 0;
    double right = 0;
    double bottom = 0;

    [[nodiscard]] bool holds(const Box& other) const {
      return other.left >= left && other.top >= top && other.right <= right && other.bottom <= bottom;
    }
    [[nodiscard]] bool meets(const Box& other) const {
      return other.right > left && other.bottom > top && other.left < right && other.top < bottom;
    }
  };

  void draw(cairo_t* pen, const VectorArt& art, const Placing& placing) const {
    const Symbol& symbol = art.symbols[placing.symbol];
    WHORL_FROM(cairo_, cairo_save)(pen);
    cairo_matrix_t to{placing.to.xx, placing.to.yx, placing.to.xy, placing.to.yy, placing.to.x, placing.to.y};
    WHORL_FROM(cairo_, cairo_transform)(pen, &to);
    WHORL_FROM(cairo_, cairo_get_matrix)(pen, &to);
    const auto grown = [&](double pixels) {
      const auto [width, height] = symbol.svg
                                       ? std::array<double, 2>{1.0 * symbol.size[0], 1.0 * symbol.size[1]}
                                       : symbol.outline[0][2];
      const double across = pixels / std::hypot(to.xx, to.yx);
      const double down = pixels / std::hypot(to.xy, to.yy);
      return Box{-across, -down, width + across, height + down};
    };
    Box shown;
    WHORL_FROM(cairo_, cairo_clip_extents)(pen, &shown.left, &shown.top, &shown.right, &shown.bottom);
    if (grown(0.75).meets(shown)) {
      if (!grown(0.75).holds(shown)) clip(pen, grown(0.75));
      for (const Placing& part : symbol.parts) draw(pen, art, part);
      if (symbol.svg && !grown(-0.75).holds(shown)) {
        // What ends with the page would fade out on its last pixel.
        paint(pen, grown(1.5));
        clip(pen, grown(-0.75));
      }
      if (symbol.svg) paint(pen, grown(0));
    }
    WHORL_FROM(cairo_, cairo_restore)(pen);
  }

  void clip(cairo_t* pen, const Box& box) const {
    WHORL_FROM(cairo_, cairo_rectangle)(pen, box.left, box.top, box.right - box.left, box.bottom - box.top);
    WHORL_FROM(cairo_, cairo_clip)(pen);
  }

  void paint(cairo_t* pen, const Box& page) const {
    WHORL_FROM(cairo_, cairo_save)(pen);
    WHORL_FROM(cairo_, cairo_translate)(pen, page.left, page.top);
    WHORL_FROM(cairo_, cairo_scale)(pen, (page.right - page.left) / side_, (page.bottom - page.top) / side_);
    // Cairo rounds the scale of an upright replay to 1/256.
    WHORL_FROM(cairo_, cairo_rotate)(pen, 1e-11);
    WHORL_FROM(cairo_, cairo_set_source_surface)(pen, recording_.get(), 0, 0);
    WHORL_FROM(cairo_, cairo_paint)(pen);
    WHORL_FROM(cairo_, cairo_restore)(pen);
  }

  OptionalLibrary cairo_;
  int side_;
  std::shared_ptr<cairo_surface_t> recording_;
};

}  // namespace

std::unique_ptr<SvgPen> make_svg_pen(ByteView file) {
  return std::make_unique<RecordedSvg>(*Drawing::open(file, "the SVG"));
}

#else

std::unique_ptr<SvgPen> make_svg_pen(ByteView /*file*/) {
  load_rsvg("the picture");
  return nullptr;
}

#endif

}  // namespace whorl
