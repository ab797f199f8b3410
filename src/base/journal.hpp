#pragma once

#include <deque>
#include <optional>

#include "base/files.hpp"
#include "base/pipeline.hpp"

namespace whorl {

/// Ranks that remember the steps of their pipelines, so that work which was stopped can go on.
///
/// The idea. A rank follows another's step by the sizes of its parcels alone. So a step that an earlier run
/// has written can be followed in the same way, and a writer needs no code to continue.
///
/// The invariant. A step counts only if its parcels and those of all earlier steps are in their files, by
/// their checksums. So nothing needs to be synced, and a file may have been cut or altered in any way.
class Journal final : public Ranks {
 public:
  /// Collective. Only rank 0 opens the file, and its errors name `output`.
  Journal(const Context& context, Ranks& ranks, const Path& path, const Path& output);

  [[nodiscard]] int rank() const override { return ranks_.rank(); }
  [[nodiscard]] int size() const override { return ranks_.size(); }
  std::vector<std::string> all_gather(const std::string& text) override { return ranks_.all_gather(text); }
  Journal* journal() override { return this; }
  Ranks& forgetful() override { return ranks_; }

  /// The entries that are still to be recalled.
  [[nodiscard]] std::int64_t entries_ahead() const { return std::ssize(ahead_); }
  void forget_after(std::int64_t entries) { ahead_.resize(std::min(entries, entries_ahead())); }
  /// Whether files may hold what an earlier run wrote.
  [[nodiscard]] bool is_continued() const { return is_continued_; }

  /// The next entry of an earlier run. Once there is none, the run adds its own.
  std::optional<std::string> recall();
  /// With the parcels that were placed since the last entry.
  void add(const std::string& entry);
  void place(const Path& file, std::uint64_t offset, const Parcel& parcel);

 private:
  std::string sound_entries(const Context& context);

  Ranks& ranks_;
  Path folder_;
  std::optional<File> file_;
  std::deque<std::string> ahead_;
  bool is_continued_ = false;
  bool is_recalling_ = true;
  /// Where each sound entry ends in the file, after a zero.
  std::vector<std::uint64_t> ends_ = {0};
  std::size_t recalled_ = 0;
  Packet placed_;
};

/// Collective. The least of the ranks' wishes, or what an earlier run has agreed on at this point.
std::int64_t agree_on_least(Ranks& ranks, std::int64_t wish);

}  // namespace whorl
