#include "tests/support/plain_pattern.hpp"

#include <fmt/core.h>

#include <array>
#include <numbers>

#include "image/colour.hpp"

namespace whorl {
namespace {

using std::numbers::pi;
using std::numbers::sqrt3;

/// Premultiplied, from 0 to 1.
using Paint = std::array<double, 4>;

void add(Paint& sum, const Paint& paint, double weight) {
  for (int channel = 0; channel < 4; ++channel) sum[channel] += paint[channel] * weight;
}

Paint paint_of(const std::uint8_t* rgba) {
  const double alpha = rgba[3] / 255.0;
  return {rgba[0] * alpha / 255, rgba[1] * alpha / 255, rgba[2] * alpha / 255, alpha};
}

double half_height(int method) {
  return method == 3 ? 1 : method == 5 ? sqrt3 / 2 : 2 / sqrt3;
}

bool covers(const PlainJob& job, Point at) {
  const double x = std::abs(at.real());
  if (x > 1 || std::abs(at.imag()) > half_height(job.method)) return false;
  if (job.mask == "none" || job.method == 3) return true;
  if (job.method == 5) return sqrt3 * x + std::abs(at.imag()) <= sqrt3;
  const auto in_triangle = [&](double y) { return y <= 1 / sqrt3 && y >= sqrt3 * x - 2 / sqrt3; };
  return in_triangle(at.imag()) || in_triangle(-at.imag());
}

Paint sample(const PlainJob& job, const Picture& picture, Point at) {
  double across = picture.width / 2.0;
  double down = picture.height / 2.0 / half_height(job.method);
  if (job.fit != "stretch")
    across = down = job.fit == "cover" ? std::min(across, down) : std::max(across, down);
  const double u = at.real() * across + picture.width / 2.0;
  const double v = at.imag() * down + picture.height / 2.0;
  if (u < 0 || v < 0 || u > picture.width || v > picture.height) return {};
  Paint sum{};
  const auto left = static_cast<int>(std::floor(u - 0.5));
  const auto top = static_cast<int>(std::floor(v - 0.5));
  for (int y = top; y <= top + 1; ++y) {
    for (int x = left; x <= left + 1; ++x) {
      add(sum,
          paint_of(picture.at(std::clamp(x, 0, picture.width - 1), std::clamp(y, 0, picture.height - 1))),
          (1 - std::abs(x + 0.5 - u)) * (1 - std::abs(y + 0.5 - v)));
    }
  }
  return sum;
}

/// The image and a margin of one pixel, sampled.
std::vector<Paint> lay_tiles(const PlainJob& job, const Picture& prototile, int samples) {
  const int width = (job.width + 2) * samples;
  const int height = (job.height + 2) * samples;
  const double step = 2 / job.tile_px / samples;
  // Nudged, so that no sample lies on an edge.
  const Point first = plain_pivot(job.method, job.iterations) + job.shift -
                      Point(width - 1.00001, height - 1.00003) * (step / 2);
  const double reach = std::hypot(1, half_height(job.method)) / step;
  std::vector<Paint> paints(static_cast<std::size_t>(width) * height);
  for (const PlainTile& tile : plain_tiles(job.method, job.iterations)) {
    const Point middle = (tile.centre - first) / step;
    const Point unturn = std::polar(1.0, -2 * pi * tile.rotation / (job.method + 1));
    for (int y = std::max(static_cast<int>(middle.imag() - reach), 0);
         y < height && y <= middle.imag() + reach; ++y) {
      for (int x = std::max(static_cast<int>(middle.real() - reach), 0);
           x < width && x <= middle.real() + reach; ++x) {
        Paint& above = paints[y * width + x];
        if (above[3] > 1 - 1e-9) continue;
        const Point at = (Point(x, y) - middle) * step * unturn;
        if (covers(job, at)) add(above, sample(job, prototile, at), 1 - above[3]);
      }
    }
  }
  const Paint background = paint_of(parse_background(job.background).data());
  for (Paint& paint : paints) add(paint, background, 1 - paint[3]);
  return paints;
}

/// The weights of the samples of three pixels for the middle one.
std::vector<double> filter_weights(int samples, double blur) {
  std::vector<double> weights;
  double total = 0;
  for (int index = 0; index < 3 * samples; ++index) {
    const double distance = std::abs((index + 0.5) / samples - 1.5);
    total += weights.emplace_back(std::clamp(0.5 + (0.5 - distance) / std::max(blur, 1e-9), 0.0, 1.0));
  }
  for (double& weight : weights) weight /= total;
  return weights;
}

}  // namespace

Point plain_pivot(int method, int iteration) {
  Point pivot(1, 1);
  for (int level = 1; level <= iteration; ++level) {
    pivot += method == 2 ? std::polar(2 * std::pow(sqrt3, level - 1) / 3, level % 2 == 1 ? 0 : pi / 6)
                         : Point(std::pow(2, level - 1));
  }
  return pivot;
}

std::vector<PlainTile> plain_tiles(int method, int iterations) {
  std::vector<PlainTile> tiles = {{{1, 1}, 0}};
  for (int iteration = 1; iteration <= iterations; ++iteration) {
    const Point pivot = plain_pivot(method, iteration);
    const std::vector<PlainTile> so_far = tiles;
    for (int copy = 1; copy <= method; ++copy) {
      const Point turn = std::polar(1.0, 2 * pi * copy / (method + 1));
      for (const PlainTile& tile : so_far) {
        tiles.push_back({pivot + (tile.centre - pivot) * turn, (tile.rotation + copy) % (method + 1)});
      }
    }
  }
  return tiles;
}

Settings PlainJob::settings() const {
  const Point centre = plain_pivot(method, iterations) + shift;
  return {{"method", std::to_string(method)},
          {"iterations", std::to_string(iterations)},
          {"size", fmt::format("{}x{}", width, height)},
          {"tile-px", fmt::format("{}", tile_px)},
          {"center", fmt::format("{},{}", centre.real(), centre.imag())},
          {"mask", mask},
          {"fit", fit},
          {"background", background}};
}

Picture plain_picture(const PlainJob& job, const Picture& prototile, int samples, double blur) {
  const std::vector<Paint> paints = lay_tiles(job, prototile, samples);
  const std::vector<double> weights = filter_weights(samples, blur);
  Picture picture{job.width, job.height, {}};
  for (int y = 0; y < job.height; ++y) {
    for (int x = 0; x < job.width; ++x) {
      Paint sum{};
      for (int j = 0; j < 3 * samples; ++j) {
        for (int i = 0; weights[j] > 0 && i < 3 * samples; ++i) {
          add(sum, paints[((y * samples + j) * (job.width + 2) + x) * samples + i], weights[i] * weights[j]);
        }
      }
      for (int channel = 0; channel < 4; ++channel) {
        const double value = channel == 3 || sum[3] == 0 ? sum[channel] : sum[channel] / sum[3];
        picture.rgba.push_back(static_cast<std::uint8_t>(std::lround(value * 255)));
      }
    }
  }
  return picture;
}

}  // namespace whorl
