#pragma once

#include "deliver/forecast.hpp"
#include "deliver/writer.hpp"

namespace whorl {

/// The extensions that name those of pixels, for messages.
constexpr std::string_view format_extensions = ".png, .tif, .jpg, .pdf, .html, .dzi, .zip, .zarr or .h5";

/// The files to make of one image. Render, stitch and the dry run all take it.
struct Route {
  std::vector<std::shared_ptr<const Writer>> writers;
  /// As in `PendingImage`.
  bool is_durable = false;
  /// Whether even a small file can be continued. A large one always can, and so can one of many parts.
  bool is_continuable = false;
  /// A frame may be drawn twice at once, so it must not have a work folder.
  bool may_be_continued = true;

  [[nodiscard]] const Delivery& first() const { return writers.at(0)->delivery; }
  /// A text that is the same only for routes which make the same files of an image.
  [[nodiscard]] std::string identity() const;
};

bool names_a_format(const Path& path);

/// Each output takes the options that apply to it, and one that none takes is refused. Of the order, the
/// output is not used.
Route read_route(const std::vector<Output>& outputs, const Order& order);
inline Route read_route(const OptionValues& values, const std::vector<Output>& outputs, const Job& job) {
  return read_route(outputs, {values, {}, job.shape, job.identity(), job.profile});
}

/// Checks before any work that all files can be published.
void check_targets(const Route& route, const std::vector<Path>& inputs);

/// One for each output.
std::vector<Forecast> forecast_of(const Context& context, Original& original, const Route& route, Care care);

/// Collective, within `work_together`. Announces the files and makes them, and each appears whole or not at
/// all. So many `copies` of them must fit on the disk. With none, nothing is estimated.
void deliver(const Context& context, Ranks& ranks, Original& original, const Route& route,
             const std::string& task, std::int64_t copies = 1);

}  // namespace whorl
