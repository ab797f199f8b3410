#pragma once

#include <memory>
#include <mutex>

#include "base/files.hpp"
#include "codec/read/animation.hpp"

namespace whorl {

/// Whether the file is a GIF, WebP, PNG or AVIF that is made to move.
bool is_animated(const Path& path);

enum class Pace {
  frame_by_frame,
  /// At one even rate, for which a frame that shows longer comes several times.
  timed
};

/// Moving pictures: a film, an animated picture, or images whose name has %d or %04d in place of their
/// numbers.
class Footage {
 public:
  /// Null for anything else. It does not look past `most_frames`.
  static std::shared_ptr<Footage> open(const Context& context, const std::string& name,
                                       std::int64_t most_frames, Pace pace = Pace::frame_by_frame);

  [[nodiscard]] std::int64_t count() const { return std::ssize(order_); }
  /// If it is timed: frames a second, such as "30000/1001". Otherwise it is empty.
  [[nodiscard]] const std::string& rate() const { return rate_; }
  /// It changes when the files do.
  [[nodiscard]] const std::string& stamp() const { return stamp_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

  /// As the file of a picture. After the last comes the first again. Any thread may call it, best in rising
  /// order.
  Bytes frame(const Context& context, std::int64_t number);

 private:
  /// It gives the frame `next`, and gave `last` before that.
  struct WoundReel {
    std::int64_t next = 0;
    Animation::Reel reel{};
    Bytes last{};
  };

  void take_images(const NumberedName& name, std::int64_t most_frames);
  void keep_timing(const std::string& stated_rate, std::int64_t most_frames);

  Animation animation_;
  std::vector<Path> images_;
  /// Which of those each frame shows.
  std::vector<std::int64_t> order_;
  std::string rate_;
  std::string stamp_;
  std::vector<std::string> warnings_;
  std::mutex mutex_;
  std::vector<WoundReel> idle_reels_;
};

}  // namespace whorl
