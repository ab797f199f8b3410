#include "patterns/rotation/statistics/law/log_law.hpp"

#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

#include "base/pipeline.hpp"

namespace whorl::rotation {
namespace {

using Complex = std::complex<double>;
using std::numbers::ln2;
using std::numbers::pi;

/// Each step of a run halves a triple's distance from (1, 1, 1), so longer runs count as this one.
constexpr int longest_run = 13;

/// From 0 to 1/2, as r and 1 - r are the same triple.
double node_at(int node, int nodes) {
  return (1 - std::cos(pi * node / (nodes - 1))) / 4;
}

std::vector<double> interpolation_weights(double r, int nodes) {
  std::vector<double> weights(nodes);
  for (int node = 0; node < nodes; ++node) {
    const double distance = r - node_at(node, nodes);
    weights[node] =
        (node % 2 == 0 ? 1 : -1) * (node % (nodes - 1) == 0 ? 0.5 : 1) / (distance == 0 ? 1e-100 : distance);
  }
  const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (double& weight : weights) weight /= sum;
  return weights;
}

/// Weighing each cell with L^tilt keeps the error in proportion to the shares far out in a tail.
constexpr std::array tilts = {0.0, -1.5, -3.5, 2.0, 4.0, 7.0};
constexpr std::int64_t frequencies = 320;
/// The inversion repeats itself in ln L with a period longer than any law.
constexpr double frequency_step = 2 * pi / 46;

Complex exponent_at(double tilt, std::int64_t frequency) {
  return {tilt, (static_cast<double>(frequency) + 0.5) * frequency_step};
}

double inverted(const std::vector<std::vector<Complex>>& means, double tilt, int iterations, double least,
                double most) {
  const double from = std::log(least);
  const double to = std::log(most);
  double sum = 0;
  for (std::int64_t at = 0; at < frequencies; ++at) {
    const Complex q = exponent_at(tilt, at);
    // A sudden end of the frequencies would ring far from where it matters.
    const double fade = std::exp(-30 * std::pow(q.imag() / frequency_step / frequencies, 10));
    sum += fade * (means[at][iterations] * (std::exp(-q * from) - std::exp(-q * to)) / q).real();
  }
  return sum * frequency_step / pi;
}

}  // namespace

PowerMeans::PowerMeans(int nodes) : nodes_(nodes) {
  for (int run = 0; run <= longest_run; ++run) {
    for (int node = 0; node < nodes; ++node) {
      std::array triple = {0.0, node_at(node, nodes), 1 - node_at(node, nodes)};
      for (double& part : triple) part = 1.0 / 3 + (part - 1.0 / 3) * std::pow(-0.5, run);
      auto& children = children_.emplace_back();
      for (int own = 0; own < 3; ++own) {
        const double smaller = triple[own] + std::min(triple[(own + 1) % 3], triple[(own + 2) % 3]);
        children[own] = {std::log1p(triple[own]), interpolation_weights(smaller / (1 + triple[own]), nodes)};
      }
    }
  }
}

std::vector<Complex> PowerMeans::of(Complex q, int iterations) const {
  const std::size_t states = children_.size();
  // By node and then by state, and in two parts, so that the compiler can take several states at a time.
  std::vector<double> real(states * nodes_);
  std::vector<double> imaginary(real.size());
  for (std::size_t state = 0; state < states; ++state) {
    for (const Child& child : children_[state]) {
      const Complex growth = std::exp(q * child.log_growth) / 4.0;
      for (int node = 0; node < nodes_; ++node) {
        real[node * states + state] += growth.real() * child.weights[node];
        imaginary[node * states + state] += growth.imag() * child.weights[node];
      }
    }
  }
  const Complex doubling = std::exp(q * ln2) / 4.0;
  std::vector<Complex> values(states, 1);
  std::vector<Complex> means = {1};
  for (int iteration = 0; iteration < iterations; ++iteration) {
    std::vector<double> next_real(states);
    std::vector<double> next_imaginary(states);
    for (int node = 0; node < nodes_; ++node) {
      const Complex value = values[node];
      for (std::size_t state = 0, at = node * states; state < states; ++state, ++at) {
        next_real[state] += real[at] * value.real() - imaginary[at] * value.imag();
        next_imaginary[state] += real[at] * value.imag() + imaginary[at] * value.real();
      }
    }
    for (std::size_t state = 0; state < states; ++state) {
      values[state] = Complex(next_real[state], next_imaginary[state]) +
                      doubling * values[state + nodes_ < states ? state + nodes_ : state];
    }
    means.push_back(values[0]);
  }
  return means;
}

LogLayers computed_log_layers(int iterations) {
  // Cauchy's formula gives the derivatives of ln mean(L^q) at 0 from its values on a small circle.
  const auto moments_with = [&](int nodes, int points) {
    const PowerMeans means(nodes);
    // Taking out most of the mean keeps the logarithm on one branch.
    const double drift = iterations * 0.375;
    std::array<double, 3> cumulants{};
    for (int point = 0; point < points; ++point) {
      const Complex q = std::polar(0.1, 2 * pi * point / points);
      Complex term = std::log(means.of(q, iterations).back() * std::exp(-q * drift)) + q * drift;
      for (int order = 1; order <= 3; ++order)
        cumulants[order - 1] += (term *= static_cast<double>(order) / q).real() / points;
    }
    return std::array{cumulants[0], cumulants[1], cumulants[2] / std::pow(cumulants[1], 1.5)};
  };
  const auto fine = moments_with(32, 12);
  const auto coarse = moments_with(20, 10);
  double error = 0;
  for (int order = 0; order < 3; ++order) error = std::max(error, std::abs(fine[order] - coarse[order]));
  return {fine[0], fine[1], fine[2], Basis::computed, error};
}

std::vector<SpectrumPoint> multifractal_spectrum() {
  const std::array means = {PowerMeans(48), PowerMeans(32)};
  std::vector<SpectrumPoint> spectrum;
  for (int halves = -4; halves <= 16; ++halves) {
    // A tiny imaginary part gives the slope too.
    const Complex q(halves / 2.0, 1e-8);
    const auto exponent = [&](const PowerMeans& each, int iterations) {
      const std::vector<Complex> all = each.of(q, iterations);
      return q * std::log2(6) - 2.0 - std::log(all[iterations] / all[iterations - 1]) / ln2;
    };
    const Complex tau = exponent(means[0], q.real() < 0 ? 600 : 120);
    const Complex change = tau - exponent(means[1], q.real() < 0 ? 300 : 60);
    const double alpha = tau.imag() / q.imag();
    spectrum.push_back({q.real(), tau.real(), alpha, q.real() * alpha - tau.real(),
                        std::abs(change.real()) +
                            std::abs(change.imag() / q.imag()) * std::max(std::abs(q.real()), 1.0) + 1e-9});
  }
  return spectrum;
}

SmoothLaw::SmoothLaw(const Context& context)
    : means_(tilts.size(), std::vector<std::vector<Complex>>(frequencies)) {
  const PowerMeans means(20);
  run_in_parallel(context, std::ssize(tilts) * frequencies, [&](int /*thread*/, std::int64_t at) {
    const double tilt = tilts[at / frequencies];
    means_[at / frequencies][at % frequencies] =
        means.of(exponent_at(tilt, at % frequencies), tilt > 0 ? 60 : reach);
  });
}

double SmoothLaw::share(int iterations, double least, double most) const {
  std::size_t best = 0;
  double least_error = HUGE_VAL;
  for (std::size_t tilt = 0; tilt < tilts.size(); ++tilt) {
    if (iterations >= std::ssize(means_[tilt][0])) continue;
    // A tilt brings out the cells whose layers are whole powers of two, so it must gain much to be worth it.
    const double error =
        std::abs(means_[tilt][0][iterations]) * std::pow(least, -tilts[tilt]) * (tilt == 0 ? 1e-4 : 1);
    if (error < std::exchange(least_error, std::min(error, least_error))) best = tilt;
  }
  return inverted(means_[best], tilts[best], iterations, least, most);
}

double SmoothLaw::share_under(int iterations, double most) const {
  return inverted(means_[0], 0, iterations, 0.5, most);
}

}  // namespace whorl::rotation
