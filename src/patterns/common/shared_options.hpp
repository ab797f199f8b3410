#pragma once

#include <limits>

#include "base/text.hpp"
#include "image/palette.hpp"
#include "job/option_reader.hpp"

namespace whorl {

// Options that several families have, each with one meaning.

inline const Option seed_option{"seed",
                                integer_value("N", 0, std::numeric_limits<std::int64_t>::max()),
                                "Each number gives another pattern",
                                {.usual = "1"}};
inline const Option palette_option{"palette",
                                   text_value("NAME"),
                                   join(palette_names(), ", ") + ", or colours such as 'navy,#f80,white'",
                                   {.usual = "harbour", .look = Look::palette}};
inline const Option photo_option{
    "photo", path_value("FILE"), "The picture to work from", {.role = Role::input}};

inline const Option keep_shading_option{"keep-shading", flag_value(),
                                        "Do not even out the photograph's light"};

enum class RepeatKind { none, straight, half_drop };
inline const Option repeat_option{"repeat",
                                  choice_value<RepeatKind>({{"none", RepeatKind::none},
                                                            {"straight", RepeatKind::straight},
                                                            {"half-drop", RepeatKind::half_drop}},
                                                           "KIND"),
                                  "Make one seamless repeat",
                                  {.omits_default = true}};

/// For a family that can wrap only straight. It is not recorded, as the options that it stands for are.
inline bool repeats_straight(OptionReader& options) {
  const RepeatKind kind = options.get(repeat_option);
  if (kind == RepeatKind::half_drop)
    options.refuse({repeat_option}, "as half-drop with this pattern, only as straight");
  options.omit(repeat_option);
  return kind == RepeatKind::straight;
}

inline const Option tile_px_option{"tile-px",
                                   text_value("P"),
                                   "A tile's width in pixels, whole or fractional",
                                   {.usually = "to suit the image", .role = Role::view}};
inline const Option tile_size_option{
    "tile-size",
    text_value("LENGTH"),
    "A tile's width on paper, such as 6cm",
    {.role = Role::view, .stands_for = tile_px_option.name, .is_saved_as_given = true}};
inline const Option center_option{
    "center", text_value("X,Y"), "The point in the image's middle", {.role = Role::view}};

inline Palette read_palette(OptionReader& options, const Option<std::string>& option = palette_option) {
  Palette palette(options.get(option), option.name);
  options.settle(option, palette.text());
  return palette;
}

}  // namespace whorl
