#include "deliver/vector/cairo_colours.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <qpdf/Pl_String.hh>
#include <utility>

#include "base/text.hpp"
#include "image/deflate.hpp"

namespace whorl {
namespace {

constexpr int steps_in_a_gradient = 64;

/// From shares of red, green and blue.
void append_rgba(Bytes& colours, std::span<const double> shares) {
  for (const double share : shares) colours.push_back(std::lround(std::clamp(share, 0.0, 1.0) * 255));
  colours.push_back(255);
}

void set_deflated_data(PdfObject stream, ByteView plain) {
  Deflater deflater(Compression::small);
  stream.replaceStreamData(std::string(text_of(deflater.encode(plain))), PdfObject::newName("/FlateDecode"),
                           PdfObject::newNull());
}

/// It holds numbers back until it sees their operator.
class ColourOperators final : public PdfObject::TokenFilter {
 public:
  explicit ColourOperators(const FileColours& colours) : colours_(colours) {}

  void handleToken(const QPDFTokenizer::Token& token) override {
    const QPDFTokenizer::token_type_e type = token.getType();
    held_ += token.getRawValue();
    if (type == QPDFTokenizer::tt_integer || type == QPDFTokenizer::tt_real) {
      numbers_.push_back(parse_number(token.getValue()).value_or(0));
      return;
    }
    if (type == QPDFTokenizer::tt_space) return;
    const bool is_fill = token.getRawValue() == "rg";
    if ((is_fill || token.getRawValue() == "RG") && numbers_.size() == 3) {
      Bytes rgba;
      append_rgba(rgba, numbers_);
      held_ = is_fill ? " /Own cs " : " /Own CS ";
      for (const std::uint8_t value : colours_.of(rgba)) held_ += plain_number(value / 255.0, 4) + " ";
      held_ += is_fill ? "scn" : "SCN";
    }
    handleEOF();
  }

  void handleEOF() override {
    write(std::exchange(held_, ""));
    numbers_.clear();
  }

 private:
  const FileColours& colours_;
  std::string held_;
  std::vector<double> numbers_;
};

/// Between two colours, the inks do not change evenly.
PdfObject sampled_gradient(const PdfObject& function, const FileColours& colours) {
  std::vector<PdfObject> from = pdf_parts(pdf_entry(function, "/C0"));
  std::vector<PdfObject> to = pdf_parts(pdf_entry(function, "/C1"));
  Bytes rgba;
  for (int step = 0; step <= steps_in_a_gradient; ++step) {
    const auto at = [&](int channel) {
      return std::lerp(from.at(channel).getNumericValue(), to.at(channel).getNumericValue(),
                       1.0 * step / steps_in_a_gradient);
    };
    append_rgba(rgba, std::array{at(0), at(1), at(2)});
  }
  PdfObject table = PdfObject::newStream(function.getOwningQPDF());
  table.replaceDict(PdfObject::parse(fmt::format(
      "<< /FunctionType 0 /Domain [0 1] /Size [{}] /BitsPerSample 8 /Range [{}] >>", steps_in_a_gradient + 1,
      join(std::vector<std::string>(colours.format().channels, "0 1"), " "))));
  set_deflated_data(table, colours.of(rgba));
  return table;
}

void convert_image(PdfObject image, const FileColours& colours) {
  // PDF/X leaves smoothing to the press.
  image.getDict().removeKey("/Interpolate");
  if (!is_pdf_name(pdf_entry(image, "/ColorSpace"), "/DeviceRGB")) return;
  const std::string rgb = pdf_stream_data(image);
  Bytes rgba(rgb.size() / 3 * 4, 255);
  for (std::size_t at = 0; at < rgb.size(); ++at) rgba[at / 3 * 4 + at % 3] = rgb[at];
  set_deflated_data(image, colours.of(rgba));
}

}  // namespace

PdfObject in_file_colours(PdfObject object, const FileColours& colours) {
  if (pdf_parts(pdf_entry(object, "/C0")).size() == 3) return sampled_gradient(object, colours);
  if (!object.isStream()) return object;
  const PdfObject kind = pdf_entry(object, "/Subtype");
  if (is_pdf_name(kind, "/Image")) convert_image(object, colours);
  if (is_pdf_name(kind, "/Form") || !pdf_entry(object, "/PatternType").isNull())
    convert_colour_operators(object, colours);
  return object;
}

void convert_colour_operators(PdfObject contents, const FileColours& colours) {
  ColourOperators operators(colours);
  std::string converted;
  Pl_String target("contents", nullptr, converted);
  contents.filterAsContents(&operators, &target);
  set_deflated_data(contents, bytes_of(converted));
}

}  // namespace whorl
