#pragma once

#include "codec/read/decode_picture.hpp"
#include "image/picture_motion.hpp"
#include "job/option_reader.hpp"
#include "patterns/rotation/prototile/prototile.hpp"

namespace whorl::rotation {

inline const Option prototile_option{"prototile",
                                     path_value("FILE"),
                                     "The picture to copy and turn; - is stdin",
                                     {.usually = "a built-in design", .role = Role::input}};

inline const Option opacity_option{"opacity",
                                   number_value("ALPHA", 0, 1),
                                   "Make the whole picture translucent",
                                   {.usual = "1", .omits_default = true}};
inline const Option cut_out_option{"cut-out",
                                   flag_value(),
                                   "Take all partly clear pixels for edges, which do not thicken",
                                   {.usually = "for a drawing", .keeps_false = true}};
inline const Option hard_edges_option{
    "hard-edges",
    flag_value(),
    "Take only those beside clear pixels for edges",
    {.usually = "for a translucent SVG", .control = Control::hidden, .keeps_false = true}};

/// The first, those that `adjusted` reads, and how the picture lies in its box.
Options prototile_options();

/// The user's picture, or the method's built-in one.
DecodedPicture load_prototile(OptionReader& options, bool keeps_space = false, bool has_duplicates = false);

/// What is done to a picture, in this order.
struct Adjustment {
  bool mirrors = false;
  int quarter_turns = 0;
  /// The rest of the turn, and then a slide.
  Motion motion;
  bool is_opaque = false;
  double opacity = 1;
  /// It makes the frame grow, and comes before the two above.
  Offset shift{};
};

Adjustment read_adjustment(OptionReader& options);

/// Mirrors, turns and slides a picture as the options ask.
Picture adjusted(Picture picture, OptionReader& options);

/// What becomes of tiles in the very same place.
enum class Duplicates { none, counted, laid_one_by_one };

/// An adjusted picture in the method's box, with its opacity.
Prototile read_prototile(OptionReader& options, Picture picture, Duplicates duplicates = Duplicates::none);

}  // namespace whorl::rotation
