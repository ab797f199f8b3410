#pragma once

#include <memory>
#include <string>
#include <vector>

#include "codec/read/decode_picture.hpp"
#include "job/option_reader.hpp"

namespace whorl {

enum class Filter { smooth, nearest };
inline const Option filter_option{
    "filter",
    choice_value<Filter>({{"smooth", Filter::smooth}, {"nearest", Filter::nearest}}),
    "How to enlarge; nearest is for pixel art",
    {.omits_default = true}};

inline const Option recolour_option{"recolor",
                                    text_value("OLD=NEW"),
                                    "Change a colour throughout the picture; it may be repeated",
                                    {.is_list = true}};

/// The options that say how pictures are read and painted.
Options picture_options();

/// What those ask of a painter.
struct Filtering {
  bool is_crisp = false;
  bool is_linear = false;
};

/// Reads them all.
Filtering read_filtering(OptionReader& options);

/// For an SVG whose pixels decide where things lie, and so must not follow the image's size.
constexpr ReadingRules fixed_svg_size{.svg_side = 2048};

/// Decodes a picture for an option. The job keeps the file under the name `stem`, and gets any warning. Of
/// the rules, the job sets all but the space and the first size of an SVG.
DecodedPicture take_picture(OptionReader& options, const AnyOption& option, Bytes file,
                            const std::string& name, const std::string& stem, ReadingRules rules = {});

struct InputPicture {
  std::shared_ptr<const Picture> picture;
  /// As the user gave it.
  std::string name;
  /// If that is what the picture was drawn from.
  std::shared_ptr<const Bytes> svg;
};

/// The pictures that an option names, taken in the same way.
std::vector<InputPicture> read_pictures(OptionReader& options, const AnyOption& option,
                                        const ReadingRules& rules = {});

}  // namespace whorl
