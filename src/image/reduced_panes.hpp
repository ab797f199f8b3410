#pragma once

#include "base/context.hpp"
#include "image/shared_panes.hpp"

namespace whorl {

/// The smaller levels of an image of shared panes, where no painter can draw them. A pane is the reduced
/// square of panes below it, so panes with equal squares are equal.
class ReducedPanes {
 public:
  /// It visits every pane of the image.
  ReducedPanes(const Context& context, const SharedPanes& image, std::shared_ptr<const PixelSource> atlas);

  /// Its examples lie in the atlases.
  [[nodiscard]] const SharedPanes& panes() const { return panes_; }
  /// Ask for the levels in turn. Only the last is kept.
  std::shared_ptr<const PixelSource> atlas_of(int level);

 private:
  Context context_;
  SharedPanes panes_;
  std::shared_ptr<const PixelSource> atlas_;
  int level_ = 0;
};

}  // namespace whorl
