// Design programs write things that librsvg passes over in silence. This writes them in ways that it knows.

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "base/text.hpp"
#include "codec/read/svg_elements.hpp"
#include "codec/read/svg_geometry.hpp"
#include "codec/read/svg_pictures.hpp"
#include "codec/read/svg_text.hpp"

namespace whorl {
namespace {

constexpr int most_chained_clips = 20;
constexpr const char* clipped_clip = "a clip path that is itself clipped";

class SvgMender {
 public:
  SvgMender(pugi::xml_document& document, std::string_view text, const std::string& name, int nesting)
      : name_(name),
        pictures_(name, nesting, gaps_),
        budget_(std::min<std::int64_t>(1000 * std::ssize(text), max_svg_bytes)) {
    for (const XmlNode node : document.children()) {
      if (node.type() == pugi::node_pi && std::string_view(node.name()) == "xml-stylesheet")
        gaps_.note_link();
    }
    const auto has = [&](const char* part) { return text.find(part) != std::string::npos; };
    clones_may_differ_ = has("var(") || has("non-scaling-stroke") || has("fill-box");
    if (has("<use") || has(":use")) unmended_.reset(document);
    const XmlNode root = document.document_element();
    survey(unmended_.first_child().empty() ? root : unmended_.document_element());
    sheet_.add(sheets_);
    for (const std::string& rule : sheet_.others()) gaps_.look_at_rule(rule, clones_may_differ_);
    mend(root, root, {});
  }

  [[nodiscard]] bool has_changed() const { return has_changed_; }
  [[nodiscard]] std::vector<std::string> doubts() const { return gaps_.doubts(); }
  [[nodiscard]] double largest_font() const { return largest_font_ * largest_use_; }
  [[nodiscard]] double coarsest_pixel() const { return coarsest_pixel_; }

 private:
  /// What an element takes from those around it, or from the <use> that shows it.
  struct Scope {
    std::shared_ptr<const CssStyle> variables = std::make_shared<CssStyle>();
    CssStyle inherited = {
        {"stroke-width", "1"}, {"stroke-dasharray", ""}, {"stroke-dashoffset", ""}, {"image-rendering", ""}};
    /// To the pixels of the drawing at its own size. In a pattern or a marker that depends on each use.
    Affine to_pixels{};
    double font_size = 16;
    bool is_repeated = false;
    bool is_clone = false;
    int depth = 0;
    SvgBox viewport{};
  };

  void survey(XmlNode element) {
    if (const pugi::xml_attribute id = element.attribute("id")) by_id_.emplace(id.value(), element);
    for (const XmlNode child : element.children()) {
      if (local_name(element.name()) == "style") sheets_ += child.value();
      if (local_name(child.name()) == "link") gaps_.note_link();
      survey(child);
    }
  }

  void change(XmlNode element, const char* attribute, const std::string& value) {
    set_attribute(element, attribute, value);
    has_changed_ = true;
  }

  void overrule(XmlNode element, const std::string& property, const std::string& value) {
    add_to_style(element, property, value);
    has_changed_ = true;
  }

  bool can_afford(std::size_t bytes) { return (budget_ -= static_cast<std::int64_t>(bytes) + 500) >= 0; }

  [[nodiscard]] CssStyle style_of(XmlNode element) const {
    CssStyle style;
    for (const pugi::xml_attribute each : element.attributes()) {
      if (SvgGaps::is_property(each.name())) style[each.name()] = each.value();
    }
    return sheet_.style_of(element, std::move(style));
  }

  CssStyle mended_style(XmlNode element, XmlNode source, Scope& scope) {
    CssStyle style = style_of(source);
    if (style.lower_bound("--") != style.lower_bound("-."))
      scope.variables = std::make_shared<CssStyle>(variables_of(style, *scope.variables));
    for (auto& [property, value] : style) {
      if (property.starts_with("--")) continue;
      const std::string plain = plain_css_value(property, value, *scope.variables);
      // The selectors that chose the original may miss a clone.
      if (plain != value || scope.is_clone) overrule(element, property, value = plain);
      if (scope.inherited.contains(property) && value != "inherit") scope.inherited[property] = value;
      if (property == "text-decoration-line" && value != "none") overrule(element, "text-decoration", value);
      if (property == "white-space" && value.starts_with("pre")) change(element, "xml:space", "preserve");
      const bool is_page =
          scope.depth == 1 && !(element.attribute("viewBox").empty() && element.attribute("width").empty());
      if (is_page && (property == "background" || property == "background-color") && is_css_colour(value)) {
        lay_background(element, value);
      } else {
        gaps_.look_at_property(property, value);
      }
    }
    return style;
  }

  /// Past the viewBox too, as the page may have other proportions.
  void lay_background(XmlNode root, const std::string& colour) {
    const std::vector<double> box = svg_numbers(root.attribute("viewBox").value());
    const XmlNode paper = root.prepend_child(name_beside(root, "rect").c_str());
    for (const char* corner : {"x", "y"}) change(paper, corner, "-1000%");
    for (const char* side : {"width", "height"}) change(paper, side, "2100%");
    if (box.size() == 4) change(paper, "transform", fmt::format("translate({},{})", box[0], box[1]));
    change(paper, "style", fmt::format("fill:{}!important;stroke:none!important", colour));
  }

  /// A symbol takes its size from its <use>.
  static void enter_viewport(XmlNode svg, XmlNode sized, Scope& scope) {
    const std::vector<double> box = svg_numbers(svg.attribute("viewBox").value());
    const double width =
        svg_length(sized.attribute("width").as_string("100%"), scope.viewport[2]).value_or(0);
    const double height =
        svg_length(sized.attribute("height").as_string("100%"), scope.viewport[3]).value_or(0);
    scope.viewport = box.size() == 4 ? SvgBox{0, 0, box[2], box[3]} : SvgBox{0, 0, width, height};
    const double scale =
        width > 0 && height > 0 ? std::min(width / scope.viewport[2], height / scope.viewport[3]) : 1;
    scope.to_pixels = scope.to_pixels * Affine::scale(scale, scale);
  }

  /// Of an element that is mended, as `element_alone` gives it.
  std::optional<SvgBox> box_of(XmlNode element, const Scope& scope, bool is_placed = false) {
    if (budget_ < 0) return std::nullopt;
    const std::string text = element_alone(element, sheets_, is_placed);
    return can_afford(text.size()) ? measured_svg(text, scope.viewport, name_) : std::nullopt;
  }

  /// Only the attribute is known everywhere, and it has no origin and no units.
  void mend_transform(XmlNode element, CssStyle& style, const Scope& scope) {
    const std::string properties = transform_text(style, "");
    if (properties.empty() && (element.attribute("transform").empty() ||
                               (style["transform-origin"].empty() && style["transform-box"].empty())))
      return;
    const bool is_own_box = style["transform-box"].ends_with("-box") && style["transform-box"] != "view-box";
    const auto box = is_own_box ? box_of(element, scope) : scope.viewport;
    const std::string text = transform_text(style, element.attribute("transform").value());
    const auto to = box ? css_transform(text, style["transform-origin"], *box) : std::nullopt;
    if (!to) return gaps_.note("the transform " + text, "export transforms as attributes");
    const std::string matrix =
        fmt::format("matrix({},{},{},{},{},{})", to->xx, to->yx, to->xy, to->yy, to->x, to->y);
    change(element, "transform", matrix);
    if (!properties.empty()) overrule(element, "transform", matrix);
    overrule(element, "transform-origin", "0 0");
    overrule(element, "transform-box", "view-box");
  }

  /// A pattern scales the whole drawing, so the stroke keeps the width that it has at the drawing's own size.
  void unscale_stroke(XmlNode element, const Scope& scope) {
    const Affine& to = scope.to_pixels;
    const double scale = std::sqrt(std::abs(to.xx * to.yy - to.xy * to.yx));
    if (!(scale > 0)) return;
    bool is_right = to.largest_scale() < 1.1 * scale && !scope.is_repeated;
    for (const auto& [property, value] : scope.inherited) {
      if (!property.starts_with("stroke") || value.empty() || value == "none") continue;
      std::vector<std::string> lengths = css_words(value);
      for (std::string& each : lengths) {
        const auto length = svg_length(each, scope.viewport[2]);
        is_right &= length.has_value();
        if (length) each = fmt::format("{}", *length / scale);
      }
      overrule(element, property, join(lengths, ","));
    }
    if (!is_right)
      gaps_.note("a non-scaling-stroke that is stretched or in a pattern", "convert the stroke to a path");
    overrule(element, "vector-effect", "none");
  }

  /// What a <use> shows may depend on its place. It then gets a copy of its own, which lies inside it.
  void mend_use(XmlNode use, pugi::xml_attribute link, const Scope& scope) {
    const auto target = by_id_.find(std::string(trimmed(link.value()).substr(1)));
    if (target == by_id_.end()) return;
    const XmlNode source = target->second;
    for (const char* side : {"width", "height"}) {
      if (local_name(source.name()) == "symbol" && use.attribute(side).empty() &&
          !source.attribute(side).empty())
        change(use, side, source.attribute(side).value());
    }
    if (!clones_may_differ_) return;
    if (scope.depth >= max_svg_nesting || budget_ < 0 || !can_afford(text_of_node(source).size()))
      return gaps_.note("very many clones in a drawing with variables or hairlines", "unlink them");
    const XmlNode clone = use.append_copy(source);
    Scope inner = scope;
    inner.is_clone = true;
    mend(clone, source, inner);
    const std::string id = fmt::format("whorl-clone-{}", ++made_names_);
    change(clone, "id", id);
    link = ("#" + id).c_str();
  }

  void follow_link(XmlNode element, std::string_view name, const Scope& scope) {
    const pugi::xml_attribute link = link_of(element);
    const std::string start = lower_case(trimmed(link.value()).substr(0, 5));
    if (start.empty() || (name != "image" && name != "feImage" && name != "use")) return;
    if (start[0] == '#') return name == "use" ? mend_use(element, link, scope) : void();
    if (start != "data:") return gaps_.note_link();
    const std::string rendering = lower_case(scope.inherited.at("image-rendering"));
    const bool is_pixelated =
        rendering == "pixelated" || rendering == "optimizespeed" || rendering.ends_with("crisp-edges");
    if (name != "use") has_changed_ |= pictures_.mend(element, link, is_pixelated);
    const double width = svg_length(element.attribute("width").value(), scope.viewport[2]).value_or(0);
    if (name == "image" && pictures_.last_width() > 0 && page_width_ > 0)
      coarsest_pixel_ = std::max(
          coarsest_pixel_, width * scope.to_pixels.largest_scale() / pictures_.last_width() / page_width_);
  }

  /// librsvg joins a clip path's shapes into one outline, in which two that run opposite ways cancel.
  void look_at_clip(XmlNode clip, const Scope& scope) {
    const auto is_shape = [](XmlNode node) {
      return is_of_svg(node) && local_name(node.name()).starts_with('p');
    };
    if (clip.find_child(is_shape).empty() || std::ranges::count_if(clip.children(), is_of_svg) < 2) return;
    std::vector<SvgBox> boxes;
    for (const XmlNode shape : clip.children()) {
      if (const auto box = is_of_svg(shape) && boxes.size() < 100 ? box_of(shape, scope, true) : std::nullopt)
        boxes.push_back(*box);
    }
    if (any_overlap(boxes)) gaps_.note("a clip path whose shapes may overlap", "unite them");
  }

  /// librsvg does not clip a clip path, so each further one goes on a group around the element.
  void unchain_clips(XmlNode element, std::string clip) {
    const std::string_view parent = local_name(element.parent().name());
    for (int left = most_chained_clips; clip.starts_with("url("); --left) {
      const std::size_t start = clip.find('#') + 1;
      const auto target = by_id_.find(clip.substr(start, clip.find_first_of("\"')", start) - start));
      if (target == by_id_.end()) return;
      clip = style_of(target->second)["clip-path"];
      if (!clip.starts_with("url(")) return;
      if (left == 0 || !element.attribute("transform").empty() ||
          (parent != "svg" && parent != "g" && parent != "symbol"))
        return gaps_.note(clipped_clip);
      XmlNode group = element.parent().insert_child_before(name_beside(element, "g").c_str(), element);
      change(group, "clip-path", clip);
      group.append_move(element);
    }
  }

  void note_font(std::string_view name, CssStyle& style, double own_scale, Scope& scope) {
    for (const std::string& word : css_words(replaced(style["font"], "/", " /") + " " + style["font-size"])) {
      const std::vector<double> ems = word.ends_with("em") ? svg_numbers(word) : std::vector<double>();
      scope.font_size = ems.empty() ? svg_length(word, scope.font_size).value_or(scope.font_size)
                                    : ems[0] * scope.font_size;
    }
    if (name == "use") largest_use_ = std::max(largest_use_, own_scale * own_scale);
    if (name == "text" || name == "tspan")
      largest_font_ = std::max(largest_font_, scope.font_size * std::pow(scope.to_pixels.largest_scale(), 2));
  }

  /// `source` is the element itself, or the one of which it is a clone.
  void mend(XmlNode element, XmlNode source, Scope scope) {
    const std::string name(local_name(element.name()));
    gaps_.look_at_element(element);
    if (name == "metadata" || name == "foreignObject" || name == "font" || name == "flowRoot" ||
        name.starts_with("hatch"))
      return;
    std::vector<std::pair<XmlNode, XmlNode>> children;
    for (XmlNode own = element.first_child(), other = source.first_child(); !own.empty();
         own = own.next_sibling(), other = other.next_sibling()) {
      if (is_of_svg(own)) children.emplace_back(own, other);
    }
    ++scope.depth;
    if (scope.is_clone) element.remove_attribute("id");
    CssStyle style = mended_style(element, source, scope);
    // Neither an origin nor a box changes a scale.
    const Affine own = svg_transform(transform_text(style, element.attribute("transform").value()));
    scope.to_pixels = scope.to_pixels * own;
    note_font(name, style, own.largest_scale(), scope);
    const Scope outer = scope;
    if (name == "svg" || name == "symbol")
      enter_viewport(element, name == "svg" ? element : element.parent(), scope);
    if (scope.depth == 1) page_width_ = scope.viewport[2] * scope.to_pixels.largest_scale();
    scope.is_repeated |= name == "pattern" || name == "marker";
    // It is not inherited, and a group has no stroke.
    if (style["vector-effect"] == "non-scaling-stroke" && name != "g" && name != "svg")
      unscale_stroke(element, scope);
    follow_link(element, name, scope);
    if (name == "feDropShadow") {
      spell_out_drop_shadow(element, ++made_names_);
      has_changed_ = true;
    }
    for (const auto& [child, other] : children) mend(child, other, scope);
    if (name == "clipPath") look_at_clip(element, scope);
    mend_transform(element, style, outer);
    if (local_name(element.parent().name()) == "clipPath" && style["clip-path"].starts_with("url("))
      gaps_.note(clipped_clip);
    if (name != "clipPath") unchain_clips(element, style["clip-path"]);
  }

  std::string name_;
  SvgGaps gaps_;
  EmbeddedPictures pictures_;
  /// Clones are taken from this.
  pugi::xml_document unmended_;
  std::map<std::string, XmlNode> by_id_;
  StyleSheet sheet_;
  /// The text of all <style> elements.
  std::string sheets_;
  bool clones_may_differ_ = false;
  bool has_changed_ = false;
  int made_names_ = 0;
  double largest_font_ = 1;
  double largest_use_ = 1;
  double page_width_ = 0;
  double coarsest_pixel_ = 0;
  /// In bytes, for copies and measurements, which could be made to grow without end.
  std::int64_t budget_;
};

}  // namespace

void mend_svg(SvgText& svg, const std::string& name, int nesting) {
  pugi::xml_document document;
  const pugi::xml_parse_result parsed = document.load_buffer(
      svg.xml.data(), svg.xml.size(),
      pugi::parse_default | pugi::parse_ws_pcdata | pugi::parse_pi | pugi::parse_declaration);
  // librsvg will say what is wrong with it.
  if (!parsed) return;
  // What was not UTF-8 is so now, if the parser knew its encoding.
  if (parsed.encoding != pugi::encoding_utf8) document.remove_child("xml");
  const SvgMender mender(document, text_of_node(document), name, nesting);
  for (const std::string& doubt : mender.doubts()) svg.doubts.push_back(doubt);
  svg.largest_font = mender.largest_font();
  svg.coarsest_pixel = mender.coarsest_pixel();
  if (!mender.has_changed()) return;
  const std::string text = text_of_node(document);
  svg.xml.assign(text.begin(), text.end());
}

}  // namespace whorl
