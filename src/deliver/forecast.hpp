#pragma once

#include "base/context.hpp"
#include "deliver/delivery.hpp"

// What a run will need, judged from a few pieces of its image.

namespace whorl {

struct Forecast {
  /// As messages call the files.
  std::string name;
  Path folder;
  /// Still to be written.
  double bytes = 0;
  /// Of the finished output.
  std::int64_t files = 1;
  double core_seconds = 0;
  /// Of a process, beyond what it holds already.
  double buffer_bytes = 0;
  /// Beside the output, while it is made.
  double scratch_bytes = 0;
  /// What an earlier run has left, and so need not be written.
  double kept_bytes = 0;
  /// What the output replaces.
  double freed_bytes = 0;
  /// Completes "estimated from".
  std::string method{};

  [[nodiscard]] std::uint64_t room_needed() const;
};

/// An image to take samples of. Without a source, there is only its shape.
struct Sampled {
  ImageShape shape;
  const PixelSource* source = nullptr;
};

/// A dry run takes more samples, and times them.
enum class Care { quick, thorough };

/// Adds a dataset of chunks.
void add_chunks(Forecast& forecast, const Sampled& dataset, Compression compression, Care care);

/// The depths count only for a format that holds them.
Forecast forecast_files(const Context& context, const Sampled& image, const std::optional<Sampled>& depths,
                        const Delivery& delivery, Care care);

/// How many pixels are written for each of the image's, through overlaps and smaller copies.
double overhead_of(const Delivery& delivery);

/// Before the work: tells its size, and refuses a disk that is too small.
void announce(const Context& context, const Forecast& forecast);

/// In place of the work: tells all of it, and whether it fits.
void report_plan(const Context& context, const Forecast& forecast, bool as_json);

}  // namespace whorl
