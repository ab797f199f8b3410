#include <cmath>
#include <map>
#include <numbers>
#include <utility>

#include "base/base64.hpp"
#include "base/text.hpp"

#include "codec/image_writers.hpp"
#include "codec/read/decode_picture.hpp"
#include "deliver/vector/spelling.hpp"
#include "deliver/vector/vector_writers.hpp"
#include "image/memory_source.hpp"

namespace whorl {
namespace {

/// libxml2, which many readers use, refuses an attribute of 10 MB.
constexpr std::int64_t most_pixels_in_a_band = 1'600'000;

std::string svg_path(const std::vector<Polygon>& outline, const Affine& to) {
  std::string text;
  for (const Polygon& polygon : outline) {
    for (const auto& corner : polygon) {
      const auto [x, y] = to.applied_to(corner);
      text += fmt::format("{}{} {}", &corner == polygon.data() ? 'M' : 'L', plain_number(x), plain_number(y));
    }
    text += 'Z';
  }
  return text;
}

/// In quarters. A motif is stretched before it is turned, so its axes stay at right angles.
std::string svg_ellipse(double radius, const Affine& to) {
  const auto point = [&](double x, double y) {
    const auto [right, down] = to.applied_to({x * radius, y * radius});
    return plain_number(right) + " " + plain_number(down);
  };
  const std::string arc = fmt::format("A{} {} {} 0 1 ", plain_number(radius * std::hypot(to.xx, to.yx)),
                                      plain_number(radius * std::hypot(to.xy, to.yy)),
                                      plain_number(std::atan2(to.yx, to.xx) * 180 / std::numbers::pi));
  return fmt::format("M{1}{0}{2}{0}{3}{0}{4}{0}{1}Z", arc, point(1, 0), point(0, 1), point(-1, 0),
                     point(0, -1));
}

class VectorSvg {
 public:
  VectorSvg(const VectorArt& art, const Delivery& delivery, TextSink& out)
      : art_(art), delivery_(delivery), colours_(delivery), out_(out) {}

  SvgCounts write() {
    const Region& crop = delivery_.crop;
    out_.print("{}<defs>\n", svg_opening(delivery_));
    for (const Placing& placing : art_.placings) define(placing.symbol);
    out_.print("</defs>\n");
    if (art_.background[3] != 0)
      out_.print(R"(<rect x="{}" y="{}" width="{}" height="{}" fill="{}"/>)"
                 "\n",
                 crop.x, crop.y, crop.width, crop.height, fill_of(art_.background));
    // vpype follows a <use> only inside a group.
    out_.print("<g>\n");
    for (const Placing& placing : art_.placings) place(placing);
    out_.print("</g>\n</svg>\n");
    return {elements_, references_in(art_.placings)};
  }

 private:
  [[nodiscard]] std::string fill_of(Colour colour) const {
    const Bytes rgb = colours_.of(colour);
    return format_background({rgb[0], rgb[1], rgb[2], 255});
  }

  [[nodiscard]] double references_in(const std::vector<Placing>& placings) const {
    double count = 0;
    for (const Placing& each : placings)
      count += art_.symbols[each.symbol].is_shape() ? 0 : 1 + references_.at(each.symbol);
    return count;
  }

  void place(const Placing& placing) {
    ++elements_;
    const Symbol& symbol = art_.symbols[placing.symbol];
    const Affine& to = placing.to;
    const double radius = std::hypot(to.xx, to.yx);
    if (!symbol.is_shape()) {
      out_.print("<use xlink:href=\"#s{}\" transform=\"matrix({})\"{}/>\n", placing.symbol,
                 matrix_numbers(to),
                 placing.opacity < 1 ? fmt::format(" opacity=\"{}\"", plain_number(placing.opacity, 4)) : "");
    } else if (symbol.hole == 0.0 && std::abs(std::hypot(to.xy, to.yy) - radius) < 1e-9 * radius) {
      out_.print(R"(<circle cx="{}" cy="{}" r="{}" fill="{}"/>)"
                 "\n",
                 plain_number(to.x), plain_number(to.y), plain_number(radius), fill_of(placing.colour));
    } else {
      const std::string path =
          !symbol.hole ? svg_path(symbol.outline, to)
                       : svg_ellipse(1, to) + (*symbol.hole > 0 ? svg_ellipse(*symbol.hole, to) : "");
      out_.print(R"(<path d="{}" fill="{}"{}/>)"
                 "\n",
                 path, fill_of(placing.colour), symbol.hole ? R"( fill-rule="evenodd")" : "");
    }
  }

  void define(int number) {
    const Symbol& symbol = art_.symbols[number];
    if (symbol.is_shape() || references_.contains(number)) return;
    for (const Placing& part : symbol.parts) define(part.symbol);
    references_[number] = references_in(symbol.parts) + (symbol.outline.empty() ? 0 : 1);
    std::string clip;
    if (!symbol.outline.empty()) {
      out_.print("<clipPath id=\"c{}\"><path d=\"{}\"/></clipPath>\n", number, svg_path(symbol.outline, {}));
      clip = fmt::format(" clip-path=\"url(#c{})\"", number);
    }
    out_.print("<g id=\"s{}\"{}>\n", number, clip);
    if (symbol.picture) write_picture(*symbol.picture);
    if (symbol.svg) write_drawing(symbol, number);
    for (const Placing& part : symbol.parts) place(part);
    out_.print("</g>\n");
  }

  void write_picture(const Picture& picture) {
    const bool is_opaque = picture.is_opaque();
    Bytes pixels = colours_.of(picture.rgba);
    if (!is_opaque) {
      const Bytes rgb = std::exchange(pixels, picture.rgba);
      for (std::size_t pixel = 0; pixel < rgb.size() / 3; ++pixel)
        std::copy_n(&rgb[3 * pixel], 3, &pixels[4 * pixel]);
    }
    const PixelSize size{picture.width, picture.height};
    const std::size_t stride = pixels.size() / picture.height;
    const Pieces bands(whole(size),
                       {size.width, most_pixels_in_a_band * 4 / static_cast<std::int64_t>(stride)});
    for (std::int64_t index = 0; index < bands.count(); ++index) {
      // An opaque band reaches beneath the next, so that no hairline shows.
      const Region band = intersection(
          whole(size), {0, bands[index].y, size.width, bands[index].height * (is_opaque ? 33 : 32) / 32});
      const MemorySource source({&pixels[band.y * stride], stride}, {{}, is_opaque ? 3 : 4, {}}, band.size());
      // The blanks let libxml2 drop what it has read, of which it holds no more than that either.
      out_.print(
          R"(<image y="{}" width="{}" height="{}" {}xlink:href="data:image/png;base64,{}"/>{:8192})"
          "\n",
          band.y, band.width, band.height,
          art_.is_crisp ? R"(image-rendering="optimizeSpeed" style="image-rendering:pixelated" )" : "",
          base64_of(encoded({}, write_png, source, {whole(band.size()), delivery_.output.compression})), "");
    }
  }

  /// What lies inside Cairo's <svg>, with names that no other symbol has.
  void write_drawing(const Symbol& symbol, int number) {
    std::string text = redrawn_svg(*symbol.svg, VectorFormat::svg, {symbol.size[0], symbol.size[1]});
    const std::size_t start = text.find('>', text.find("<svg")) + 1;
    text = text.substr(start, text.rfind("</svg>") - start);
    elements_ += static_cast<double>(std::ranges::count(text, '\n'));
    references_[number] += static_cast<double>(std::ranges::count(text, '#'));
    for (const char* mark : {" id=\"", "href=\"#", "url(#"})
      text = replaced(text, mark, fmt::format("{}s{}-", mark, number));
    out_.print("{}", text);
  }

  const VectorArt& art_;
  const Delivery& delivery_;
  FileColours colours_;
  TextSink& out_;
  /// Of each symbol that is defined, how many one use of it follows.
  std::map<int, double> references_;
  double elements_ = 0;
};

}  // namespace

SvgCounts write_vector_svg(const VectorArt& art, const Delivery& delivery, TextSink& out) {
  return VectorSvg(art, delivery, out).write();
}

}  // namespace whorl
