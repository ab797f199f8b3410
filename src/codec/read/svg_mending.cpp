// Design programs write things that librsvg passes over in silence. This writes them in ways that it knows.

#include <cmath>
#include <sstream>

#include "base/base64.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "codec/image_writers.hpp"
#include "codec/read/decode_picture.hpp"
#include "codec/read/picture_formats.hpp"
#include "codec/read/svg_gaps.hpp"
#include "codec/read/svg_geometry.hpp"
#include "codec/read/svg_text.hpp"

namespace whorl {
namespace {

using XmlNode = pugi::xml_node;

constexpr int most_svgs_in_each_other = 3;

void set_attribute(XmlNode element, const char* name, const std::string& value) {
  (element.attribute(name).empty() ? element.append_attribute(name) : element.attribute(name)) =
      value.c_str();
}

/// Elements of other vocabularies are an editor's notes.
bool is_of_svg(XmlNode node) {
  const std::string_view name = node.name();
  const std::string_view space = node.attribute("xmlns").value();
  return node.type() == pugi::node_element && (name == local_name(node.name()) || name.starts_with("svg:")) &&
         (space.empty() || space == "http://www.w3.org/2000/svg");
}

/// The element itself becomes the flood, and so keeps the rules that give it its colour.
void spell_out_drop_shadow(XmlNode shadow, int number) {
  const std::string prefix = replaced(shadow.name(), "feDropShadow", "");
  const auto named = [&](const char* step) { return fmt::format("whorl-{}-{}", step, number); };
  const auto own = [&](const char* name, const char* usual) {
    return std::string(shadow.attribute(name).as_string(usual));
  };
  using Attributes = std::vector<std::pair<const char*, std::string>>;
  const auto fill = [&](XmlNode element, const char* name, const Attributes& attributes) {
    element.set_name((prefix + name).c_str());
    for (const auto& [key, value] : attributes) {
      if (!value.empty()) set_attribute(element, key, value);
    }
    return element;
  };
  const auto before = [&] { return shadow.parent().insert_child_before(pugi::node_element, shadow); };
  const auto after = [&] { return shadow.parent().insert_child_after(pugi::node_element, shadow); };
  fill(before(), "feOffset", {{"in", own("in", "")}, {"result", named("source")}});
  fill(before(), "feGaussianBlur", {{"stdDeviation", own("stdDeviation", "2")}});
  fill(before(), "feOffset", {{"dx", own("dx", "2")}, {"dy", own("dy", "2")}, {"result", named("shape")}});
  XmlNode merge = fill(after(), "feMerge", {{"result", own("result", "")}});
  fill(after(), "feComposite", {{"in2", named("shape")}, {"operator", "in"}, {"result", named("shadow")}});
  for (const char* layer : {"shadow", "source"})
    fill(merge.append_child(), "feMergeNode", {{"in", named(layer)}});
  fill(shadow, "feFlood", {{"result", named("colour")}});
}

/// Left, top, width and height, of the shapes that state them.
std::optional<std::array<double, 4>> box_of_shape(XmlNode shape) {
  const std::string_view name = local_name(shape.name());
  const auto length = [&](const char* key) {
    return svg_length(shape.attribute(key).value(), 0).value_or(0);
  };
  if (name == "rect" || name == "image")
    return std::array{length("x"), length("y"), length("width"), length("height")};
  if (name != "circle" && name != "ellipse") return std::nullopt;
  const double across = length(name == "circle" ? "r" : "rx");
  const double down = length(name == "circle" ? "r" : "ry");
  return std::array{length("cx") - across, length("cy") - down, 2 * across, 2 * down};
}

class SvgMender {
 public:
  SvgMender(pugi::xml_document& document, std::string name, int nesting)
      : name_(std::move(name)), nesting_(nesting) {
    for (const XmlNode node : document.children()) {
      if (node.type() == pugi::node_pi && std::string_view(node.name()) == "xml-stylesheet")
        gaps_.note_link();
    }
    const XmlNode root = document.document_element();
    collect_sheets(root);
    for (const std::string& rule : sheet_.others()) gaps_.look_at_rule(rule);
    mend(root, {});
  }

  [[nodiscard]] bool has_changed() const { return has_changed_; }
  [[nodiscard]] std::vector<std::string> doubts() const {
    std::vector<std::string> all = gaps_.doubts();
    all.insert(all.end(), inner_doubts_.begin(), inner_doubts_.end());
    return all;
  }

 private:
  /// What an element takes from those around it.
  struct Scope {
    std::shared_ptr<const CssStyle> variables = std::make_shared<CssStyle>();
    std::string stroke_width = "1";
    bool is_dashed = false;
    /// To the pixels of the drawing at its own size, unless it is a definition, which may be used anywhere.
    Affine to_pixels{};
    bool is_definition = false;
    std::array<double, 2> viewport{};
  };

  void collect_sheets(XmlNode element) {
    for (const XmlNode child : element.children()) {
      if (local_name(element.name()) == "style") sheet_.add(child.value());
      if (local_name(child.name()) == "link") gaps_.note_link();
      collect_sheets(child);
    }
  }

  void overrule(XmlNode element, const std::string& property, const std::string& value) {
    set_attribute(element, "style",
                  fmt::format("{};{}:{}!important", element.attribute("style").value(), property, value));
    has_changed_ = true;
  }

  CssStyle mended_style(XmlNode element, Scope& scope) {
    CssStyle style;
    for (const pugi::xml_attribute each : element.attributes()) {
      if (SvgGaps::is_property(each.name())) style[each.name()] = each.value();
    }
    style = sheet_.style_of(element, std::move(style));
    if (const auto first = style.lower_bound("--"); first != style.lower_bound("-.")) {
      auto variables = std::make_shared<CssStyle>(first, style.lower_bound("-."));
      variables->insert(scope.variables->begin(), scope.variables->end());
      scope.variables = variables;
      if (local_name(element.name()) == "use") gaps_.note("CSS variables on a <use>", "unlink its clones");
    }
    for (auto& [property, value] : style) {
      if (property.starts_with("--")) continue;
      std::string plain = with_variables(value, *scope.variables).value_or("inherit");
      // The colour before it is the same one in sRGB, and is what a screen shows.
      plain = plain.substr(0, std::min(plain.find("icc-color("), plain.find("device-cmyk(", 1)));
      if (plain != value) overrule(element, property, value = plain);
      // The outermost size only says how large a web page shows it.
      if (element.parent() != element.root() || (property != "width" && property != "height"))
        gaps_.look_at_property(property, value);
    }
    return style;
  }

  static void enter_viewport(XmlNode svg, Scope& scope) {
    const std::vector<double> box = svg_numbers(svg.attribute("viewBox").value());
    const auto width = svg_length(svg.attribute("width").value(), scope.viewport[0]).value_or(0);
    const auto height = svg_length(svg.attribute("height").value(), scope.viewport[1]).value_or(0);
    scope.viewport = box.size() == 4 ? std::array{box[2], box[3]} : std::array{width, height};
    const double scale =
        width > 0 && height > 0 ? std::min(width / scope.viewport[0], height / scope.viewport[1]) : 1;
    scope.to_pixels = scope.to_pixels * Affine::scale(scale, scale);
  }

  static std::optional<std::array<double, 2>> origin_of(XmlNode element, CssStyle& style,
                                                        const Scope& scope) {
    const bool is_own_box = style["transform-box"].ends_with("-box") && style["transform-box"] != "view-box";
    const auto box =
        is_own_box ? box_of_shape(element) : std::array{0.0, 0.0, scope.viewport[0], scope.viewport[1]};
    std::vector<std::string> words = css_words(lower_case(style["transform-origin"]));
    words.resize(2, words.empty() ? "0" : "center");
    if (words[0] == "top" || words[0] == "bottom" || words[1] == "left" || words[1] == "right")
      std::swap(words[0], words[1]);
    static const CssStyle keywords = {
        {"left", "0"}, {"top", "0"}, {"center", "50%"}, {"right", "100%"}, {"bottom", "100%"}};
    std::array<double, 2> origin{};
    for (int axis = 0; axis < 2; ++axis) {
      const std::string& word = keywords.contains(words[axis]) ? keywords.at(words[axis]) : words[axis];
      const auto place = box ? svg_length(word, box->at(2 + axis)) : std::nullopt;
      if (!place) return std::nullopt;
      origin[axis] = box->at(axis) + *place;
    }
    return origin;
  }

  /// Only the attribute is known everywhere, and it has no origin.
  Affine mended_transform(XmlNode element, CssStyle& style, const Scope& scope) {
    const bool is_property = !style["transform"].empty();
    const std::string text = is_property ? style["transform"] : element.attribute("transform").value();
    Affine to = svg_transform(text);
    if (text.empty() || (!is_property && style["transform-origin"].empty() && style["transform-box"].empty()))
      return to;
    if (std::ranges::any_of(std::array{"%", "em", "rad", "turn", "skew(", "Z("},
                            [&](const char* part) { return text.find(part) != std::string::npos; }))
      gaps_.note("the transform " + text, "export transforms as attributes");
    const auto origin = origin_of(element, style, scope);
    if (!origin) gaps_.note("a transform-origin that depends on a shape's box");
    const auto [x, y] = origin.value_or(std::array{0.0, 0.0});
    to = Affine::shift(x, y) * to * Affine::shift(-x, -y);
    const std::string matrix =
        fmt::format("matrix({},{},{},{},{},{})", to.xx, to.yx, to.xy, to.yy, to.x, to.y);
    set_attribute(element, "transform", matrix);
    if (is_property) overrule(element, "transform", matrix);
    overrule(element, "transform-origin", "0 0");
    overrule(element, "transform-box", "view-box");
    return to;
  }

  /// A pattern scales the whole drawing, so the stroke keeps the width that it has at the drawing's own size.
  void unscale_stroke(XmlNode element, const Scope& scope) {
    const Affine& to = scope.to_pixels;
    const double scale = std::sqrt(std::abs(to.xx * to.yy - to.xy * to.yx));
    const auto width = svg_length(scope.stroke_width, scope.viewport[0]);
    const bool is_even = to.largest_scale() < 1.1 * scale;
    if (!width || !is_even || scope.is_definition || scope.is_dashed)
      gaps_.note("a non-scaling-stroke that is stretched, dashed or cloned", "convert the stroke to a path");
    if (width && scale > 0) overrule(element, "stroke-width", fmt::format("{}", *width / scale));
    overrule(element, "vector-effect", "none");
  }

  /// librsvg trusts the media type, reads few formats, and minds neither orientation nor profile.
  void mend_picture(pugi::xml_attribute link) {
    const std::string_view address = trimmed(link.value());
    const std::size_t start = address.find(',') + 1;
    const std::string_view head = address.substr(0, start);
    const std::string text = percent_decoded(address.substr(start));
    const Bytes file = head.ends_with(";base64,") ? from_base64(text) : Bytes(text.begin(), text.end());
    const auto embed = [&](const char* type, ByteView contents) {
      link = fmt::format("data:image/{};base64,{}", type, base64_of(contents)).c_str();
      has_changed_ = true;
    };
    const auto format = find_picture_format(file);
    if (!format || is_pdf(file) || (is_svg(file) && nesting_ == most_svgs_in_each_other))
      return gaps_.note("an embedded picture of an unknown kind", "embed it as PNG or JPEG");
    if (is_svg(file)) {
      const SvgText inner = checked_svg(file, name_, nesting_ + 1);
      inner_doubts_.insert(inner.doubts.begin(), inner.doubts.end());
      count_pixels(std::ssize(inner.xml) * 4);
      return embed("svg+xml", inner.xml);
    }
    const std::string name = name_ + " (a picture in it)";
    const RawPicture raw = format->decode(file, name, {});
    count_pixels(std::int64_t{raw.width} * raw.height);
    const bool is_named = (format->decode == decode_png && head == "data:image/png;base64,") ||
                          (format->decode == decode_jpeg && head == "data:image/jpeg;base64,");
    if (is_named && raw.model != ColourModel::cmyk && std::max(raw.orientation, raw.hints.orientation) <= 1 &&
        raw.hints.profile.empty() && (raw.profile.empty() || is_like_srgb(raw.profile, raw.model)))
      return;
    embed("png", encode_png(decode_picture({}, file, name).picture, Compression::fast));
  }

  void count_pixels(std::int64_t count) {
    if ((pixels_ += count) > std::int64_t{max_picture_side} * max_picture_side)
      fail(Fault::data,
           "'{}' embeds more than {} x {} pixels in all, which is the limit; scale its pictures down", name_,
           max_picture_side, max_picture_side);
  }

  void follow_links(XmlNode element, std::string_view name) {
    if (name != "image" && name != "feImage" && name != "use") return;
    for (const pugi::xml_attribute link : element.attributes()) {
      const std::string_view address = trimmed(link.value());
      if (local_name(link.name()) != "href" || address.empty() || address.starts_with('#')) continue;
      if (!address.starts_with("data:")) gaps_.note_link();
      if (address.starts_with("data:") && name != "use") mend_picture(link);
    }
  }

  void mend(XmlNode element, Scope scope) {
    const std::string name(local_name(element.name()));
    gaps_.look_at_element(element);
    if (name == "metadata" || name == "foreignObject" || name == "font" || name == "flowRoot" ||
        name.starts_with("hatch"))
      return;
    CssStyle style = mended_style(element, scope);
    scope.to_pixels = scope.to_pixels * mended_transform(element, style, scope);
    if (name == "svg") enter_viewport(element, scope);
    scope.is_definition |= name == "defs" || name == "symbol" || name == "pattern" || name == "marker";
    if (style.contains("stroke-width") && style["stroke-width"] != "inherit")
      scope.stroke_width = style["stroke-width"];
    if (style.contains("stroke-dasharray")) scope.is_dashed = style["stroke-dasharray"] != "none";
    // It is not inherited, and a group has no stroke.
    if (style["vector-effect"] == "non-scaling-stroke" && name != "g" && name != "svg")
      unscale_stroke(element, scope);
    follow_links(element, name);
    if (name == "feDropShadow") {
      spell_out_drop_shadow(element, ++shadows_);
      has_changed_ = true;
    }
    for (const XmlNode child : element.children()) {
      if (is_of_svg(child)) mend(child, scope);
    }
  }

  std::string name_;
  int nesting_;
  StyleSheet sheet_;
  SvgGaps gaps_;
  std::set<std::string> inner_doubts_;
  bool has_changed_ = false;
  int shadows_ = 0;
  std::int64_t pixels_ = 0;
};

}  // namespace

void mend_svg(SvgText& svg, const std::string& name, int nesting) {
  pugi::xml_document document;
  const pugi::xml_parse_result parsed = document.load_buffer(
      svg.xml.data(), svg.xml.size(),
      pugi::parse_default | pugi::parse_ws_pcdata | pugi::parse_pi | pugi::parse_declaration);
  // librsvg will say what is wrong with it.
  if (!parsed) return;
  const SvgMender mender(document, name, nesting);
  for (const std::string& doubt : mender.doubts()) svg.doubts.push_back(doubt);
  if (!mender.has_changed()) return;
  // What was not UTF-8 is so now, if the parser knew its encoding.
  if (parsed.encoding != pugi::encoding_utf8) document.remove_child("xml");
  std::ostringstream text;
  document.save(text, "", pugi::format_raw | pugi::format_no_declaration, pugi::encoding_utf8);
  svg.xml.assign(text.view().begin(), text.view().end());
}

}  // namespace whorl
