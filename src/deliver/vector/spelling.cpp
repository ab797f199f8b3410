#include "deliver/vector/spelling.hpp"
#include "codec/chart.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <cmath>

namespace whorl {

std::string plain_number(double value, int decimals) {
  std::array<char, 400> digits;
  std::string_view text(
      digits.data(),
      std::to_chars(digits.begin(), digits.end(), value, std::chars_format::fixed, decimals).ptr);
  text = text.substr(0, text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.remove_suffix(1);
  return std::string(text == "-0" ? "0" : text);
}

std::string matrix_numbers(const Affine& matrix) {
  // Seven digits place a far corner well within a pixel.
  const double size =
      std::max({std::abs(matrix.xx), std::abs(matrix.yx), std::abs(matrix.xy), std::abs(matrix.yy), 1e-9});
  const int decimals = std::max(7 - static_cast<int>(std::ceil(std::log10(size))), 3);
  return fmt::format("{} {} {} {} {} {}", plain_number(matrix.xx, decimals),
                     plain_number(matrix.yx, decimals), plain_number(matrix.xy, decimals),
                     plain_number(matrix.yy, decimals), plain_number(matrix.x, size < 0.1 ? 6 : 3),
                     plain_number(matrix.y, size < 0.1 ? 6 : 3));
}

std::string svg_opening(const Delivery& delivery, const std::string& attributes) {
  const auto side = [&](double mm, std::int64_t pixels) {
    return delivery.is_print || delivery.is_for_pen ? plain_number(mm) + "mm" : std::to_string(pixels);
  };
  const std::string size =
      fmt::format(R"(width="{}" height="{}")", side(delivery.paper.width, delivery.crop.width),
                  side(delivery.paper.height, delivery.crop.height));
  return fmt::format("{}<metadata>{}</metadata>\n", svg_root(delivery.crop, size + attributes),
                     delivery.record);
}

FileColours::FileColours(const Delivery& delivery)
    : format_{{}, delivery.shape.is_cmyk ? 4 : 3, {}, 8, delivery.shape.is_cmyk},
      converter_({}, format_, delivery.colours, {}) {}

Bytes FileColours::of(ByteView rgba) const {
  Bytes rgb(rgba.size() / 4 * 3);
  for (std::size_t pixel = 0; pixel < rgba.size() / 4; ++pixel)
    std::copy_n(&rgba[4 * pixel], 3, &rgb[3 * pixel]);
  Bytes converted;
  converter_.converted({rgb.data(), rgb.size()}, {std::ssize(rgba) / 4, 1}, converted);
  return converted.empty() ? rgb : converted;
}

}  // namespace whorl
