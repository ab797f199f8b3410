#pragma once

#include <optional>
#include <vector>

#include "base/context.hpp"
#include "base/text_sink.hpp"
#include "patterns/common/plane_view.hpp"
#include "patterns/common/point.hpp"
#include "patterns/common/survey.hpp"

// The measures of a point set in Lagae (2007), §6.2.

namespace whorl::scatter {

/// One ring of the power spectrum.
struct Annulus {
  /// In cycles to the mean spacing, which is the side of a square that holds one point.
  double frequency = 0;
  /// White noise has 1.
  double power = 0;
  double anisotropy_db = 0;
};

/// By Bartlett's method: the mean of the periodograms of several square windows.
struct Spectrum {
  int windows = 0;
  /// Frequencies run from -reach to reach across, and from 0 to reach down. The other half mirrors these.
  int reach = 0;
  std::vector<double> powers;
  std::vector<Annulus> annuli;

  [[nodiscard]] double power_at(int across, int down) const;
  /// What chance alone leaves of anisotropy.
  [[nodiscard]] double noise_db() const;
};

struct PointStatistics {
  std::int64_t count = 0;
  Area domain;
  double least_distance = 0;
  /// Half of that, as a share of the radius in the densest packing.
  double relative_radius = 0;
  Spectrum spectrum;
};

/// Of the points in `domain`, or else of all in their bounding box.
PointStatistics measure_points(const Context& context, std::vector<Point> points,
                               const std::optional<Area>& domain);

void write_text(TextSink& out, const PointStatistics& statistics);
void write_csv(TextSink& out, const PointStatistics& statistics);
void write_json(TextSink& out, const PointStatistics& statistics);

/// An SVG of the power spectrum, its radial mean and its anisotropy.
void write_plot(TextSink& out, const PointStatistics& statistics);

/// `whorl stats` of a CSV file of points.
Survey point_survey();

}  // namespace whorl::scatter
