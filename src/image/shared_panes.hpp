#pragma once

#include <array>
#include <optional>

#include "image/pixel_source.hpp"

namespace whorl {

/// Which panes of an image, and of its ever smaller levels, are equal. It is a tree of blocks in which equal
/// branches are merged: a block's kind decides the kinds of its parts, and the pixels of the pane that lies
/// on it.
struct SharedPanes {
  using Place = std::array<std::int64_t, 2>;

  struct Level {
    /// The block on which the first pane lies, counted from the top blocks' corner.
    Place first{};
    /// By kind, then row by row: the kinds of its parts one level down, or -1 for those outside the image.
    std::vector<int> parts{};
    /// By kind: the column and row of a pane that has it. Kinds that lie only beside the image have none.
    std::vector<std::optional<Place>> examples{};
    /// Of an endless tree: a lower level whose panes look the same, and so serve for this one.
    std::optional<int> twin{};
  };

  /// A tree of a whole pattern, whose panes no integer here could count. Each level's examples then lie in a
  /// smaller pattern that has the same kinds.
  struct Endless {
    /// The first top block, and the block of level 0 on which `image` starts, from the pattern's middle.
    Place top_first{};
    Place home{};
    /// By level: how far it lies below the top in that smaller pattern.
    std::vector<int> depths{};
  };

  PixelSize image;
  PixelSize pane;
  /// Each level is so many times smaller than the one before.
  int side = 2;
  /// From the image itself to one that fits a pane.
  std::vector<Level> levels{};
  /// The kinds of the last level's blocks, row by row.
  std::vector<int> top{};
  int top_columns = 0;
  std::optional<Endless> endless{};

  [[nodiscard]] PixelSize size_of(int level) const;
  [[nodiscard]] PixelSize panes_in(int level) const;
  /// The kinds of `count` panes from one on, to the right.
  [[nodiscard]] std::vector<int> kinds_in_row(int level, Place pane, std::int64_t count) const;
};

/// The image's different panes, one below the other and each a chunk.
ImageShape atlas_shape(ImageShape image, PixelSize pane, std::int64_t kinds);

/// Takes those from a source of the image that goes on to the ends of its last panes.
std::unique_ptr<PixelSource> make_atlas(std::shared_ptr<const PixelSource> image,
                                        std::shared_ptr<const SharedPanes> panes);

/// The other way. It keeps each pane that it has read.
std::unique_ptr<PixelSource> from_atlas(std::shared_ptr<const PixelSource> atlas,
                                        std::shared_ptr<const SharedPanes> panes, const ImageShape& image);

}  // namespace whorl
