#pragma once

#include "device/queue.hpp"
#include "patterns/rotation/table/tile_range.hpp"

namespace whorl::rotation {

/// The transforms of a range of tiles. Centres are lattice positions, counted from that of tile 0.
struct TileBatch {
  TileRange range;
  const std::int64_t* columns = nullptr;
  const std::int64_t* rows = nullptr;
  const std::uint8_t* rotations = nullptr;
};

/// Runs kernels/patterns/rotation/table/place_tiles.cl for one pattern. Many threads may use it, each with
/// its own queue.
class TilePlacer {
 public:
  TilePlacer(Device device, Method method, int iterations);

  [[nodiscard]] const Device& device() const { return device_; }

  /// The batch is valid until the queue's next result.
  TileBatch place(Queue& queue, const TileRange& range) const;

 private:
  Device device_;
  /// The digits in which a work-item's tiles differ.
  int family_levels_;
  int family_;
  Program program_;
  Buffer steps_;
  Buffer members_;
};

}  // namespace whorl::rotation
