#include "base/shared_file.hpp"

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/journal.hpp"

namespace whorl {
namespace {

constexpr std::size_t most_waiting = std::size_t{4} << 20;

bool is_on_nfs(const File& file) {
  struct statfs system {};
  return ::fstatfs(file.descriptor(), &system) == 0 && system.f_type == NFS_SUPER_MAGIC;
}

}  // namespace

SharedDraft::SharedDraft(Ranks& ranks, const Path& target, Draft::Large kind) {
  if (ranks.leads()) draft_.emplace(target, kind);
  path_ = folder_of(target) / ranks.all_gather(draft_ ? draft_->path().filename().string() : "").front();
}

void SharedDraft::publish(IfExists if_exists) {
  if (draft_) draft_->publish(if_exists);
}

SharedFile::SharedFile(Ranks& ranks, Path path, Path name)
    : ranks_(ranks), path_(std::move(path)), name_(std::move(name)) {}

File& SharedFile::file() {
  // A draft that is gone must not come back without its start.
  return file_ ? *file_ : file_.emplace(path_, O_RDWR | (is_draft(path_) ? 0 : O_CREAT), name_);
}

void SharedFile::write_at(std::uint64_t offset, const Parcel& parcel) {
  size_ = std::max(size_, offset + parcel.size);
  Journal* journal = ranks_.journal();
  if (journal != nullptr && !parcel.is_common) journal->place(path_, offset, parcel);
  if (parcel.data == nullptr || (parcel.is_common && !ranks_.leads())) return;
  if (journal != nullptr && journal->is_continued() && parcel.is_common) {
    // A file that is finished stays untouched. What waits may be about to change these bytes.
    flush();
    Bytes there(parcel.size);
    if (::pread(file().descriptor(), there.data(), there.size(), static_cast<off_t>(offset)) ==
            std::ssize(there) &&
        std::ranges::equal(there, parcel.bytes()))
      return;
  }
  if (ranks_.size() == 1) return file().write_at(offset, parcel.bytes());
  if (offset != waiting_at_ + waiting_.size() || waiting_.size() >= most_waiting) flush();
  if (waiting_.empty()) waiting_at_ = offset;
  waiting_.insert(waiting_.end(), parcel.data, parcel.data + parcel.size);
}

void SharedFile::flush() {
  if (waiting_.empty()) return;
  const bool is_locked = file().lock(waiting_at_, waiting_.size(), true) == File::Lock::taken;
  if (!is_locked && is_on_nfs(file()))
    fail(Fault::data,
         "NFS gives no locks for '{}', so ranks cannot safely write it together; use whorl-stitch",
         name().string());
  file().write_at(waiting_at_, waiting_);
  if (is_locked) file().unlock(waiting_at_, waiting_.size());
  waiting_.clear();
}

void SharedFile::finish(bool syncs) {
  flush();
  if (!file_) return;
  // An earlier run may have got further, with longer parcels.
  const Journal* journal = ranks_.journal();
  if (ranks_.leads() && journal != nullptr && std::filesystem::file_size(path_) > size_)
    std::filesystem::resize_file(path_, size_);
  if (syncs) file_->sync();
  file_->close();
  file_.reset();
}

void SharedFile::close(bool syncs) {
  finish(syncs);
  ranks_.all_gather("");
}

}  // namespace whorl
