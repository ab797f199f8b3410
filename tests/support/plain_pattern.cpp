#include "tests/support/plain_pattern.hpp"

#include <fmt/format.h>
#include <algorithm>

#include <map>
#include <numbers>
#include <numeric>

#include "image/colour.hpp"

namespace whorl {
namespace {

using std::numbers::pi;
using std::numbers::sqrt3;

/// Premultiplied, from 0 to 1.
using Paint = double __attribute__((vector_size(32)));

void add(Paint& sum, Paint paint, double weight) {
  sum += paint * weight;
}

Paint paint_of(const std::uint8_t* rgba) {
  return __builtin_convertvector(SampleLanes{rgba[0], rgba[1], rgba[2], 255}, Paint) *
         (rgba[3] * (1.0 / 255 / 255));
}

double half_height(int method) {
  return method == 3 ? 1 : method == 5 ? sqrt3 / 2 : 2 / sqrt3;
}

bool covers(int method, bool is_box, ComplexPoint at) {
  const double x = std::abs(at.real());
  if (x > 1 || std::abs(at.imag()) > half_height(method)) return false;
  if (is_box) return true;
  if (method == 5) return sqrt3 * x + std::abs(at.imag()) <= sqrt3;
  const auto in_triangle = [&](double y) { return y <= 1 / sqrt3 && y >= sqrt3 * x - 2 / sqrt3; };
  return in_triangle(at.imag()) || in_triangle(-at.imag());
}

/// Across and down.
ComplexPoint pixels_per_unit(const PlainJob& job, const Picture& picture) {
  double across = picture.width / 2.0;
  double down = picture.height / 2.0 / half_height(job.method);
  if (job.fit != "stretch")
    across = down = job.fit == "cover" ? std::min(across, down) : std::max(across, down);
  return {across, down};
}

Paint sample(const Picture& picture, ComplexPoint scale, ComplexPoint at) {
  const double u = at.real() * scale.real() + picture.width / 2.0;
  const double v = at.imag() * scale.imag() + picture.height / 2.0;
  if (u < 0 || v < 0 || u > picture.width || v > picture.height) return Paint{};
  Paint sum{};
  const auto left = static_cast<int>(std::floor(u - 0.5));
  const auto top = static_cast<int>(std::floor(v - 0.5));
#pragma GCC unroll 2
  for (int y = top; y <= top + 1; ++y) {
#pragma GCC unroll 2
    for (int x = left; x <= left + 1; ++x) {
      add(sum,
          paint_of(picture.at(std::clamp(x, 0, picture.width - 1), std::clamp(y, 0, picture.height - 1))),
          (1 - std::abs(x + 0.5 - u)) * (1 - std::abs(y + 0.5 - v)));
    }
  }
  return sum;
}

std::vector<PlainTile> copied_and_turned(int order, int iterations,
                                         const std::function<ComplexPoint(int)>& pivot_of) {
  std::vector<PlainTile> tiles = {{{1, 1}, 0}};
  for (int iteration = 1; iteration <= iterations; ++iteration) {
    const ComplexPoint pivot = pivot_of(iteration);
    const std::vector<PlainTile> so_far = tiles;
    for (int copy = 1; copy < order; ++copy) {
      const ComplexPoint turn = std::polar(1.0, 2 * pi * copy / order);
      for (const PlainTile& tile : so_far) {
        tiles.push_back({pivot + (tile.centre - pivot) * turn, (tile.rotation + copy) % order});
      }
    }
  }
  return tiles;
}

ComplexPoint pivot_of(const PlainJob& job, int iteration) {
  return job.order == 0 || iteration == 0 ? plain_pivot(job.method, iteration) : job.pivot(iteration);
}

/// The image and a margin of one pixel, sampled. It hands over one row of samples at a time.
void lay_tiles(const PlainJob& job, const Picture& prototile, int samples,
               const std::function<void(int, const std::vector<Paint>&)>& take) {
  const int width = (job.width + 2) * samples;
  const int height = (job.height + 2) * samples;
  const double step = 2 / job.tile_px / samples;
  // Nudged, so that no sample lies on an edge.
  const ComplexPoint first = pivot_of(job, job.iterations) + job.shift -
                             ComplexPoint(width - 1.00001, height - 1.00003) * (step / 2);
  const double reach = std::hypot(1, half_height(job.method)) / step;
  const int order = job.order == 0 ? job.method + 1 : job.order;
  // The tiles that reach each band of rows, top first.
  std::vector<std::vector<std::pair<ComplexPoint, ComplexPoint>>> near(job.height + 2);
  for (const PlainTile& tile :
       copied_and_turned(order, job.iterations, [&](int level) { return pivot_of(job, level); })) {
    const ComplexPoint middle = (tile.centre - first) / step;
    if (std::abs(middle.real() - width / 2.0) > reach + width / 2.0 ||
        std::abs(middle.imag() - height / 2.0) > reach + height / 2.0)
      continue;
    const ComplexPoint unturn = std::polar(1.0, -2 * pi * tile.rotation / order);
    const auto band_at = [&](double y) {
      return static_cast<int>(std::clamp(y, 0.0, height - 1.0)) / samples;
    };
    for (int band = band_at(middle.imag() - reach); band <= band_at(middle.imag() + reach); ++band)
      near[band].emplace_back(middle, unturn);
  }
  const Paint background = paint_of(parse_background(job.background).data());
  const bool is_box = job.mask == "none" || job.method == 3;
  const ComplexPoint scale = pixels_per_unit(job, prototile);
  for (int y = 0; y < height; ++y) {
    std::vector<Paint> paints(width);
    std::vector<int> layers(width);
    // From each sample to the next one, itself included, that may still show something beneath.
    std::vector<int> next_open(width + 1);
    std::iota(next_open.begin(), next_open.end(), 0);
    const auto open_from = [&](int x) {
      while (next_open[x] != x) x = next_open[x] = next_open[next_open[x]];
      return x;
    };
    for (const auto& [middle, unturn] : near[y / samples]) {
      if (std::abs(y - middle.imag()) > reach) continue;
      const double half = std::sqrt(reach * reach - (y - middle.imag()) * (y - middle.imag())) + 1;
      for (int x = open_from(static_cast<int>(std::clamp<double>(middle.real() - half, 0, width)));
           x < width && x <= middle.real() + half; x = open_from(x + 1)) {
        const ComplexPoint at = (ComplexPoint(x, y) - middle) * step * unturn;
        if (!covers(job.method, is_box, at) || (job.layer && layers[x]++ != *job.layer)) continue;
        add(paints[x], sample(prototile, scale, at), 1 - paints[x][3]);
        if (paints[x][3] > 1 - 1e-9) next_open[x] = x + 1;
      }
    }
    for (Paint& paint : paints) add(paint, background, 1 - paint[3]);
    take(y, paints);
  }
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

ComplexPoint plain_pivot(int method, int iteration) {
  ComplexPoint pivot(1, 1);
  for (int level = 1; level <= iteration; ++level) {
    pivot += method == 2 ? std::polar(2 * std::pow(sqrt3, level - 1) / 3, level % 2 == 1 ? 0 : pi / 6)
                         : ComplexPoint(std::pow(2, level - 1));
  }
  return pivot;
}

std::vector<PlainTile> plain_tiles(int method, int iterations) {
  return copied_and_turned(method + 1, iterations, [&](int level) { return plain_pivot(method, level); });
}

std::vector<PlainCell> plain_cells(int method, int iterations) {
  const double row = method == 3 ? 1 : method == 5 ? sqrt3 / 2 : 1 / sqrt3;
  const std::vector<PlainTile> tiles = plain_tiles(method, iterations);
  std::map<std::pair<long, long>, PlainCell> by_place;
  for (std::size_t index = 0; index < tiles.size(); ++index) {
    for (int piece = 0; piece < (method == 3 ? 4 : method == 5 ? 6 : 12); ++piece) {
      const ComplexPoint centroid = method == 3
                                        ? std::polar(std::sqrt(0.5), (piece - 1.5) * pi / 2)
                                        : std::polar(row * (piece < 6 ? 2 : 4) / 3, (piece - 1.5) * pi / 3);
      const ComplexPoint at =
          tiles[index].centre + centroid * std::polar(1.0, 2 * pi * tiles[index].rotation / (method + 1));
      const double rows = std::floor((at.imag() - 1) / row);
      by_place
          .try_emplace({std::lround(rows), std::lround(at.real() * 6)},
                       PlainCell{{at.real(), 1 + (rows + 0.5) * row}, piece, {}})
          .first->second.tiles.push_back(index);
    }
  }
  std::vector<PlainCell> cells;
  cells.reserve(by_place.size());
  for (const auto& entry : by_place) cells.push_back(entry.second);
  return cells;
}

Settings PlainJob::settings() const {
  const ComplexPoint centre = pivot_of(*this, iterations) + shift;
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
  const std::vector<double> weights = filter_weights(samples, blur);
  std::vector<Paint> sums(std::size_t{1} * job.width * job.height);
  lay_tiles(job, prototile, samples, [&](int row, const std::vector<Paint>& paints) {
    for (int x = 0; x < job.width; ++x) {
      Paint across{};
      for (int i = 0; i < 3 * samples; ++i) add(across, paints[x * samples + i], weights[i]);
      for (int y = std::max(row / samples - 2, 0); y <= std::min(row / samples, job.height - 1); ++y)
        add(sums[y * job.width + x], across, weights[row - y * samples]);
    }
  });
  Picture picture{job.width, job.height, {}};
  for (const Paint& sum : sums) {
    for (int channel = 0; channel < 4; ++channel) {
      const double value = channel == 3 || sum[3] == 0 ? sum[channel] : sum[channel] / sum[3];
      picture.rgba.push_back(static_cast<std::uint8_t>(std::lround(value * 255)));
    }
  }
  return picture;
}

}  // namespace whorl
