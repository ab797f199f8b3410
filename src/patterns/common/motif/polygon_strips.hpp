#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "patterns/common/motif/imprint_maker.hpp"

namespace whorl {

/// Cuts a large polygon into rows of bins, so that a pixel sums only the few edges that reach its bin. Those
/// to the left add the same to a whole line of the bin, so the host sums them.
class PolygonStrips {
 public:
  /// `edges` are those that the imprint names. Only these bins are asked for.
  PolygonStrips(const kernel::MotifImprint& imprint, std::span<const float> edges, Point centre,
                const Region& bins);

  void cut(std::int64_t row);
  /// Fits the imprint to a bin of the row that was cut last, and says whether it shows there.
  bool fit(std::int64_t column, kernel::MotifImprint& imprint, std::vector<float>& near_edges) const;

 private:
  /// An edge's part in the row. Its y counts from the row's top, and its columns from the first bin.
  struct CutEdge {
    Segment part;
    std::size_t first = 0;
    std::size_t end = 0;
  };
  struct Bin {
    std::array<float, kernel::MOTIF_BIN_SIDE> from_the_left{};
    bool has_edges = false;
  };

  /// In the image.
  std::vector<Segment> placed_;
  std::int64_t left_;
  std::vector<CutEdge> cut_;
  /// One more takes what lies to the right.
  std::vector<Bin> bins_;
};

}  // namespace whorl
