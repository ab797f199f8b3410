#pragma once

#include "job/option_reader.hpp"
#include "patterns/rotation/lattice/block_rules.hpp"
#include "patterns/rotation/lattice/viewport.hpp"

namespace whorl::rotation {

enum class Show { picture, depth, rotation, piece, iteration, period };

/// A picture that takes one tile from each stack, or colours it by a property.
struct CellView {
  Show show = Show::picture;
  std::uint64_t layer = 0;
  /// The depths at the ends of the colour map.
  std::uint64_t least_depth = 0;
  std::uint64_t most_depth = 0;
};

inline const Option show_option{"show",
                                choice_value<Show>({{"picture", Show::picture},
                                                    {"depth", Show::depth},
                                                    {"rotation", Show::rotation},
                                                    {"piece", Show::piece},
                                                    {"iteration", Show::iteration},
                                                    {"period", Show::period}},
                                                   "WHAT"),
                                "Colour by"};
inline const Option depth_range_option{"depth-range",
                                       text_value("A:B"),
                                       "The depths at the ends of the colour map",
                                       {.usually = "those in view"}};

/// Nothing for the usual picture, which composites all layers.
std::optional<CellView> read_cell_view(OptionReader& options);

/// Reads the range of depths, or takes it from a sample of the view.
void choose_depth_range(CellView& cells, OptionReader& options, const BlockRules& rules,
                        const Viewport& view);

}  // namespace whorl::rotation
