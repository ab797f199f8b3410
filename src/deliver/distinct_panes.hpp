#pragma once

#include <mutex>
#include <unordered_map>

#include "deliver/delivery.hpp"
#include "deliver/original.hpp"
#include "deliver/pyramid.hpp"

namespace whorl {

/// Draws and encodes each kind of an original's panes once.
class DistinctPanes {
 public:
  using Keeper = std::function<void(int number, const Bytes& encoded)>;

  DistinctPanes(const Context& context, Original& original, const Delivery& delivery,
                std::function<PaneEncoder()> make_encoder);

  [[nodiscard]] const SharedPanes& panes() const { return *original_.panes; }
  /// Those that the output has.
  [[nodiscard]] int levels() const {
    return delivery_.format.has_levels ? static_cast<int>(panes().levels.size()) : 1;
  }
  [[nodiscard]] bool can_draw() const { return can_draw_; }
  [[nodiscard]] const Context& context() const { return progress_.context(); }
  /// It counts kinds.
  Progress& progress() { return progress_; }

  /// Hands `keep` those whose pixels are new, numbered on through all levels. Returns each kind's number, or
  /// -1.
  std::vector<int> make(int level, const Keeper& keep);

 private:
  bool is_known(const std::string& digest);

  Original& original_;
  const Delivery& delivery_;
  std::function<PaneEncoder()> make_encoder_;
  bool can_draw_;
  Progress progress_;
  std::mutex mutex_;
  /// By the digests of their pixels. Many kinds differ only where no pixel reaches.
  std::unordered_map<std::string, int> known_;
};

}  // namespace whorl
