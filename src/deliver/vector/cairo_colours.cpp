#include <cmath>
#include <regex>

#include "base/error.hpp"
#include "base/text.hpp"
#include "codec/read/decode_picture.hpp"
#include "codec/read/svg_geometry.hpp"
#include "deliver/vector/vector_writers.hpp"
#include "image/deflate.hpp"

namespace whorl {
namespace {

constexpr int steps_in_a_gradient = 64;

std::string inflated(std::string_view data) {
  const auto [plain, is_whole] = inflate_up_to(bytes_of(data), std::size_t{1} << 31);
  if (!is_whole) fail_as_bug("a stream in Cairo's PDF does not decode");
  return std::string(text_of(plain));
}

/// From shares of red, green and blue.
void append_rgba(Bytes& colours, std::span<const double> shares) {
  for (const double share : shares) colours.push_back(std::lround(std::clamp(share, 0.0, 1.0) * 255));
  colours.push_back(255);
}

/// Cairo puts the three numbers of a colour and its operator on one line.
std::string with_operators_converted(std::string_view contents, const FileColours& colours) {
  std::string result;
  for (std::size_t at = 0, end = 0; at < contents.size(); at = end + 1) {
    end = std::min(contents.find_first_of(" \n", at), contents.size());
    const std::string_view word = contents.substr(at, end - at);
    std::size_t start = result.size() - 1;
    for (int number = 0; number < 3 && (word == "rg" || word == "RG"); ++number)
      start = result.find_last_of(" \n", start - 1);
    const std::vector<double> shares =
        word == "rg" || word == "RG" ? svg_numbers(result.substr(start + 1)) : std::vector<double>();
    if (shares.size() != 3) {
      result += contents.substr(at, end + 1 - at);
      continue;
    }
    Bytes rgba;
    append_rgba(rgba, shares);
    result.resize(start + 1);
    result += word == "rg" ? "/Own cs " : "/Own CS ";
    for (const std::uint8_t value : colours.of(rgba)) result += plain_number(value / 255.0, 4) + " ";
    result += word == "rg" ? "scn\n" : "SCN\n";
  }
  return result;
}

std::vector<double> array_after(const std::string& head, std::string_view key) {
  const std::size_t start = head.find(key);
  return start == std::string::npos
             ? std::vector<double>()
             : svg_numbers(head.substr(start + key.size(), head.find(']', start) - start - key.size()));
}

/// Between two colours, the inks do not change evenly.
std::string sampled_gradient(const std::vector<double>& from, const std::vector<double>& to,
                             const FileColours& colours) {
  Bytes rgba;
  for (int step = 0; step <= steps_in_a_gradient; ++step) {
    const auto at = [&](int channel) {
      return std::lerp(from[channel], to[channel], 1.0 * step / steps_in_a_gradient);
    };
    append_rgba(rgba, std::array{at(0), at(1), at(2)});
  }
  const Bytes samples = colours.of(rgba);
  return fmt::format(
      "<< /FunctionType 0 /Domain [0 1] /Size [{}] /BitsPerSample 8 /Range [{}] /Length {} "
      ">>\nstream\n{}\nendstream",
      steps_in_a_gradient + 1, join(std::vector<std::string>(colours.format().channels, "0 1"), " "),
      samples.size(), text_of(samples));
}

Bytes rgba_of_image(const std::string& head, std::string_view data) {
  if (head.find("/DCTDecode") != std::string::npos)
    return decode_picture({}, bytes_of(data), "a picture in the drawing").picture.rgba;
  const std::string rgb = inflated(data);
  Bytes rgba(rgb.size() / 3 * 4, 255);
  for (std::size_t at = 0; at < rgb.size(); ++at) rgba[at / 3 * 4 + at % 3] = rgb[at];
  return rgba;
}

}  // namespace

std::string in_file_colours(std::string_view object, PdfFile& pdf, const FileColours& colours) {
  std::string head(object.substr(0, object.find("stream")));
  std::string_view data = object.substr(head.size());
  const auto has = [&](const char* text) { return head.find(text) != std::string::npos; };
  if (const auto from = array_after(head, "/C0"), to = array_after(head, "/C1");
      from.size() == 3 && to.size() == 3)
    return sampled_gradient(from, to, colours);
  const bool is_rgb = has("/DeviceRGB");
  const bool is_image = has("/Subtype /Image");
  const bool is_rgb_image = is_image && is_rgb && (has("/FlateDecode") || has("/DCTDecode"));
  // Fonts and meshes have streams too.
  const bool is_contents = has("/FlateDecode") && !has("/Length1") && !has("/ShadingType") &&
                           (has("/Subtype /Form") || !has("/Subtype"));
  // The colours of a mesh lie in its data, so they are named as sRGB, and the press converts them.
  const bool stays_rgb = is_rgb && !data.empty() && !is_rgb_image && !has("/Subtype /Form");
  if (is_rgb) head = replaced(head, "/DeviceRGB", stays_rgb ? pdf.srgb_space() : pdf.colour_space());
  head = replaced(head, "/ExtGState <<",
                  fmt::format("/ColorSpace << /Own {} >> /ExtGState <<", pdf.colour_space()));
  // PDF/X leaves smoothing to the press.
  head = replaced(head, "/Interpolate true", "");
  if (data.empty() || (!is_rgb_image && !is_contents)) return head.append(data);
  data = data.substr(data.find('\n') + 1);
  data.remove_suffix(data.size() - data.rfind("endstream"));
  const std::string plain = is_rgb_image ? std::string(text_of(colours.of(rgba_of_image(head, data))))
                                         : with_operators_converted(inflated(data), colours);
  Deflater deflater(Compression::small);
  const ByteView packed = deflater.encode(bytes_of(plain));
  head = std::regex_replace(replaced(head, "/DCTDecode", "/FlateDecode"), std::regex(R"(/Length \d+( 0 R)?)"),
                            fmt::format("/Length {}", packed.size()));
  return fmt::format("{}stream\n{}\nendstream", head, text_of(packed));
}

}  // namespace whorl
