#include "deliver/work_folder.hpp"

#include <fcntl.h>

#include "base/error.hpp"
#include "base/text.hpp"

namespace whorl {

WorkFolder::WorkFolder(Ranks& ranks, const Path& output, const std::string& identity)
    : ranks_(ranks), output_(output), path_(path_for(output)) {
  if (identity.empty()) {
    if (ranks.leads()) draft_ = std::make_unique<Draft>(output, Draft::Large::folder);
    path_.replace_filename(ranks.all_gather(draft_ ? draft_->path().filename().string() : "").front());
  } else {
    is_continued_ = !ranks.all_gather(ranks.leads() ? take_up(identity) : "").front().empty();
  }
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

std::int64_t WorkFolder::remembered(const std::string& name, std::int64_t number) {
  if (ranks_.leads() && !draft_) {
    const Path path = path_ / name;
    if (std::filesystem::exists(path)) {
      number = parse_integer(text_of(read_file(path, 64))).value_or(number);
    } else {
      write_file_durably(path, bytes_of(std::to_string(number)));
    }
  }
  return std::stoll(ranks_.all_gather(std::to_string(number)).front());
}

void WorkFolder::remove() {
  guard_.reset();
  if (draft_) {
    draft_.reset();
  } else if (ranks_.leads()) {
    remove_at_once(path_);
  }
}

}  // namespace whorl
