#include "job/groundwork.hpp"

#include "base/profile.hpp"
#include "base/recent.hpp"

namespace whorl {

std::shared_ptr<const Bytes> Groundwork::result(const Context& context) {
  static Recent<std::string, Bytes> recent;
  const std::lock_guard lock(mutex_);
  if (result_) return result_;
  const StageTimer timer(Stage::prepare);
  return result_ = recent.get(file_name_ + " " + key_, [&] { return make_(context); });
}

bool Groundwork::has_result() {
  const std::lock_guard lock(mutex_);
  return result_ != nullptr;
}

void Groundwork::adopt(Bytes result) {
  const std::lock_guard lock(mutex_);
  result_ = std::make_shared<const Bytes>(std::move(result));
}

}  // namespace whorl
