#include "tests/support/workspace.hpp"

#include <fmt/format.h>
#include <sys/wait.h>

#include <cstdlib>
#include <fstream>
#include <regex>
#include <set>

#include "base/text.hpp"

namespace whorl {

Path source_path(const std::string& relative) {
  return Path(WHORL_SOURCE_DIR) / relative;
}

Path data_path(const std::string& name) {
  return source_path("tests/data") / name;
}

Path samples_path(const std::string& name) {
  Path path = source_path("../shared/samples") / name;
  if (!std::filesystem::exists(path)) skip_for_want_of(path.string());
  return path;
}

std::string text_in(const Path& path) {
  return std::string(text_of(read_file(path, std::size_t{1} << 30)));
}

int occurrences(const std::string& text, const std::string& part) {
  int count = 0;
  for (auto at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

std::string error_of(const std::function<void()>& call) {
  try {
    call();
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

void skip_for_want_of(const std::string& what) {
  [&] { GTEST_SKIP() << "this test needs " << what; }();
  // GoogleTest takes this as reported already, and ends the test.
  throw testing::AssertionException(
      testing::TestPartResult(testing::TestPartResult::kSkip, __FILE__, __LINE__, ""));
}

void require_open_mpi() {
  if (std::string_view(WHORL_MPIRUN) == "mpirun") skip_for_want_of("Open MPI");
}

namespace {

/// Only in the conda environment, which lacks some. Where the set-up script ran, a missing one is a failure.
void skip_if_a_tool_is_missing(const std::string& errors) {
  if (WHORL_IN_CONDA == 0) return;
  for (const std::string& line : split(errors, '\n')) {
    for (const char* sign : {"command not found", "No module named", "cannot read '/usr/share",
                             "matches 'rusticl'", "matches 'llvmpipe'"}) {
      if (line.find(sign) != std::string::npos) skip_for_want_of("what is missing here: " + line);
    }
  }
}

/// Importing takes longer than most of these programs run.
std::string imports_for(const std::string& program) {
  return fmt::format("import numpy as np\n{}{}", occurrences(program, "h5py") > 0 ? "import h5py\n" : "",
                     occurrences(program, "Image") > 0 ? "from PIL import Image\n" : "");
}

}  // namespace

Workspace::Workspace() {
  std::string name = (std::filesystem::temp_directory_path() / "whorl-test-XXXXXX").string();
  folder_ = ::mkdtemp(name.data());
  std::filesystem::create_directory(path(""));
}

Workspace::~Workspace() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

Outcome Workspace::run(const std::string& command) const {
  std::ofstream(folder_ / "script") << fmt::format(
      "set -o pipefail\n"
      "export BUILD={} SOURCE={}\n"
      "export DATA=$SOURCE/tests/data PATH=$BUILD/bin:$PATH\n"
      "export MPIRUN='" WHORL_MPIRUN
      "'\n"
      "export GPU=\"env LD_PRELOAD=$BUILD/lib/libpretend_gpu.so GPU_COUNTS=$PWD/work/counts "
      "ASAN_OPTIONS=$ASAN_OPTIONS:verify_asan_link_order=0\"\n"
      // Without a home, vips does not load its modules, which are for formats that Whorl never writes.
      "export VIPSHOME=/\n"
      "same_pixels() {{ vips copy $1 ../1.raw; vips copy $2 ../2.raw; cmp ../1.raw ../2.raw; }}\n"
      "differ() {{ [[ -s $1 && -s $2 ]] && ! cmp -s $1 $2; }}\n"
      "cd work\n{}\n",
      shell_quoted(WHORL_BUILD_DIR), shell_quoted(WHORL_SOURCE_DIR), command);
  const std::string line = fmt::format("cd {} && exec timeout 400 bash -e script </dev/null >out 2>err",
                                       shell_quoted(folder_.string()));
  const int status = std::system(line.c_str());
  Outcome outcome{
      WEXITSTATUS(status), text_in(folder_ / "out"),
      std::regex_replace(text_in(folder_ / "err"), std::regex("  # [-0-9]{10} [:0-9]{8}\n"), "\n")};
  skip_if_a_tool_is_missing(outcome.err);
  return outcome;
}

Outcome Workspace::must(const std::string& command) const {
  Outcome outcome = run(command);
  EXPECT_EQ(outcome.exit_code, 0) << command << "\n" << outcome.out << outcome.err;
  return outcome;
}

std::string Workspace::python(const std::string& program) const {
  return must(WHORL_PYTHON " - <<'END'\n" + imports_for(program) +
              "if np.__version__ >= '2': np.set_printoptions(legacy='1.25')\n" + program + "\nEND")
      .out;
}

std::string Workspace::readers(const std::string& program) const {
  return must(fmt::format("{} - <<'END'\n{}{}\nEND",
                          WHORL_IN_CONDA == 0 ? "$SOURCE/.readers/bin/python" : WHORL_PYTHON,
                          imports_for(program), program))
      .out;
}

void Workspace::expect_refusal(const std::string& command, int exit_code, const std::string& words) const {
  SCOPED_TRACE(command);
  const auto names = [&] {
    return std::set<Path>(std::filesystem::recursive_directory_iterator(path("")), {});
  };
  const std::set<Path> before = names();
  const Outcome outcome = run(command);
  EXPECT_EQ(outcome.exit_code, exit_code);
  EXPECT_THAT(outcome.err, HasSubstr(words));
  EXPECT_EQ(occurrences(outcome.err, "\n"), 1) << outcome.err;
  EXPECT_EQ(names(), before);
}

void Workspace::write(const std::string& name, std::string_view contents) const {
  std::ofstream(path(name), std::ios::binary) << contents;
}

}  // namespace whorl
