#include "deliver/work_folder.hpp"

#include <fcntl.h>

#include "base/error.hpp"
#include "base/text.hpp"

namespace whorl {

WorkFolder::WorkFolder(Ranks& ranks, const Path& output, const std::string& identity)
    : ranks_(ranks), output_(output), has_identity_(!identity.empty()) {
  if (!has_identity_) return;
  path_ = path_for(output);
  is_continued_ = !ranks.all_gather(ranks.leads() ? take_up(identity) : "").front().empty();
}

const Path& WorkFolder::path() {
  if (!path_.empty()) return path_;
  if (ranks_.leads()) draft_ = std::make_unique<Draft>(output_, Draft::Large::folder);
  return path_ =
             folder_of(output_) / ranks_.all_gather(draft_ ? draft_->path().filename().string() : "").front();
}

/// Returns nothing if the folder is new.
std::string WorkFolder::take_up(const std::string& identity) {
  make_folder(path_, output_);
  const Path label = path_ / "identity";
  guard_ = std::make_unique<File>(label, O_RDWR | O_CREAT, output_);
  if (!guard(*guard_))
    fail(Fault::usage, "another process is writing '{}'; wait for it, or choose another name",
         output_.string());
  if (file_holds(label, bytes_of(identity))) return identity;
  std::filesystem::resize_file(label, 0);
  for (const Path& left : std::vector<Path>(std::filesystem::directory_iterator(path_), {})) {
    if (left != label) std::filesystem::remove_all(left);
  }
  guard_->write(bytes_of(identity));
  guard_->sync();
  return "";
}

Path WorkFolder::stand_in_for(const Path& target) {
  if (!has_identity_) return lone_drafts_.emplace_back(ranks_, target, Draft::Large::file).path();
  targets_.push_back(target);
  return path_ / fmt::format("{}.file", targets_.size());
}

void WorkFolder::publish(IfExists if_exists) {
  for (SharedDraft& draft : lone_drafts_) draft.publish(if_exists);
  for (std::size_t at = 0; ranks_.leads() && at < targets_.size(); ++at)
    move_into_place(path_ / fmt::format("{}.file", at + 1), targets_[at], if_exists);
}

void WorkFolder::remove() {
  guard_.reset();
  if (draft_) {
    draft_.reset();
  } else if (ranks_.leads() && has_identity_) {
    remove_at_once(path_);
  }
}

}  // namespace whorl
