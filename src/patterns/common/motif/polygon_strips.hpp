#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "patterns/common/motif/imprint_maker.hpp"

namespace whorl {

enum class Cover : std::uint8_t { none, part, whole };

/// Cuts a large polygon into rows of bins, so that a pixel sums only the few edges that reach its row. The
/// others would add nothing.
class PolygonStrips {
 public:
  /// `edges` are those that the imprint names. Only these bins are asked for.
  PolygonStrips(const kernel::MotifImprint& imprint, std::span<const float> edges, Point centre,
                const Region& bins);

  /// Appends a row's edges to `near_edges`, and points the imprint at the first.
  void cut(std::int64_t row, kernel::MotifImprint& imprint, std::vector<float>& near_edges);
  /// In the row that was cut last.
  [[nodiscard]] Cover cover_of(std::int64_t column) const { return covers_[column - left_]; }
  /// How many of them it takes to pass the last one that does not lie wholly to the right of a bin.
  [[nodiscard]] int edges_of(std::int64_t column) const { return edge_counts_[column - left_]; }

 private:
  struct PlacedEdge {
    const float* own = nullptr;
    /// In the image.
    Point from;
    Point to;
  };

  std::vector<PlacedEdge> placed_;
  /// More than the kernel's floats can be off.
  double margin_;
  std::int64_t left_;
  std::vector<Cover> covers_;
  /// What the edges to the left of each bin add to its winding number.
  std::vector<int> crossings_;
  std::vector<int> edge_counts_;
};

}  // namespace whorl
