#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

#include "base/bytes.hpp"
#include "base/context.hpp"
#include "base/files.hpp"

namespace whorl {

/// A running ffmpeg or ffprobe, whose stdin and stdout are ours. It is ended if it is not finished.
class Ffmpeg {
 public:
  /// `task` completes "cannot" in its errors. It runs in `folder`, if one is given.
  Ffmpeg(const std::string& program, std::vector<std::string> arguments, std::string task,
         const Path& folder = {});
  Ffmpeg(const Ffmpeg&) = delete;
  Ffmpeg& operator=(const Ffmpeg&) = delete;
  ~Ffmpeg();

  void write(const Context& context, ByteView bytes);
  /// Appends so many bytes. If it ends first, this throws its error.
  void read(const Context& context, std::size_t count, Bytes& bytes);
  /// Ends its input, and gives the rest of its output unless it fails.
  std::string finish(const Context& context);
  /// The first line of what it has complained of. It may do so and still succeed.
  [[nodiscard]] std::string complaint() const;

 private:
  void wait_for(const Context& context, short event) const;
  [[noreturn]] void fail_with_its_words(const Context& context) const;

  std::string task_;
  int socket_ = -1;
  int messages_ = -1;
  pid_t child_ = 0;
};

/// The arguments that name a local file of that format as the input, whatever its name or its contents say.
std::vector<std::string> ffmpeg_input(const std::string& format, const Path& path);

}  // namespace whorl
