#include "codec/read/svg_text.hpp"

#include <memory>

#include "base/error.hpp"
#include "base/recent.hpp"
#include "base/text.hpp"
#include "codec/read/css.hpp"
#include "image/deflate.hpp"

namespace whorl {
namespace {

/// The first `most` bytes of what a file holds, or of as much as decodes.
Bytes without_gzip(ByteView file, std::size_t most) {
  if (!text_of(file).starts_with("\x1f\x8b"))
    return {file.begin(), file.begin() + std::min(most, file.size())};
  return inflate_up_to(file, most);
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

[[noreturn]] void fail_as_large_svg(const std::string& name) {
  fail(Fault::data, "'{}' is an SVG of more than {} MiB, which is the limit; save it as PNG", name,
       max_svg_bytes >> 20);
}

/// Replaces entities within a limit of its own. The XML parser bounds them only by refusing every large file.
class EntityExpander {
 public:
  EntityExpander(SvgText& svg, const std::string& name) : name_(name) {
    const std::string_view text = text_of(svg.xml);
    std::size_t root = text.find('<');
    std::size_t doctype = std::string::npos;
    for (; root < text.size() && (text.substr(root, 2) == "<!" || text.substr(root, 2) == "<?");
         root = text.find('<', end_of_tag(text, root))) {
      const std::string_view tag = text.substr(root, end_of_tag(text, root) - root);
      if (tag.starts_with("<!DOCTYPE")) doctype = root;
      if (tag.starts_with("<!ENTITY")) define(tag.substr(8), svg);
    }
    if (values_.empty() || root > text.size() || doctype > root) return;
    result_ = text.substr(0, doctype);
    expand(text.substr(root), 0);
    svg.xml.assign(result_.begin(), result_.end());
  }

 private:
  void define(std::string_view declaration, SvgText& svg) {
    const std::size_t quote = declaration.find_first_of("\"'");
    const std::vector<std::string> words = css_words(declaration.substr(0, quote));
    if (words.empty() || quote == std::string::npos || words.front() == "%") return;
    const std::string_view value =
        declaration.substr(quote + 1, declaration.find(declaration[quote], quote + 1) - quote - 1);
    if (words.size() > 1 && svg.doubts.empty())
      svg.doubts.emplace_back("has an entity from another file, which is not read; embed it");
    // A value without markup may stand in an attribute, whose quotes it must not close.
    const bool has_markup = value.find('<') != std::string::npos;
    values_.emplace(words.front(), words.size() > 1 ? ""
                                   : has_markup     ? std::string(value)
                                                : replaced(replaced(value, "\"", "&quot;"), "'", "&apos;"));
  }

  void expand(std::string_view text, int depth) {
    if (depth > 20 || ++expansions_ > 1 << 20)
      fail(Fault::data, "'{}' is an SVG that cannot be drawn: its entities never end; save it as plain SVG",
           name_);
    for (std::size_t start = text.find('&'); !text.empty(); start = text.find('&')) {
      const std::size_t end =
          start == std::string::npos ? start : text.substr(0, start + 100).find(';', start);
      const auto known =
          end == std::string::npos ? values_.end() : values_.find(text.substr(start + 1, end - start - 1));
      const std::size_t plain = known != values_.end() ? start : std::min(start, text.size() - 1) + 1;
      if (result_.size() + plain > max_svg_bytes) fail_as_large_svg(name_);
      result_ += text.substr(0, plain);
      if (known != values_.end()) expand(known->second, depth + 1);
      text.remove_prefix(known != values_.end() ? end + 1 : plain);
    }
  }

  const std::string& name_;
  std::map<std::string, std::string, std::less<>> values_;
  std::string result_;
  int expansions_ = 0;
};

void scan_tags(SvgText& svg, const std::string& name) {
  const std::string text = markup_of(svg.xml);
  int depth = 0;
  for (std::size_t start = text.find('<'); start < text.size();) {
    const std::size_t end = end_of_tag(text, start);
    const std::string_view tag = std::string_view(text).substr(start, end - start);
    svg.defines_entities |= tag.starts_with("<!ENTITY");
    svg.has_lettering |= tag.starts_with("<text") || tag.starts_with("<svg:text");
    svg.has_mask |= tag.starts_with("<mask") || tag.starts_with("<svg:mask");
    svg.has_filter |= tag.find("filter") != std::string_view::npos;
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

SvgText checked_svg(ByteView file, const std::string& name, int nesting) {
  if (file.size() > max_svg_bytes) fail_as_large_svg(name);
  // A job opens its SVG many times, and mending decodes every picture in it.
  static Recent<std::string, SvgText> recent;
  return *recent.get(digest_of(file), [&] {
    SvgText svg{without_gzip(file, max_svg_bytes + 1)};
    if (svg.xml.size() > max_svg_bytes) fail_as_large_svg(name);
    const EntityExpander expander(svg, name);
    scan_tags(svg, name);
    if (!svg.defines_entities) mend_svg(svg, name, nesting);
    return svg;
  });
}

}  // namespace whorl
