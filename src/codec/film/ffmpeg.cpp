#include "codec/film/ffmpeg.hpp"

#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>

#include "base/error.hpp"
#include "base/text.hpp"

namespace whorl {

Ffmpeg::Ffmpeg(const std::string& program, std::vector<std::string> arguments, std::string task,
               const Path& folder)
    : task_(std::move(task)) {
  // A socket, as writing to a broken pipe would raise a signal.
  std::array<int, 2> ends{};
  if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
    throw file_error("start", program, errno);
  socket_ = ends[0];
  messages_ = ::memfd_create("messages", MFD_CLOEXEC);
  arguments.insert(arguments.begin(), {program, "-v", "error"});
  if (!folder.empty())
    arguments.insert(arguments.begin(),
                     {"/bin/sh", "-c", R"(cd "$0" && exec "$@")", std::filesystem::absolute(folder)});
  std::vector<char*> words(arguments.size() + 1);
  for (std::size_t at = 0; at < arguments.size(); ++at) words[at] = arguments[at].data();
  posix_spawn_file_actions_t files;
  ::posix_spawn_file_actions_init(&files);
  ::posix_spawn_file_actions_adddup2(&files, ends[1], STDIN_FILENO);
  ::posix_spawn_file_actions_adddup2(&files, ends[1], STDOUT_FILENO);
  ::posix_spawn_file_actions_adddup2(&files, messages_, STDERR_FILENO);
  const int error = ::posix_spawnp(&child_, words.front(), &files, nullptr, words.data(), environ);
  ::posix_spawn_file_actions_destroy(&files);
  ::close(ends[1]);
  if (error == 0) return;
  ::close(socket_);
  ::close(messages_);
  if (error != ENOENT) throw file_error("start", program, error);
  fail(Fault::data,
       "cannot {} without the program {}; install it with `apt install ffmpeg` or `conda install ffmpeg`",
       task_, program);
}

Ffmpeg::~Ffmpeg() {
  if (child_ != 0) {
    ::kill(child_, SIGKILL);
    ::waitpid(child_, nullptr, 0);
  }
  ::close(socket_);
  ::close(messages_);
}

void Ffmpeg::wait_for(const Context& context, short event) const {
  pollfd wanted{socket_, event, 0};
  do {
    context.throw_if_stopped();
  } while (::poll(&wanted, 1, 100) <= 0);
}

void Ffmpeg::fail_with_its_words(const Context& context) const {
  // A terminal's Ctrl-C reaches it too.
  context.throw_if_stopped();
  fail(Fault::data, "cannot {}: ffmpeg {}", task_,
       complaint().empty() ? "ended early" : "says: " + complaint());
}

std::string Ffmpeg::complaint() const {
  std::array<char, 300> words{};
  return ::pread(messages_, words.data(), words.size() - 1, 0) > 0 ? split(words.data(), '\n').front() : "";
}

void Ffmpeg::write(const Context& context, ByteView bytes) {
  while (!bytes.empty()) {
    wait_for(context, POLLOUT);
    const ssize_t sent = ::send(socket_, bytes.data(), bytes.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
    if (sent < 0 && errno != EAGAIN && errno != EINTR) fail_with_its_words(context);
    bytes = bytes.subspan(std::max<ssize_t>(sent, 0));
  }
}

void Ffmpeg::read(const Context& context, std::size_t count, Bytes& bytes) {
  bytes.resize(bytes.size() + count);
  while (count > 0) {
    wait_for(context, POLLIN);
    const ssize_t taken = ::recv(socket_, &bytes[bytes.size() - count], count, MSG_DONTWAIT);
    if (taken <= 0) fail_with_its_words(context);
    count -= taken;
  }
}

std::string Ffmpeg::finish(const Context& context) {
  ::shutdown(socket_, SHUT_WR);
  std::string output;
  std::array<char, 4096> part{};
  for (ssize_t taken = 1; taken > 0; output.append(part.data(), std::max<ssize_t>(taken, 0))) {
    wait_for(context, POLLIN);
    taken = ::recv(socket_, part.data(), part.size(), MSG_DONTWAIT);
  }
  int status = 0;
  while (::waitpid(child_, &status, 0) < 0 && errno == EINTR) {
  }
  child_ = 0;
  if (status != 0) fail_with_its_words(context);
  return output;
}

std::vector<std::string> ffmpeg_input(const std::string& format, const Path& path) {
  return {"-protocol_whitelist", "file", "-f", format, "-i", "file:" + path.string()};
}

}  // namespace whorl
