#include "base/base64.hpp"
#include "codec/chart.hpp"
#include "codec/image_writers.hpp"
#include "patterns/rotation/mesh/formats.hpp"
#include "patterns/rotation/prototile/prototile_symbol.hpp"

namespace whorl::rotation {

void write_svg(TextSink& out, const MeshWindow& window, Colour background, std::string_view record) {
  const Viewport& view = window.view;
  const Picture& picture = window.prototile.picture;
  out.print("{}<metadata>{}</metadata>\n", svg_root(whole({view.width, view.height})), record);
  // A tile is drawn in pixels, as viewers choose a picture's filter by its size.
  const double scale = view.tile_px.approximate() / 2;
  out.print(R"(<defs><clipPath id="shape"><polygon points=")");
  for (const Offset point : tile_outline(view.method, Mask::shape))
    out.print("{:.4f},{:.4f} ", point.x * scale, point.y * scale);
  const double width = picture.width / window.prototile.density.x * scale;
  const double height = picture.height / window.prototile.density.y * scale;
  out.print(
      "\"/></clipPath>\n<g id=\"tile\" clip-path=\"url(#shape)\">"
      R"(<image x="{}" y="{}" width="{}" height="{}" preserveAspectRatio="none" )"
      "xlink:href=\"data:image/png;base64,{}\"/></g></defs>\n",
      -width / 2, -height / 2, width, height, base64_of(encode_png(picture)));
  if (background[3] != 0) {
    out.print("<rect width=\"{}\" height=\"{}\" fill=\"{}\"/>\n", view.width, view.height,
              format_background(background));
  }
  for (auto tile = window.tiles.rbegin(); tile != window.tiles.rend(); ++tile) {
    const Offset centre = window.position_of(tile->second.centre);
    out.print("<use xlink:href=\"#tile\" transform=\"translate({:.3f} {:.3f}) rotate({})\"/>\n",
              static_cast<double>(view.width) / 2 + centre.x * scale,
              static_cast<double>(view.height) / 2 + centre.y * scale,
              tile->second.rotation * 360 / order_of(view.method));
  }
  out.print("</svg>\n");
}

}  // namespace whorl::rotation
