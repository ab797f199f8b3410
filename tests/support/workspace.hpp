#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <functional>
#include <string>

#include "base/files.hpp"

namespace whorl {

using testing::HasSubstr;
using testing::Not;

Path source_path(const std::string& relative);
Path data_path(const std::string& name);
/// Third-party pictures that may lie beside the checkout. A test that lacks one is skipped.
Path samples_path(const std::string& name);

std::string text_in(const Path& path);
int occurrences(const std::string& text, const std::string& part);

/// The message of the whorl::Error that a call throws, or "no error".
std::string error_of(const std::function<void()>& call);

/// Ends the test as skipped, from any depth.
[[noreturn]] void skip_for_want_of(const std::string& what);

/// For a test that gives its launcher options of Open MPI's own.
void require_open_mpi();

struct Outcome {
  int exit_code = 0;
  std::string out;
  /// Without the times at the ends of its lines.
  std::string err;
};

/// A test with a folder of its own, in which it runs real commands.
class Workspace : public testing::Test {
 protected:
  Workspace();
  ~Workspace() override;

  /// Runs bash with the built programs on the PATH. $MPIRUN works for any user and any count of ranks,
  /// $DATA is tests/data, $SOURCE the checkout and $BUILD the build folder. `$GPU COMMAND` pretends that
  /// devices are GPUs, and leaves its counts in "counts". `same_pixels A B` compares images whose recorded
  /// jobs differ, and `differ A B` fails unless two files are there and differ. Bash ignores a failure after
  /// `!` or before `&&`, so neither may check anything.
  [[nodiscard]] Outcome run(const std::string& command) const;
  /// The same for a command that must succeed.
  Outcome must(const std::string& command) const;  // NOLINT(modernize-use-nodiscard)
  /// Runs Python with h5py, numpy as np and PIL's Image at hand.
  [[nodiscard]] std::string python(const std::string& program) const;

  /// The same with the newer tools that read Zarr 3.
  [[nodiscard]] std::string readers(const std::string& program) const;

  /// Expects a failure that says one line, and leaves no file or folder behind.
  void expect_refusal(const std::string& command, int exit_code, const std::string& words) const;

  [[nodiscard]] Path path(const std::string& name) const { return folder_ / "work" / name; }
  [[nodiscard]] bool exists(const std::string& name) const { return std::filesystem::exists(path(name)); }
  void write(const std::string& name, std::string_view contents) const;

 private:
  Path folder_;
};

}  // namespace whorl
