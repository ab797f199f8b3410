#pragma once

#include <functional>

#include "base/context.hpp"
#include "base/files.hpp"
#include "base/ranks.hpp"
#include "deliver/delivery.hpp"
#include "deliver/forecast.hpp"

namespace whorl {

/// What files are made of: a painter, or a store.
struct Original {
  const PixelSource& image;
  /// Only some formats take these two, and either may be null.
  const PixelSource* depth = nullptr;
  std::function<std::map<std::string, Bytes>()> job_files{};
  /// If it is given, long work that was stopped is continued. It names the pixels.
  std::string identity{};
};

/// Checks before any work that all files can be published.
void check_targets(const Delivery& delivery, const std::vector<Path>& inputs);

/// The forecast for its files, after the delivery's warnings.
Forecast forecast_of(const Context& context, const Original& original, const Delivery& delivery, Care care);

/// Streams the files, each of which appears whole or not at all. Progress counts the crop's pixels. Several
/// ranks give the same arguments, within `work_together`.
void deliver(const Original& original, const Delivery& delivery, Progress& progress,
             Ranks& ranks = one_rank());

/// An image whose equal panes are known, and whose smaller levels can be drawn directly.
struct SharedLevels {
  const SharedPanes& panes;
  std::function<std::shared_ptr<const PixelSource>(int level)> painter;
};

/// Whether the files hold each different pane only once, as a whole tiled TIFF and a page can.
bool can_share_panes(const Delivery& delivery, const SharedPanes& panes);
/// In place of `deliver`, for those.
void deliver_shared(const Context& context, const SharedLevels& source, const Delivery& delivery);

/// It draws them, and writes nothing. Without a painter it guesses.
Forecast forecast_shared(const Context& context, const SharedLevels& source, const Delivery& delivery);

/// The line of job/record.hpp. Refuses a file that has none.
std::string read_record(const Path& path);

/// The context for a delivery to stdout.
Context for_piping(const Context& context);

}  // namespace whorl
