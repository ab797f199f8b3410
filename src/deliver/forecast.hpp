#pragma once

#include "base/context.hpp"
#include "deliver/writer.hpp"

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
  /// Beside those, while it is made.
  std::int64_t scratch_files = 0;
  /// The most that can all have work.
  std::int64_t useful_ranks = 1;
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

  /// Takes so much that is already there off what is needed.
  void keep(double there);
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

/// The first output of a pass pays for the reading and for the smaller levels.
Forecast forecast_files(const Context& context, Original& original, const Writer& writer, Care care,
                        bool is_first);
/// These two make all of it, and keep nothing.
Forecast forecast_shared(const Context& context, Original& original, const Writer& writer);
Forecast forecast_vector(const Context& context, Original& original, const Writer& writer);

/// Of this process and the programs that it has waited for.
double cpu_seconds_so_far();

/// Refuses a folder that cannot take so many copies of its outputs.
void require_room(const std::vector<Forecast>& forecasts, std::int64_t copies = 1);

/// Before the work: does that, and tells the sizes.
void announce(const Context& context, const std::vector<Forecast>& forecasts, std::int64_t copies = 1);

/// In place of the work: tells all of it, and whether it fits. Refuses a folder that cannot be written.
void report_plan(const Context& context, const std::vector<Forecast>& forecasts, const DryRun& dry_run);

}  // namespace whorl
