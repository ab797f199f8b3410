#pragma once

#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "base/bytes.hpp"

namespace whorl {

constexpr std::size_t max_upload_bytes = std::size_t{256} << 20;

using Upload = std::shared_ptr<const Bytes>;

/// The files that a page works with, known by their digests, so that no request needs a path. One stays while
/// anything holds it, or while it is among the latest.
class Uploads {
 public:
  /// A sketch shows a stroke under way, and is forgotten soon.
  std::string add(Bytes contents, bool is_sketch = false);
  [[nodiscard]] Upload find(const std::string& id) const;

 private:
  mutable std::mutex mutex_;
  std::map<std::string, std::weak_ptr<const Bytes>> known_;
  std::deque<Upload> latest_;
  std::deque<Upload> sketches_;
  std::size_t latest_bytes_ = 0;
};

/// Whether it has the form of a digest, and so is safe as a file's name.
bool is_digest(const std::string& text);

}  // namespace whorl
