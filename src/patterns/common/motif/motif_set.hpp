#pragma once

#include "base/text.hpp"
#include "image/palette.hpp"
#include "image/picture.hpp"
#include "job/option_reader.hpp"
#include "patterns/common/input_picture.hpp"
#include "patterns/common/motif/figure.hpp"
#include "patterns/common/motif/spread.hpp"

namespace whorl {

/// A shape or a picture that just fits the unit circle.
struct Motif {
  /// Only of a shape.
  std::optional<Figure> figure;
  std::shared_ptr<const Picture> picture{};
  /// The picture's part that is not clear. Its middle is the motif's.
  Region part{};
  double pixels_per_unit = 1;
  /// The picture's file, for messages.
  std::string name{};
  /// If that is what the picture was drawn from.
  std::shared_ptr<const Bytes> svg{};
  /// Whether the picture is that drawing upside down.
  bool is_flipped = false;
  /// Whether a pen draws the shape as one line along its x axis.
  bool is_stroke = false;

  /// In the x axis.
  [[nodiscard]] Motif mirrored() const;
};

/// Of --color-by.
enum class ColourRule { random, turn, size, motif, orientation };

/// What a motif's colour may depend on.
struct ColourKeys {
  std::int64_t turn = 0;
  /// From 0 for the largest to 1 for the smallest.
  double smallness = 0;
  int motif = 0;
  double degrees = 0;
};

/// The motifs of a job, and how they are turned and coloured.
struct MotifSet {
  std::vector<Motif> motifs;
  Spread orientation;
  Palette palette;
  ColourRule colour_rule = ColourRule::random;
  bool tints_pictures = false;
  Filtering filtering{};

  [[nodiscard]] Colour colour_for(const ColourKeys& keys, Random& random) const;
  /// Image pixels to one of the coarsest picture's at a radius, or 0 if there is no picture.
  [[nodiscard]] double enlargement_at(double radius) const;
  [[nodiscard]] bool has_polygons() const;
};

inline const Option shape_option{"shape",
                                 text_value("NAME"),
                                 "A motif: " + join(shape_names(), ", ") +
                                     "; NAME:HOLE; superformula:M:N1:N2:N3; or corners 'X,Y X,Y X,Y'",
                                 {.usually = "circle", .is_list = true, .suggestions = shape_names()}};
inline const Option motif_option{"motif",
                                 path_value("FILE"),
                                 "A picture with alpha as a motif. Repeat either option for several",
                                 {.role = Role::input, .is_list = true}};

Options motif_options();

/// The items of --shape.
std::vector<std::string> shape_texts(OptionReader& options);

/// All but the motifs.
MotifSet read_motif_looks(OptionReader& options, const std::string& usual_orientation = "0");
MotifSet read_motifs(OptionReader& options, const ReadingRules& rules = {});

}  // namespace whorl
