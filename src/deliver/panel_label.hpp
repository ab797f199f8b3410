#pragma once

#include "deliver/delivery.hpp"
#include "image/vector_art.hpp"

namespace whorl {

/// A panel's number on a white box. It lies in the bleed above or below, and so is trimmed off.
struct PanelLabel {
  /// From the panel's corner.
  Region box;
  /// From the box's.
  std::vector<Polygon> letters;
};

/// Nothing unless that bleed has 3 mm.
std::optional<PanelLabel> label_of(const Delivery& delivery, std::size_t panel);

/// The source must outlive the result.
std::unique_ptr<PixelSource> with_label(const PixelSource& source, const PanelLabel& label,
                                        const Region& panel);
VectorArt with_label(VectorArt art, const PanelLabel& label, const Region& panel);

}  // namespace whorl
