#include "patterns/common/input_picture.hpp"

#include <fmt/format.h>

#include "base/error.hpp"
#include "base/text.hpp"
#include "codec/read/picture_formats.hpp"
#include "codec/read/recolour_drawing.hpp"
#include "codec/read/svg_text.hpp"

namespace whorl {
namespace {

constexpr std::size_t most_colour_changes = 15;

std::vector<ColourChange> read_colour_changes(OptionReader& options) {
  std::vector<ColourChange> changes;
  std::vector<std::string> spelled;
  for (const std::string& item : options.list(recolour_option)) {
    if (trimmed(item).empty()) continue;
    const std::vector<std::string> parts = split(item, '=');
    const auto from = parse_colour(parts.front());
    const auto to = parse_colour(parts.back());
    if (parts.size() != 2 || !from || !to)
      fail(Fault::usage, "--recolor is '{}'; use OLD=NEW, such as '#c03020=navy'", item);
    changes.push_back({*from, *to});
    spelled.push_back(format_background(*from) + "=" + format_background(*to));
  }
  if (changes.size() > most_colour_changes)
    fail(Fault::usage, "--recolor may change {} colours", most_colour_changes);
  changes.empty() ? options.omit(recolour_option) : options.settle(recolour_option, list_as_text(spelled));
  return changes;
}

void require_colours(const std::vector<ColourChange>& changes, const std::function<bool(Colour)>& has,
                     const std::string& name) {
  for (const ColourChange& change : changes) {
    if (!has(change.from))
      fail(Fault::usage, "'{}' has no {} for --recolor to change; `whorl info` lists a picture's colours",
           name, format_background(change.from));
  }
}

bool has_colour(const Picture& picture, Colour colour) {
  for (std::size_t at = 0; at < picture.rgba.size(); at += 4) {
    const std::uint8_t* pixel = &picture.rgba[at];
    if (pixel[3] > 0 && colour_distance({pixel[0], pixel[1], pixel[2], 255}, colour) <= picking_tolerance)
      return true;
  }
  return false;
}

}  // namespace

Options picture_options() {
  return {recolour_option, filter_option, linear_light_option, extra_channel_option};
}

Filtering read_filtering(OptionReader& options) {
  options.get(extra_channel_option);
  return {options.get(filter_option) == Filter::nearest, options.get(linear_light_option)};
}

DecodedPicture take_picture(OptionReader& options, const AnyOption& option, Bytes file,
                            const std::string& name, const std::string& stem, ReadingRules rules) {
  auto& svgs = options.svg_sizes().svgs;
  rules.bits = options.canvas().bits;
  rules.extra_channel = options.get(extra_channel_option);

  const std::vector<ColourChange> changes = read_colour_changes(options);
  if (!changes.empty() && rules.keeps_space) options.refuse({recolour_option}, "with --color-space source");
  // Each of several motifs may lack a colour.
  const std::vector<ColourChange> needed = option.is_list ? std::vector<ColourChange>() : changes;
  Bytes original;
  if (!changes.empty() && (is_svg(file) || is_pdf(file))) {
    original = as_svg(file, name);
    RecolouredDrawing drawing = recoloured_svg(original, name, changes);
    require_colours(
        needed,
        [&](Colour picked) {
          return std::ranges::any_of(drawing.old_colours, [&](Colour own) {
            return colour_distance(own, picked) <= picking_tolerance;
          });
        },
        name);
    file = std::move(drawing.svg);
  }
  if (svgs.contains(name)) rules.svg_side = std::max(rules.svg_side, svgs[name].asked);
  DecodedPicture decoded = options.files().decode(options.context(), file, name, rules);
  if (decoded.is_svg) svgs[name].drawn = std::max(decoded.picture.width, decoded.picture.height);

  JobInput input{stem + decoded.extension, std::move(decoded.portable_copy), name};
  if (decoded.is_svg) {
    input.svg = std::make_shared<const Bytes>(std::move(file));
  } else if (input.contents.empty()) {
    input.contents = std::move(file);
  }
  if (!original.empty()) {
    // Its pixels would be recoloured a second time.
    input.file_name = stem + ".svg";
    input.contents = std::move(original);
  } else if (!changes.empty()) {
    require_colours(
        needed, [&](Colour picked) { return has_colour(decoded.picture, picked); }, name);
    decoded.picture = recoloured(options.context(), std::move(decoded.picture), changes);
    decoded.may_have_inks = false;
  }
  options.keep(option, std::move(input));
  for (const std::string& warning : decoded.warnings) options.warn(warning);
  return decoded;
}

std::vector<InputPicture> read_pictures(OptionReader& options, const AnyOption& option,
                                        const ReadingRules& rules) {
  std::vector<InputPicture> pictures;
  for (const std::string& name : options.list(option)) {
    const std::string stem =
        pictures.empty() ? option.name : fmt::format("{}-{}", option.name, pictures.size() + 1);
    DecodedPicture decoded =
        take_picture(options, option, options.files().read(name, max_picture_file_bytes), name, stem, rules);
    pictures.push_back({std::make_shared<Picture>(std::move(decoded.picture)), name,
                        options.inputs().at(option.name).back().svg});
  }
  return pictures;
}

}  // namespace whorl
