#include "store/heartbeat.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <deque>

#include "base/host.hpp"
#include "store/verify.hpp"

namespace whorl {
namespace {

/// It allows for a slow file system, and for clocks that differ a little.
constexpr std::time_t longest_silence = 60;
/// Each beat covers the last.
constexpr std::size_t pulse_bytes = 512;

}  // namespace

Heartbeat::Heartbeat(const Path& folder, int ranks) : draft_(folder / "heartbeat"), ranks_(ranks) {
  problem_in([&] { file_.emplace(draft_.path(), O_WRONLY | O_CREAT); });
}

void Heartbeat::beat(const Task& task) {
  const double now = seconds_now();
  if (!file_ || now - last_beat_ < std::clamp((now - task.started) / 4, 0.25, 10.0)) return;
  last_beat_ = now;
  const nlohmann::ordered_json pulse = {{"heard", std::time(nullptr)},
                                        {"host", host_name()},
                                        {"slurm_job", environment("SLURM_JOB_ID").substr(0, 40)},
                                        {"ranks", ranks_},
                                        {"pixels_per_second", task.done / std::max(now - task.started, 1e-3)},
                                        {"pixels_left", task.total * (1 - task.share())}};
  const std::string text = pulse.dump(-1, ' ', true, nlohmann::ordered_json::error_handler_t::replace);
  problem_in([&] { file_->write_at(0, bytes_of(fmt::format("{:{}}", text, pulse_bytes))); });
  // NFS would keep the bytes to itself for a while.
  ::sync_file_range(file_->descriptor(), 0, 0, SYNC_FILE_RANGE_WRITE);
}

Context with_heartbeats(const Context& context, const std::vector<Path>& folders, int ranks) {
  struct Beating final : Reporter {
    std::shared_ptr<Reporter> outer;
    std::deque<Heartbeat> hearts;
    void note(const std::string& line) override { outer->note(line); }
    void warn(const std::string& line) override { outer->warn(line); }
    void finish(const Task& task) override { outer->finish(task); }
    void end(const Task& task) override { outer->end(task); }
    void advance(const Task& task) override {
      outer->advance(task);
      for (Heartbeat& heart : hearts) {
        if (task.unit == "px") heart.beat(task);
      }
    }
  };
  auto beating = std::make_shared<Beating>();
  beating->outer = context.reporter;
  for (const Path& folder : folders) beating->hearts.emplace_back(folder, ranks);
  return context.with_reporter(beating);
}

std::optional<Pulse> last_pulse(const Path& folder) {
  std::optional<Pulse> last;
  for (const Path& draft : drafts_in(folder)) {
    Bytes text;
    if (problem_in([&] { text = read_file(draft, pulse_bytes); })) continue;
    try {
      const auto json = nlohmann::ordered_json::parse(text);
      const std::time_t heard = json.at("heard");
      const Pulse pulse{std::time(nullptr) - heard <= longest_silence && !has_died_here(draft),
                        heard,
                        json.at("host"),
                        json.at("slurm_job"),
                        json.at("ranks"),
                        json.at("pixels_per_second"),
                        json.at("pixels_left")};
      if (!last || std::pair(pulse.is_running, pulse.heard) > std::pair(last->is_running, last->heard))
        last = pulse;
    } catch (const nlohmann::ordered_json::exception&) {
      // It is the draft of another file.
    }
  }
  return last;
}

}  // namespace whorl
