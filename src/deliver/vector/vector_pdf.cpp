#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "base/context.hpp"
#include "codec/read/decode_picture.hpp"
#include "deliver/vector/spelling.hpp"
#include "deliver/vector/vector_writers.hpp"
#include "image/memory_source.hpp"

namespace whorl {
namespace {

std::string pdf_path(const std::vector<Polygon>& outline) {
  std::string text;
  for (const Polygon& polygon : outline) {
    for (const auto& corner : polygon)
      text += fmt::format("{} {} {}\n", plain_number(corner[0], 6), plain_number(corner[1], 6),
                          &corner == polygon.data() ? 'm' : 'l');
    text += "h\n";
  }
  return text;
}

/// Eight arcs, which are true to four millionths.
std::string pdf_circle(double radius) {
  const auto point = [&](int eighth, double along) {
    const auto [x, y] = Affine::turn(45 * eighth).applied_to({radius, radius * along});
    return plain_number(x, 6) + " " + plain_number(y, 6);
  };
  constexpr double handle = 0.265216;
  std::string text = point(0, 0) + " m\n";
  for (int eighth = 0; eighth < 8; ++eighth)
    text +=
        fmt::format("{} {} {} c\n", point(eighth, handle), point(eighth + 1, -handle), point(eighth + 1, 0));
  return text + "h\n";
}

/// Readers blend colours and alpha apart, so a clear pixel takes its most solid neighbour's colour.
Bytes with_colours_bled(const Picture& picture) {
  Bytes rgba = picture.rgba;
  for (int y = 0; y < picture.height; ++y) {
    for (int x = 0; x < picture.width; ++x) {
      const std::uint8_t* best = picture.at(x, y);
      if (best[3] != 0) continue;
      for (int near = 0; near < 9; ++near) {
        const std::uint8_t* other = picture.at(std::clamp(x + near % 3 - 1, 0, picture.width - 1),
                                               std::clamp(y + near / 3 - 1, 0, picture.height - 1));
        if (other[3] > best[3]) best = other;
      }
      std::copy_n(best, 3, &rgba[picture.index_of(x, y)]);
    }
  }
  return rgba;
}

class VectorPdf {
 public:
  VectorPdf(const Context& context, const VectorArt& art, const Delivery& delivery, SharedFile& file)
      : context_(context), art_(art), delivery_(delivery), colours_(delivery), pdf_(file, delivery) {}

  void write() {
    const Region& crop = delivery_.crop;
    const double height = delivery_.paper.height * points_per_mm;
    const Affine page = Affine::shift(0, height) *
                        Affine::scale(delivery_.paper.width * points_per_mm / static_cast<double>(crop.width),
                                      -height / static_cast<double>(crop.height)) *
                        Affine::shift(static_cast<double>(-crop.x), static_cast<double>(-crop.y));
    Contents contents{fmt::format("{} cm /Own cs\n", matrix_numbers(page))};
    if (art_.background[3] != 0)
      contents.text += fmt::format("{}{} {} {} {} re f\n", fill_with(art_.background), crop.x, crop.y,
                                   crop.width, crop.height);
    place(art_.placings, contents);
    pdf_.add_page({delivery_.paper, delivery_.bleeds, std::move(contents.text), contents.list(), "",
                   has_transparency_});
    pdf_.finish();
  }

 private:
  struct Contents {
    std::string text;
    std::set<int> objects{};

    [[nodiscard]] std::vector<int> list() const { return {objects.begin(), objects.end()}; }
  };

  [[nodiscard]] std::string fill_with(Colour colour) const {
    std::string text;
    for (const std::uint8_t value : colours_.of(colour)) text += plain_number(value / 255.0, 4) + " ";
    return text + "scn\n";
  }

  void place(const std::vector<Placing>& placings, Contents& contents) {
    std::optional<Colour> fill;
    for (const Placing& placing : placings) {
      context_.throw_if_stopped();
      if (art_.symbols[placing.symbol].is_shape() && std::exchange(fill, placing.colour) != placing.colour)
        contents.text += fill_with(placing.colour);
      const int object = placing.opacity < 1 ? faded(placing) : object_of(placing.symbol);
      contents.objects.insert(object);
      contents.text += fmt::format("q {} cm {} Q\n", matrix_numbers(placing.to), PdfFile::use(object));
    }
  }

  [[nodiscard]] static std::string box_of(const Symbol& symbol) {
    std::array<double, 4> box = {-1, -1, std::max(1.0, 1.0 * symbol.size[0]),
                                 std::max(1.0, 1.0 * symbol.size[1])};
    for (const Polygon& polygon : symbol.outline) {
      for (const auto& [x, y] : polygon)
        box = {std::min(box[0], x), std::min(box[1], y), std::max(box[2], x), std::max(box[3], y)};
    }
    // Wide enough to cut nothing, as a reader might round it.
    return fmt::format("/BBox [{} {} {} {}]", std::floor(box[0]) - 1, std::floor(box[1]) - 1,
                       std::ceil(box[2]) + 1, std::ceil(box[3]) + 1);
  }

  int add_form(const Symbol& symbol, const Contents& contents, const std::string& entries = "",
               const std::string& resources = "") {
    return pdf_.add_deflated_stream(
        fmt::format("/Type /XObject /Subtype /Form {} {}/Resources << {} {}>>", box_of(symbol), entries,
                    pdf_.resources(contents.list()), resources),
        bytes_of(contents.text));
  }

  /// The symbol fades as a whole.
  int faded(const Placing& placing) {
    has_transparency_ = true;
    const Symbol& symbol = art_.symbols[placing.symbol];
    const int plain = object_of(placing.symbol);
    const int group = add_form(symbol, {PdfFile::use(plain), {plain}}, pdf_.transparency_group());
    return add_form(symbol, {"/Faded gs " + PdfFile::use(group), {group}}, "",
                    fmt::format("/ExtGState << /Faded << /ca {} >> >> ", plain_number(placing.opacity, 4)));
  }

  int add_picture(const Picture& picture) {
    // PDF/X leaves smoothing to the press.
    std::string entries = art_.is_crisp || delivery_.is_pdf_x ? "" : " /Interpolate true";
    if (!picture.is_opaque()) {
      has_transparency_ = true;
      Bytes alpha(picture.rgba.size() / 4);
      for (std::size_t at = 0; at < alpha.size(); ++at) alpha[at] = picture.rgba[4 * at + 3];
      entries +=
          fmt::format(" /SMask {} 0 R",
                      pdf_.add_deflated_stream(fmt::format("/Type /XObject /Subtype /Image /Width {} /Height "
                                                           "{} /BitsPerComponent 8 /ColorSpace /DeviceGray{}",
                                                           picture.width, picture.height, entries),
                                               alpha));
    }
    const Bytes pixels = colours_.of(with_colours_bled(picture));
    const PixelSize size{picture.width, picture.height};
    Progress silent(context_);
    return pdf_.add_image(
        MemorySource({pixels.data(), pixels.size() / picture.height}, colours_.format(), size),
        {whole(size), delivery_.output.compression}, silent, entries);
  }

  int add_symbol(const Symbol& symbol) {
    const auto [width, height] = symbol.size;
    if (symbol.svg) {
      has_transparency_ = true;
      return add_cairo_page(pdf_, redrawn_svg(*symbol.svg, VectorFormat::pdf, {width, height}),
                            fmt::format("{} /Matrix [1 0 0 -1 0 {}]", box_of(symbol), height),
                            delivery_.colours.to.empty() ? nullptr : &colours_);
    }
    if (symbol.picture) {
      const int image = add_picture(*symbol.picture);
      return add_form(
          symbol, {fmt::format("{0} 0 0 -{1} 0 {1} cm {2}", width, height, PdfFile::use(image)), {image}});
    }
    if (symbol.hole)
      return add_form(symbol, {pdf_circle(1) + (*symbol.hole > 0 ? pdf_circle(*symbol.hole) : "") + "f*"});
    if (symbol.is_shape()) return add_form(symbol, {pdf_path(symbol.outline) + "f"});
    Contents contents{pdf_path(symbol.outline) + "W* n /Own cs\n"};
    place(symbol.parts, contents);
    return add_form(symbol, contents);
  }

  int object_of(int symbol) {
    if (!objects_.contains(symbol)) objects_.emplace(symbol, add_symbol(art_.symbols[symbol]));
    return objects_.at(symbol);
  }

  const Context& context_;
  const VectorArt& art_;
  const Delivery& delivery_;
  FileColours colours_;
  PdfFile pdf_;
  std::map<int, int> objects_;
  bool has_transparency_ = false;
};

}  // namespace

void write_vector_pdf(const Context& context, const VectorArt& art, const Delivery& delivery,
                      SharedFile& file) {
  VectorPdf(context, art, delivery, file).write();
}

}  // namespace whorl
