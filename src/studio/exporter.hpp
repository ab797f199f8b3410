#pragma once

#include <atomic>
#include <future>

#include "base/scratch_folder.hpp"
#include "device/rank_devices.hpp"
#include "studio/scene.hpp"

namespace whorl {

/// Makes files of a view, one job at a time. A request is a view with a "format", print "options" and perhaps
/// the id of a "profile". The file shows "frameWidth" pixels across the view's middle, or without that the
/// largest part that has its proportions.
class Exporter {
 public:
  Exporter(Context context, const Uploads& uploads, DeviceChoice devices)
      : context_(std::move(context)), uploads_(uploads), devices_(std::move(devices)) {}
  Exporter(const Exporter&) = delete;
  Exporter& operator=(const Exporter&) = delete;
  ~Exporter() { cancel(); }

  /// The file's "width" and "height", the "seams" of its panels or sheets, and "notes" and "warnings" on it.
  [[nodiscard]] Json describe(const Json& request) const;

  void start(const Json& request);
  /// The "share" that is done, and whether it "isDone". Throws what made the export fail.
  Json progress();
  /// Waits for the work to end, and removes its file.
  void cancel();
  /// The finished file. Panels and pages come as one archive.
  Path file();

  /// Writes the job into a new folder under the working one. Gives that "folder" and the "command".
  [[nodiscard]] Json save_as_job(const Json& request) const;

 private:
  [[nodiscard]] bool is_running() const;

  Context context_;
  const Uploads& uploads_;
  DeviceChoice devices_;
  std::mutex mutex_;
  std::optional<ScratchFolder> folder_;
  Path file_;
  std::atomic<double> share_ = 0;
  std::atomic<bool> is_cancelled_ = false;
  std::shared_future<void> work_;
};

}  // namespace whorl
