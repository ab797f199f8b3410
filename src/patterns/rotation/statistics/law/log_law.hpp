#pragma once

#include <array>
#include <complex>
#include <vector>

#include "base/context.hpp"
#include "whorl/analysis.hpp"

namespace whorl::rotation {

/// The means of L^q over the cells of whole 5-way patterns, where L is a cell's layers and q is complex.
///
/// An iteration turns a cell's triple (see exact_histogram.hpp) into four. Three have a zero in them, and the
/// fourth has twice the layers. So but for its scale every triple is (0, r, 1 - r), followed by a run of
/// fourth children. The factor by which L^q will still grow is a smooth function of r, and its values at
/// Chebyshev nodes carry it from one iteration to the next.
class PowerMeans {
 public:
  explicit PowerMeans(int nodes);

  /// After 0 to `iterations` iterations.
  [[nodiscard]] std::vector<std::complex<double>> of(std::complex<double> q, int iterations) const;

 private:
  /// One of the three children that have a zero.
  struct Child {
    double log_growth = 0;
    /// What each node's value counts for at the child's r.
    std::vector<double> weights;
  };
  int nodes_;
  /// By the length of the run, and then by node.
  std::vector<std::array<Child, 3>> children_;
};

LogLayers computed_log_layers(int iterations);

/// Of the limit of many iterations, for q from -2 to 8.
std::vector<SpectrumPoint> multifractal_spectrum();

/// The law of L, smoothed, by Fourier inversion of its power means.
class SmoothLaw {
 public:
  /// It knows the laws of up to so many iterations.
  static constexpr int reach = 100;

  explicit SmoothLaw(const Context& context);

  /// The share of the cells with `least` < L < `most`, where these are close.
  [[nodiscard]] double share(int iterations, double least, double most) const;
  /// The share with L < `most`.
  [[nodiscard]] double share_under(int iterations, double most) const;

 private:
  /// By tilt, by frequency, and by iteration.
  std::vector<std::vector<std::vector<std::complex<double>>>> means_;
};

}  // namespace whorl::rotation
