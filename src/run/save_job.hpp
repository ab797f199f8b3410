#pragma once

#include "base/draft.hpp"
#include "job/job.hpp"

namespace whorl {

/// Writes a job file that draws the same image, and makes the same files of it. Its paths lead from its own
/// folder. An input that came through a pipe is saved beside it.
void save_job(const Path& path, IfExists if_exists, const Job& job, const Settings& settings);

}  // namespace whorl
