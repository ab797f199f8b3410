#pragma once

#if WHORL_HAS_SVG
#include <cairo.h>
#endif

#include <cmath>
#include <memory>
#include <vector>

#include "base/bytes.hpp"
#include "codec/read/drawing_rules.hpp"
#include "codec/read/optional_library.hpp"
#include "image/region.hpp"

namespace whorl {

OptionalLibrary load_rsvg(const std::string& name);

#if WHORL_HAS_SVG

/// An SVG or the first page of a PDF, which Cairo draws at any size.
class Drawing {
 public:
  /// The file must outlive it.
  static std::unique_ptr<Drawing> open(ByteView file, const std::string& name,
                                       const DrawingRules& rules = {});
  virtual ~Drawing() = default;

  /// Its own size times a power of two, so that a drawing on a grid of pixels stays on one.
  [[nodiscard]] PixelSize size_for(int side) const;

  /// Fills a surface, which the result owns. A file's surface is finished when that goes.
  std::shared_ptr<cairo_surface_t> draw(cairo_surface_t* surface,
                                        PixelSize size) const;  // NOLINT(modernize-use-nodiscard)

  [[nodiscard]] double longest_safe_side() const { return longest_safe_side_; }
  /// It has Cairo's functions too.
  [[nodiscard]] const OptionalLibrary& library() const { return library_; }
  /// As `RawPicture::doubts`.
  [[nodiscard]] const std::vector<std::string>& doubts() const { return doubts_; }
  /// That of the press for which its inks are meant, or empty.
  [[nodiscard]] const Bytes& press_profile() const { return press_profile_; }

 protected:
  Drawing(const OptionalLibrary& library, std::string name) : library_(library), name_(std::move(name)) {}

  /// In the units of its page.
  virtual void render(cairo_t* pen) const = 0;

  OptionalLibrary library_;
  std::string name_;
  double width_ = 0;
  double height_ = 0;
  /// Any scale past this side is put on the surface, where the renderer does not see it, and filters get no
  /// finer.
  double longest_safe_side_ = HUGE_VAL;
  std::vector<std::string> doubts_;
  Bytes press_profile_;
};

/// From Cairo's premultiplied words to the bytes of a `Picture`.
void straighten_cairo_pixels(Bytes& pixels);

std::unique_ptr<Drawing> open_svg(ByteView file, const std::string& name, const DrawingRules& rules);
std::unique_ptr<Drawing> open_pdf(ByteView file, const std::string& name, const DrawingRules& rules);

#endif

}  // namespace whorl
