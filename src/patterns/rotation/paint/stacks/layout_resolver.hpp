#pragma once

#include "device/queue.hpp"
#include "patterns/rotation/artwork/artwork.hpp"

namespace whorl::rotation {

/// Runs the kernels of resolve.cl, which `program` must hold. Results go to the queue's scratch buffer.
class LayoutResolver {
 public:
  /// The artwork must outlive the resolver. If there are `names`, `layouts` gives each layout by its name.
  LayoutResolver(const Device& device, Program program, const RotationArtwork& artwork,
                 std::vector<LayoutId> names = {});

  /// The layout of each block, row by row.
  Buffer layouts(Queue& queue, int level, const BlockRange& range) const;

 private:
  [[nodiscard]] std::vector<LayoutId> named(std::vector<LayoutId> layouts) const;

  Program program_;
  const RotationArtwork& artwork_;
  std::vector<LayoutId> names_;
  Buffer parts_;
  Buffer last_parts_;
};

}  // namespace whorl::rotation
