#include "device/events.hpp"

#include <chrono>
#include <future>
#include <memory>

#include "base/profile.hpp"

namespace whorl {
namespace {

bool has_ended(const cl::Event& event) {
  return event.getInfo<CL_EVENT_COMMAND_EXECUTION_STATUS>() <= CL_COMPLETE;
}

/// NVIDIA's own waiting spins, which would take a core. So the thread sleeps until the event's callback wakes
/// it. OpenCL does not say how soon a callback comes, so it also looks by itself.
void sleep_until_ended(cl::Event event) {
  auto bell = std::make_unique<std::promise<void>>();
  const std::future<void> rung = bell->get_future();
  event.setCallback(
      CL_COMPLETE,
      [](cl_event /*event*/, cl_int /*status*/, void* given) {
        std::unique_ptr<std::promise<void>>(static_cast<std::promise<void>*>(given))->set_value();
      },
      bell.get());
  static_cast<void>(bell.release());
  while (rung.wait_for(std::chrono::microseconds(500)) == std::future_status::timeout) {
    if (has_ended(event)) return;
  }
}

}  // namespace

Events::Events(const DeviceInfo& device)
    : sleeps_(device.works_beside_host()), is_timed_(are_devices_timed()) {}

void Events::time(const std::string& name, const cl::Event& event) {
  if (is_timed_) timed_.emplace_back(name, event);
}

void Events::wait_for(const cl::Event& event) {
  {
    const StageTimer timer(Stage::wait);
    if (sleeps_ && !has_ended(event)) sleep_until_ended(event);
    event.wait();
  }
  add_up_times();
}

void Events::add_up_times() {
  for (; !timed_.empty() && has_ended(timed_.front().second); timed_.pop_front()) {
    const auto& [name, event] = timed_.front();
    const cl_ulong nanoseconds = event.getProfilingInfo<CL_PROFILING_COMMAND_END>() -
                                 event.getProfilingInfo<CL_PROFILING_COMMAND_START>();
    add_device_time(name, static_cast<double>(nanoseconds) / 1e9);
  }
}

}  // namespace whorl
