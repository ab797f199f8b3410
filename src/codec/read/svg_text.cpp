#include "codec/read/svg_text.hpp"

#include <zlib.h>

#include <memory>

#include "base/error.hpp"
#include "base/text.hpp"

namespace whorl {
namespace {

/// The first `most` bytes of what a file holds, or of as much as decodes.
Bytes without_gzip(ByteView file, std::size_t most) {
  if (!text_of(file).starts_with("\x1f\x8b"))
    return {file.begin(), file.begin() + std::min(most, file.size())};
  z_stream stream{};
  if (inflateInit2(&stream, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> owner(&stream, inflateEnd);
  stream.next_in = const_cast<Bytef*>(file.data());
  stream.avail_in = file.size();
  Bytes plain;
  for (int result = Z_OK; result == Z_OK && plain.size() < most;) {
    plain.resize(std::min(2 * plain.size() + 4096, most));
    stream.next_out = &plain[stream.total_out];
    stream.avail_out = plain.size() - stream.total_out;
    result = inflate(&stream, Z_NO_FLUSH);
    plain.resize(stream.total_out);
  }
  return plain;
}

/// Without its zeros, the markup of UTF-16 reads as ASCII.
std::string markup_of(ByteView xml) {
  std::string text(text_of(xml));
  std::erase(text, '\0');
  return text;
}

/// Where the tag, comment or character data that starts at `start` has its last character.
std::size_t end_of_tag(std::string_view text, std::size_t start) {
  if (text.substr(start).starts_with("<!--")) return text.find("-->", start);
  if (text.substr(start).starts_with("<![CDATA[")) return text.find("]]>", start);
  // A document type holds further declarations, which are taken one by one.
  const char* stops = text.substr(start).starts_with("<!") ? "\"'>[" : "\"'>";
  std::size_t at = text.find_first_of(stops, start);
  while (at < text.size() && (text[at] == '"' || text[at] == '\'')) {
    at = text.find(text[at], at + 1);
    if (at < text.size()) at = text.find_first_of(stops, at + 1);
  }
  return at;
}

bool shows_another_file(std::string_view tag) {
  const std::size_t link =
      tag.starts_with("<image") || tag.starts_with("<use") ? tag.find("href") : std::string::npos;
  const std::size_t quote = tag.find_first_of("\"'", link);
  const std::string_view target = quote < tag.size() ? trimmed(tag.substr(quote + 1)) : "#";
  return !target.starts_with('#') && !target.starts_with("data:");
}

}  // namespace

bool is_svg(ByteView file) {
  const std::string head = markup_of(without_gzip(file, 1 << 16));
  const std::size_t start = head.find_first_not_of(" \t\r\n\xef\xbb\xbf\xfe\xff");
  for (std::size_t at = start; at < head.size() && head[start] == '<';
       at = head.find('<', end_of_tag(head, at))) {
    if (head[at + 1] == '?' || head[at + 1] == '!') continue;
    const std::string root = head.substr(at, head.find_first_of(" \t\r\n/>", at) - at);
    return root == "<svg" || root.ends_with(":svg");
  }
  return false;
}

SvgText checked_svg(ByteView file, const std::string& name) {
  SvgText svg{file.size() > max_svg_bytes ? Bytes() : without_gzip(file, max_svg_bytes + 1)};
  if (std::max(file.size(), svg.xml.size()) > max_svg_bytes)
    fail(Fault::data, "'{}' is an SVG of more than {} MiB, which is the limit; save it as PNG", name,
         max_svg_bytes >> 20);
  const std::string text = markup_of(svg.xml);
  int depth = 0;
  for (std::size_t start = text.find('<'); start < text.size();) {
    const std::size_t end = end_of_tag(text, start);
    const std::string_view tag = std::string_view(text).substr(start, end - start);
    svg.defines_entities |= tag.starts_with("<!ENTITY");
    svg.has_lettering |= tag.starts_with("<text") || tag.starts_with("<svg:text");
    svg.has_pixel_effects |= tag.starts_with("<mask") || tag.starts_with("<svg:mask") ||
                             tag.find("filter") != std::string_view::npos;
    svg.links_out |= shows_another_file(tag);
    if (tag.starts_with("</")) {
      depth = std::max(depth - 1, 0);
    } else if (!tag.starts_with("<!") && !tag.starts_with("<?") && !tag.ends_with('/') &&
               ++depth > max_svg_nesting) {
      fail(Fault::data,
           "'{}' is an SVG whose elements nest more than {} deep, which is the limit; ungroup them", name,
           max_svg_nesting);
    }
    start = text.find('<', end);
  }
  return svg;
}

}  // namespace whorl
