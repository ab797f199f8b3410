#pragma once

#include <pugixml.hpp>
#include <string>

// Reading and rewriting single elements of an SVG.

namespace whorl {

using XmlNode = pugi::xml_node;

/// An element's or an attribute's, without its prefix.
std::string_view local_name(const char* name);
/// With the prefix that a neighbour has.
std::string name_beside(XmlNode neighbour, std::string_view name);

/// Elements of other vocabularies are an editor's notes.
bool is_of_svg(XmlNode node);
pugi::xml_attribute link_of(XmlNode element);
std::string text_of_node(XmlNode node);

void set_attribute(XmlNode element, const char* name, const std::string& value);
/// It wins against all that the element has.
void add_to_style(XmlNode element, const std::string& property, const std::string& value);

/// Writes a feDropShadow as the steps that it stands for. `number` makes their names unique.
void spell_out_drop_shadow(XmlNode shadow, int number);

/// An SVG to measure: the element, the style sheets, and plain groups in place of its ancestors. It keeps its
/// own transform only if `is_placed`.
std::string element_alone(XmlNode element, const std::string& sheets, bool is_placed);

}  // namespace whorl
