#include "studio/uploads.hpp"

#include "base/error.hpp"

namespace whorl {

std::string Uploads::add(Bytes contents, bool is_sketch) {
  std::string id = digest_of(contents);
  const std::lock_guard lock(mutex_);
  Upload upload = known_[id].lock();
  if (!upload) known_[id] = upload = std::make_shared<const Bytes>(std::move(contents));
  if (is_sketch && upload->size() < max_upload_bytes / 32) {
    sketches_.push_back(upload);
    if (sketches_.size() > 16) sketches_.pop_front();
  } else {
    latest_.push_back(upload);
    latest_bytes_ += upload->size();
  }
  while (latest_.size() > 1 && (latest_bytes_ > 2 * max_upload_bytes || latest_.size() > 1000)) {
    latest_bytes_ -= latest_.front()->size();
    latest_.pop_front();
  }
  std::erase_if(known_, [](const auto& entry) { return entry.second.expired(); });
  return id;
}

Upload Uploads::find(const std::string& id) const {
  const std::lock_guard lock(mutex_);
  const auto found = known_.find(id);
  Upload upload = found == known_.end() ? nullptr : found->second.lock();
  if (!upload) fail(Fault::usage, "the studio no longer has that picture; load it again");
  return upload;
}

bool is_digest(const std::string& text) {
  return text.size() == 16 && text.find_first_not_of("0123456789abcdef") == std::string::npos;
}

}  // namespace whorl
