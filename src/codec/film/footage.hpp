#pragma once

#include <memory>
#include <mutex>

#include "base/bytes.hpp"
#include "base/context.hpp"
#include "base/files.hpp"

namespace whorl {

/// Whether the file is a GIF, WebP or PNG that is made to move.
bool is_animated(const Path& path);

/// Moving pictures: a film, an animated picture, or images whose name has %d or %04d in place of their
/// numbers.
class Footage {
 public:
  /// Null for anything else. It does not look past `most_frames`.
  static std::shared_ptr<Footage> open(const Context& context, const std::string& name,
                                       std::int64_t most_frames);

  /// Gives a file of a picture for each frame in turn.
  using Reel = std::function<Bytes(const Context&)>;

  [[nodiscard]] std::int64_t count() const { return count_; }
  /// Frames a second, such as "30000/1001", or empty.
  [[nodiscard]] const std::string& rate() const { return rate_; }
  /// It changes when the files do.
  [[nodiscard]] const std::string& stamp() const { return stamp_; }

  /// As the file of a picture. After the last comes the first again. Any thread may call it, best in rising
  /// order.
  Bytes frame(const Context& context, std::int64_t number);

 private:
  void take_film(const Context& context, const Path& path, const std::string& format,
                 std::int64_t most_frames);
  void take_webp(const Path& path);
  void take_images(const std::string& name, std::int64_t most_frames);

  std::int64_t count_ = 0;
  std::string rate_;
  std::string stamp_;
  std::function<Reel(std::int64_t first)> start_;
  std::mutex mutex_;
  /// The idle ones, each with the frame that it gives next.
  std::vector<std::pair<std::int64_t, Reel>> reels_;
};

}  // namespace whorl
