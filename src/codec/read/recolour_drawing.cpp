#include "codec/read/recolour_drawing.hpp"

#include <fmt/format.h>

#include <map>
#include <regex>

#include "base/text.hpp"
#include "codec/read/css.hpp"
#include "codec/read/decode_picture.hpp"
#include "codec/read/picture_formats.hpp"
#include "codec/read/svg_text.hpp"

namespace whorl {
namespace {

constexpr const char* svg_fill = "fill";

/// Calls `change` for the value of each attribute and declaration that names a colour.
void for_each_paint(XmlNode node, const std::function<std::string(const std::string&)>& change) {
  static const std::regex property("fill|stroke|(stop-|flood-|lighting-)?color");
  static const std::regex declaration(
      R"(((?:^|[;{\s])(?:fill|stroke|(?:stop-|flood-|lighting-)?color)\s{0,20}:)([^;{}!]{1,100}))");
  const auto in_style = [&](const std::string& style) {
    std::string result;
    auto rest = style.begin();
    for (std::sregex_iterator each(style.begin(), style.end(), declaration); each != std::sregex_iterator();
         ++each) {
      result += each->prefix().str() + each->str(1) + change(each->str(2));
      rest = (*each)[0].second;
    }
    return result.append(rest, style.end());
  };
  for (pugi::xml_attribute each : node.attributes()) {
    if (std::regex_match(each.name(), property)) each = change(each.value()).c_str();
    if (std::string_view(each.name()) == "style") each = in_style(each.value()).c_str();
  }
  for (XmlNode child : node.children()) {
    if (local_name(node.name()) == "style") child.set_value(in_style(child.value()).c_str());
    // The colours of a mask are its strength.
    if (local_name(child.name()) != "mask") for_each_paint(child, change);
  }
}

/// CSS has many ways to write a colour, so the renderer is asked. Each gets a square of its own.
std::map<std::string, Colour> colours_named(const std::set<std::string>& names) {
  pugi::xml_document chart;
  XmlNode root = chart.append_child("svg");
  constexpr int side = 1024;
  set_attribute(root, "xmlns", "http://www.w3.org/2000/svg");
  for (const char* size : {"width", "height"}) set_attribute(root, size, std::to_string(side));
  set_attribute(root, svg_fill, "none");
  int at = 0;
  for (const std::string& name : names) {
    const XmlNode square = root.append_child("path");
    set_attribute(square, "d", fmt::format("M{} {}h1v1h-1z", at % side, at / side));
    set_attribute(square, svg_fill, name);
    at = std::min(at + 1, side * side - 1);
  }
  const Picture drawn = decode_picture({}, bytes_of(text_of_node(chart)), "its colours").picture;
  std::map<std::string, Colour> colours;
  at = 0;
  for (const std::string& name : names) {
    std::copy_n(drawn.at(at % side, at / side), 4, colours[name].begin());
    at = std::min(at + 1, side * side - 1);
  }
  return colours;
}

}  // namespace

RecolouredDrawing recoloured_svg(ByteView file, const std::string& name,
                                 const std::vector<ColourChange>& changes) {
  const Bytes xml = checked_svg(file, name).xml;
  pugi::xml_document document;
  document.load_buffer(xml.data(), xml.size(), pugi::parse_default | pugi::parse_ws_pcdata);
  // What names no colour is black.
  for (const char* property : {svg_fill, "color"}) {
    if (document.document_element().attribute(property).empty())
      set_attribute(document.document_element(), property, "black");
  }
  std::set<std::string> names;
  for_each_paint(document, [&](const std::string& value) {
    const std::string plain = lower_case(trimmed(value));
    if (is_css_colour(plain) && plain != "currentcolor") names.emplace(trimmed(value));
    return value;
  });
  const std::map<std::string, Colour> colours = colours_named(names);
  RecolouredDrawing result;
  for (const auto& [text, colour] : colours) {
    if (colour[3] > 0) result.old_colours.insert({colour[0], colour[1], colour[2], 255});
  }
  // Of several that are alike, only the nearest is meant.
  const auto nearest_distance = [&](Colour picked) {
    int least = picking_tolerance;
    for (const Colour colour : result.old_colours)
      least = std::min(least, colour_distance(colour, picked) + 2);
    return least;
  };
  std::map<std::string, std::string> replacements;
  for (const ColourChange& change : changes) {
    const int reach = nearest_distance(change.from);
    for (const auto& [text, colour] : colours) {
      if (colour[3] > 0 && colour_distance(colour, change.from) <= reach)
        replacements[text] =
            fmt::format("rgba({},{},{},{:.3f})", change.to[0], change.to[1], change.to[2], colour[3] / 255.0);
    }
  }
  for_each_paint(document, [&](const std::string& value) {
    const auto found = replacements.find(std::string(trimmed(value)));
    return found == replacements.end() ? value : found->second;
  });
  const std::string text = text_of_node(document);
  result.svg.assign(text.begin(), text.end());
  return result;
}

Bytes as_svg(ByteView file, const std::string& name) {
  if (!is_pdf(file)) return {file.begin(), file.end()};
  const Picture page = decode_picture({}, file, name).picture;
  const std::string text = redrawn_svg(file, VectorFormat::svg, {page.width, page.height});
  return {text.begin(), text.end()};
}

}  // namespace whorl
