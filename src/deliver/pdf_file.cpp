#include "deliver/pdf_file.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/bytes.hpp"
#include "base/text.hpp"
#include "base/version.hpp"

namespace whorl {
namespace {

/// Readers refuse a longer side, 200 inches of points, so larger pages count in larger units.
constexpr double max_page_units = 14400;

}  // namespace

PdfFile::PdfFile(SharedFile& file, const Delivery& delivery)
    : file_(file), delivery_(delivery), page_tree_(reserve()) {
  file_.write(bytes_of("%PDF-1.6\n%\xe2\xe3\xcf\xd3\n"));
  record_ = add_stream("", bytes_of(delivery.record));
  profile_ = add_stream(fmt::format("/N {}", delivery.shape.channels), delivery.profile());
  // In PDF/X the device's colours are those of the output intent, and must not repeat its profile.
  colour_space_ = !delivery.is_pdf_x       ? fmt::format("[/ICCBased {} 0 R]", profile_)
                  : delivery.shape.is_cmyk ? "/DeviceCMYK"
                                           : "/DeviceRGB";
}

int PdfFile::reserve() {
  offsets_.push_back(0);
  return static_cast<int>(offsets_.size());
}

void PdfFile::begin(int object) {
  offsets_[object - 1] = file_.size();
  file_.write(bytes_of(fmt::format("{} 0 obj\n", object)));
}

int PdfFile::add_object(const std::string& text, int object) {
  if (object == 0) object = reserve();
  begin(object);
  file_.write(bytes_of(text + "\nendobj\n"));
  return object;
}

int PdfFile::add_stream(const std::string& entries, const std::function<void(const ByteSink&)>& write) {
  const int object = reserve();
  const int length = reserve();
  begin(object);
  file_.write(bytes_of(fmt::format("<< {} /Length {} 0 R >>\nstream\n", entries, length)));
  const std::uint64_t start = file_.size();
  write([&](const Parcel& parcel) { file_.write(parcel); });
  const std::uint64_t written = file_.size() - start;
  file_.write(bytes_of("\nendstream\nendobj\n"));
  add_object(std::to_string(written), length);
  return object;
}

int PdfFile::add_stream(const std::string& entries, ByteView contents) {
  return add_stream(entries, [&](const ByteSink& sink) { sink(contents); });
}

int PdfFile::add_deflated_stream(const std::string& entries, ByteView contents) {
  return add_stream(entries + " /Filter /FlateDecode", Deflater(Compression::small).encode(contents));
}

int PdfFile::add_image(const PixelSource& source, const ImageRequest& request, Progress& progress,
                       const std::string& entries) {
  return add_stream(image_entries(request.crop.size(), source.shape().channels) + entries,
                    [&](const ByteSink& sink) { write_deflated_rows(source, request, sink, progress); });
}

std::string PdfFile::image_entries(PixelSize size, int channels) const {
  return fmt::format(
      "/Type /XObject /Subtype /Image /Width {0} /Height {1} /BitsPerComponent 8 /ColorSpace "
      "{2} /Filter /FlateDecode /DecodeParms << /Predictor 11 /Colors {3} /Columns {0} >>",
      size.width, size.height, colour_space_, channels);
}

int PdfFile::add_font() {
  const ByteView font = embedded_file("font.ttf");
  const int descriptor =
      add_object(fmt::format("<< /Type /FontDescriptor /FontName /DejaVuSansMono /Flags 33 /FontBBox [-559 "
                             "-375 718 1028] /ItalicAngle 0 "
                             "/Ascent 928 /Descent -236 /CapHeight 729 /StemV 80 /FontFile2 {} 0 R >>",
                             add_deflated_stream(fmt::format("/Length1 {}", font.size()), font)));
  return add_object(fmt::format(
      "<< /Type /Font /Subtype /TrueType /BaseFont /DejaVuSansMono /Encoding /WinAnsiEncoding /FirstChar 32 "
      "/LastChar 126 /Widths [{}] /FontDescriptor {} 0 R >>",
      join(std::vector<std::string>(126 - 32 + 1, "602"), " "), descriptor));
}

std::string PdfFile::srgb_space() {
  if (srgb_ == 0) srgb_ = add_stream("/N 3", srgb_profile());
  return fmt::format("[/ICCBased {} 0 R]", srgb_);
}

std::string PdfFile::use(int object) {
  return fmt::format("/X{} Do", object);
}

std::string PdfFile::resources(const std::vector<int>& objects) const {
  std::string names;
  for (const int object : objects) names += fmt::format("/X{0} {0} 0 R ", object);
  // An RGB press has no grey of its own.
  const bool needs_grey = delivery_.is_pdf_x && !delivery_.shape.is_cmyk;
  return fmt::format(
      "/XObject << {}>> /ColorSpace << /Own {} {}>>", names, colour_space_,
      needs_grey ? "/DefaultGray [/CalGray << /WhitePoint [0.9505 1 1.089] /Gamma 2.2 >>] " : "");
}

std::string PdfFile::transparency_group() const {
  return fmt::format("/Group << /S /Transparency /I true /CS {} >> ", colour_space_);
}

void PdfFile::add_page(const PdfPage& page) {
  const double unit =
      std::ceil(std::max(page.size.width, page.size.height) * points_per_mm / max_page_units - 1e-9);
  const auto box = [&](const Edges& inset) {
    const double scale = points_per_mm / unit;
    return fmt::format("[{:.5f} {:.5f} {:.5f} {:.5f}]", inset[3] * scale, inset[2] * scale,
                       (page.size.width - inset[1]) * scale, (page.size.height - inset[0]) * scale);
  };
  const std::string scaling = unit > 1 ? fmt::format("{0:.14f} 0 0 {0:.14f} 0 0 cm\n", 1 / unit) : "";
  const std::string drawing = scaling + page.drawing;
  const int contents = delivery_.format.is_vector ? add_deflated_stream("", bytes_of(drawing))
                                                  : add_stream("", bytes_of(drawing));
  if (!page.label.empty() && font_ == 0) font_ = add_font();
  const std::string font = page.label.empty() ? "" : fmt::format("/Font << /Font {} 0 R >> ", font_);
  if (!page.label.empty()) labels_ += fmt::format("{} << /P ({}) >> ", pages_.size(), page.label);
  pages_.push_back(fmt::format(
      "{} 0 R",
      add_object(fmt::format(
          "<< /Type /Page /Parent {0} 0 R /MediaBox {1} /BleedBox {1} /TrimBox {2} {3}/Contents {4} 0 R "
          "/Resources << {5}{6} >> {7}>>",
          page_tree_, box({}), box(page.bleeds), unit > 1 ? fmt::format("/UserUnit {} ", unit) : "", contents,
          font, resources(page.objects), page.has_transparency ? transparency_group() : ""))));
}

void PdfFile::finish() {
  add_object(fmt::format("<< /Type /Pages /Count {} /Kids [{}] >>", pages_.size(), join(pages_, "\n")),
             page_tree_);
  std::string entries = labels_.empty() ? "" : fmt::format("/PageLabels << /Nums [{}] >> ", labels_);
  PdfXFacts facts;
  if (delivery_.is_pdf_x) {
    facts = pdf_x_facts(delivery_, profile_);
    entries += fmt::format("{} /Metadata {} 0 R ", facts.catalog,
                           add_stream("/Type /Metadata /Subtype /XML", bytes_of(facts.xmp)));
  }
  const int catalog = add_object(fmt::format(
      "<< /Type /Catalog /Pages {} 0 R /WhorlJob {} 0 R /ViewerPreferences << /PrintScaling /None >> {}>>",
      page_tree_, record_, entries));
  const int info = add_object(fmt::format("<< /Producer (Whorl {}) {}>>", program_version(), facts.info));

  // A stream, because the classic table ends at ten digits.
  const std::uint64_t table_start = file_.size();
  begin(reserve());
  Bytes table(9);
  for (const std::uint64_t offset : offsets_) {
    table.push_back(1);
    for (int shift = 48; shift >= 0; shift -= 8) table.push_back(offset >> shift & 0xff);
    table.push_back(0);
  }
  file_.write(bytes_of(
      fmt::format("<< /Type /XRef /Size {} /W [1 7 1] /Root {} 0 R /Info {} 0 R {}/Length {} >>\nstream\n",
                  offsets_.size() + 1, catalog, info, facts.trailer, table.size())));
  file_.write(ByteView(table));
  file_.write(bytes_of(fmt::format("\nendstream\nendobj\nstartxref\n{}\n%%EOF\n", table_start)));
}

}  // namespace whorl
