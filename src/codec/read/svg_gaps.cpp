#include "codec/read/svg_gaps.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "codec/read/svg_geometry.hpp"

namespace whorl {
namespace {

constexpr std::size_t most_svg_doubts = 20;
constexpr std::string_view outline_the_text = "convert the text to paths";

class NameSet {
 public:
  explicit NameSet(std::string_view names) {
    for (const std::string& name : css_words(names)) names_.insert(name);
  }
  [[nodiscard]] bool has(std::string_view name) const { return names_.contains(name); }

 private:
  std::set<std::string, std::less<>> names_;
};

/// Those that every supported librsvg draws, that are mended, or that show nothing by themselves.
const NameSet harmless_elements(
    "a circle clipPath defs ellipse feBlend feColorMatrix feComponentTransfer feComposite feConvolveMatrix "
    "feDiffuseLighting feDisplacementMap feDistantLight feDropShadow feFlood feFuncA feFuncB feFuncG feFuncR "
    "feGaussianBlur feImage feMerge feMergeNode feMorphology feOffset fePointLight feSpecularLighting "
    "feSpotLight "
    "feTile feTurbulence filter g image line linearGradient marker mask path pattern polygon polyline "
    "radialGradient rect stop style svg switch symbol text tref tspan use "
    "color-profile cursor desc metadata title view");

const NameSet drawn_properties(
    "baseline-shift clip-path clip-rule color color-interpolation-filters direction display "
    "enable-background fill "
    "fill-opacity fill-rule filter flood-color flood-opacity font font-family font-size font-stretch "
    "font-style "
    "font-variant font-weight isolation letter-spacing lighting-color marker marker-end marker-mid "
    "marker-start "
    "mask mask-type mix-blend-mode opacity overflow paint-order shape-rendering stop-color stop-opacity "
    "stroke "
    "stroke-dasharray stroke-dashoffset stroke-linecap stroke-linejoin stroke-miterlimit stroke-opacity "
    "stroke-width text-anchor text-decoration text-rendering transform-box transform-origin "
    "unicode-bidi vector-effect visibility writing-mode image-rendering");

/// Those that are drawn too, and whose attributes of the same name follow other rules.
const NameSet geometry_properties("cx cy height r rotate rx ry scale transform translate width x y");

/// They are for editing or for a web page, or the program has also written their effect in another way.
const NameSet idle_properties(
    "block-progression color-rendering cursor font-kerning font-optical-sizing inline-size "
    "line-height pointer-events shape-inside shape-margin shape-padding solid-color solid-opacity text-align "
    "text-decoration-color text-decoration-line text-decoration-style text-indent text-orientation "
    "transition "
    "user-select white-space max-width max-height margin position top left color-scheme");

/// Those that the renderer lacks, and that may also be attributes.
const NameSet lacking_properties(
    "alignment-baseline color-interpolation dominant-baseline glyph-orientation-vertical "
    "word-spacing");

const NameSet idle_values(
    "normal none auto initial inherit unset 0 0px transparent baseline alphabetic srgb luminance");

}  // namespace

bool SvgGaps::is_property(std::string_view name) {
  return drawn_properties.has(name) || lacking_properties.has(name);
}

void SvgGaps::add(std::string doubt) {
  if (doubts_.size() < most_svg_doubts) doubts_.insert(std::move(doubt));
}

void SvgGaps::note_link() {
  doubts_.emplace("links to other files, which are not read; embed them");
}

void SvgGaps::note(std::string_view feature, std::string_view remedy) {
  // A name comes from the file, and must not steer a terminal.
  std::string plain(feature.substr(0, 70));
  std::ranges::replace_if(
      plain, [](char letter) { return letter < ' ' || letter > '~'; }, '?');
  add(fmt::format("has {}, which Whorl passes over; {}, or export the picture as PDF or PNG", plain, remedy));
}

void SvgGaps::look_at_element(pugi::xml_node element) {
  const std::string_view name = local_name(element.name());
  // Illustrator puts its own data in one that only it is to read.
  if (name == "foreignObject" && !element.attribute("requiredExtensions").empty()) return;
  if (name == "textPath" || name == "flowRoot" || name == "font") {
    note(fmt::format("<{}>", name), outline_the_text);
  } else if (name.starts_with("animate") || name == "set" || name == "script") {
    note("an animation or a script", "save the moment that you want");
  } else if (!harmless_elements.has(name)) {
    note(lower_case(name).starts_with("mesh") ? "a mesh gradient" : fmt::format("<{}>", name));
  }
  for (const pugi::xml_attribute each : element.attributes()) {
    // The outermost size only says how large a web page shows it.
    if (geometry_properties.has(each.name()) && element.parent() != element.root())
      look_at_value(each.name(), each.value());
    if (geometry_properties.has(each.name()) &&
        std::string_view(each.value()).find("var(") != std::string::npos)
      note(fmt::format("a variable in the attribute {}", each.name()));
  }
  if (!element.attribute("pathLength").empty()) note("a pathLength");
  if (name != "text" && name != "tspan") return;
  const bool places_letters = std::ranges::any_of(std::array{"x", "y", "dx", "dy"}, [&](const char* axis) {
    return css_words(element.attribute(axis).value()).size() > 1;
  });
  if (places_letters || !element.attribute("rotate").empty() || !element.attribute("textLength").empty())
    note("text whose letters are placed one by one", outline_the_text);
}

void SvgGaps::look_at_property(const std::string& property, const std::string& value) {
  if (property.starts_with('-') || idle_properties.has(property)) return;
  const std::string plain = lower_case(value);
  if (idle_values.has(plain)) return;
  if (!drawn_properties.has(property) && !geometry_properties.has(property))
    return note(fmt::format("the property {}", property));
  if ((property == "vector-effect" && plain != "non-scaling-stroke") ||
      (property == "mix-blend-mode" && plain.starts_with("plus")))
    note(fmt::format("the {} {}", property, plain));
  look_at_value(property, plain);
}

void SvgGaps::look_at_value(std::string_view property, const std::string& plain) {
  for (const std::string_view unit : {"rem", "vw", "vh", "vmin", "vmax", "ch"}) {
    if (plain.ends_with(unit) && svg_length(std::string_view(plain).substr(0, plain.size() - unit.size()), 0))
      note(fmt::format("a {} in {}", property, unit), "give it in px");
  }
  for (const char* function : {"calc(", "color(", "color-mix(", "hwb(", "lab(", "lch(", "light-dark(",
                               "circle(", "ellipse(", "inset(", "path(", "polygon(", "3d(", "gradient("}) {
    if (plain.find(function) != std::string::npos)
      note(fmt::format("a {} with {})", property, plain.substr(0, plain.find('(') + 1)));
  }
  const std::size_t link = plain.find("url(");
  const std::size_t target = link == std::string::npos ? link : plain.find_first_not_of(" \"'", link + 4);
  if (target != std::string::npos && plain[target] != '#' && plain.compare(target, 5, "data:") != 0)
    note_link();
}

void SvgGaps::look_at_rule(const std::string& rule, bool has_mended_values) {
  if (rule == "@import") return note_link();
  if (rule == "@font-face") return note("an embedded font", outline_the_text);
  if (rule == "@charset" || rule == "@namespace") return;
  if (rule.starts_with('@')) return note("the CSS rule " + rule);
  // librsvg knows more selectors, but what they choose cannot be mended here.
  const auto is_in_rule = [&](const char* part) { return rule.find(part) != std::string::npos; };
  if (has_mended_values ||
      std::ranges::any_of(std::array{":is(", ":where(", ":has(", "icc-color", "transform"}, is_in_rule))
    note("the selector " + rule.substr(0, rule.find('{')), "export styles as attributes");
}

}  // namespace whorl
