#pragma once

#include <cerrno>
#include <cstdlib>

#include "base/files.hpp"

namespace whorl {

/// A private temporary folder, which goes with its owner.
class ScratchFolder {
 public:
  explicit ScratchFolder(const Path& parent = std::filesystem::temp_directory_path()) {
    std::string name = parent / "whorl-scratch-XXXXXX";
    if (::mkdtemp(name.data()) == nullptr) throw file_error("write", parent, errno);
    path_ = name;
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  [[nodiscard]] const Path& path() const { return path_; }

 private:
  Path path_;
};

}  // namespace whorl
