#include "codec/read/svg_elements.hpp"

#include <fmt/format.h>

#include <sstream>

#include "base/text.hpp"

namespace whorl {

std::string_view local_name(const char* name) {
  const std::string_view whole = name;
  return whole.substr(whole.find(':') + 1);
}

void set_attribute(pugi::xml_node element, const char* name, const std::string& value) {
  (element.attribute(name).empty() ? element.append_attribute(name) : element.attribute(name)) =
      value.c_str();
}

bool is_of_svg(XmlNode node) {
  const std::string_view name = node.name();
  const std::string_view space = node.attribute("xmlns").value();
  return node.type() == pugi::node_element && (name == local_name(node.name()) || name.starts_with("svg:")) &&
         (space.empty() || space == "http://www.w3.org/2000/svg");
}

std::string name_beside(XmlNode neighbour, std::string_view name) {
  return replaced(neighbour.name(), local_name(neighbour.name()), name);
}

pugi::xml_attribute link_of(XmlNode element) {
  if (const pugi::xml_attribute plain = element.attribute("href")) return plain;
  return element.find_attribute([](pugi::xml_attribute each) { return local_name(each.name()) == "href"; });
}

// librsvg 2.54 drops a list of values that is marked as important.
void add_to_style(XmlNode element, const std::string& property, const std::string& value) {
  set_attribute(
      element, "style",
      fmt::format("{0};{1}:{2};{1}:{2}!important", element.attribute("style").value(), property, value));
}

std::string text_of_node(XmlNode node) {
  std::ostringstream text;
  node.print(text, "", pugi::format_raw, pugi::encoding_utf8);
  return std::move(text).str();
}

// The element itself becomes the flood, and so keeps the rules that give it its colour.
void spell_out_drop_shadow(XmlNode shadow, int number) {
  const auto named = [&](const char* step) { return fmt::format("whorl-{}-{}", step, number); };
  const auto own = [&](const char* name, const char* usual) {
    return std::string(shadow.attribute(name).as_string(usual));
  };
  using Attributes = std::vector<std::pair<const char*, std::string>>;
  const auto fill = [&](XmlNode element, const char* name, const Attributes& attributes) {
    element.set_name(name_beside(shadow, name).c_str());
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

std::string element_alone(XmlNode element, const std::string& sheets, bool is_placed) {
  pugi::xml_document alone;
  const auto unplace = [](XmlNode node) {
    set_attribute(node, "transform", "scale(1)");
    add_to_style(node, "transform", "scale(1)");
  };
  XmlNode top = alone.append_copy(element);
  if (!is_placed) unplace(top);
  for (XmlNode up = element.parent(); up != element.root(); up = up.parent()) {
    XmlNode group = alone.append_child(name_beside(up, up.parent() == up.root() ? "svg" : "g").c_str());
    for (const pugi::xml_attribute each : up.attributes()) group.append_copy(each);
    for (const char* size : {"viewBox", "width", "height"}) group.remove_attribute(size);
    unplace(group);
    group.append_move(top);
    top = group;
  }
  top.append_child(name_beside(top, "style").c_str()).text() =
      (sheets + "*{filter:none!important;mask:none!important;clip-path:none!important}").c_str();
  return text_of_node(top);
}

}  // namespace whorl
