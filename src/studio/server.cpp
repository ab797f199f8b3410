#include "studio/server.hpp"

#include <fcntl.h>
#include <sys/random.h>
#include <unistd.h>

#include <chrono>
#include <future>

#include "base/error.hpp"
#include "base/text.hpp"

namespace whorl {
namespace {

constexpr std::size_t max_json_bytes = 1 << 18;
constexpr int max_json_nesting = 8;
/// A browser keeps six connections open, and each holds a thread.
constexpr int server_threads = 32;

std::string random_token() {
  std::array<std::uint64_t, 2> words{};
  if (::getrandom(words.data(), sizeof(words), 0) != sizeof(words))
    throw file_error("read", "random bytes", errno);
  return fmt::format("{:016x}{:016x}", words[0], words[1]);
}

/// Its time does not tell how much is right.
bool starts_with_secret(const std::string& text, const std::string& secret) {
  if (text.size() < secret.size()) return false;
  int differences = 0;
  for (std::size_t at = 0; at < secret.size(); ++at) differences |= text[at] ^ secret[at];
  return differences == 0;
}

void refuse(Server::Response& response, int status, const std::string& reason) {
  response.status = status;
  response.set_content(reason, "text/plain; charset=utf-8");
}

Server::Handler guarded(const Server::Handler& handler) {
  return [handler](const Server::Request& request, Server::Response& response) {
    try {
      handler(request, response);
    } catch (const Json::exception& error) {
      refuse(response, 400, fmt::format("the request is malformed: {}", error.what()));
    } catch (...) {
      const Error error = current_error();
      if (error.fault() == Fault::stopped) {
        response.status = 204;
      } else {
        refuse(response, error.fault() == Fault::device || error.fault() == Fault::bug ? 500 : 400,
               error.what());
      }
    }
  };
}

}  // namespace

Server::Server(int port) : prefix_("/" + random_token() + "/") {
  http_.new_task_queue = [] { return new httplib::ThreadPool(server_threads); };
  http_.set_tcp_nodelay(true)
      .set_keep_alive_max_count(10000)
      .set_keep_alive_timeout(1)
      .set_payload_max_length(max_upload_bytes);
  // By default a second server could share the port.
  http_.set_socket_options([](socket_t socket) {
    const int on = 1;
    ::setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on));
  });
  http_.set_default_headers(
      {{"Content-Security-Policy",
        "default-src 'self'; img-src 'self' blob: data:; base-uri 'none'; frame-ancestors 'none'"},
       {"Referrer-Policy", "same-origin"},
       {"X-Content-Type-Options", "nosniff"},
       {"Cache-Control", "no-store"}});
  http_.set_pre_routing_handler([this](const Request& request, Response& response) {
    const auto objection = objection_to(request);
    // The library would otherwise answer in Brotli's slowest setting, which saves nothing on loopback.
    const_cast<Request&>(request).headers.erase("Accept-Encoding");
    if (!objection) return httplib::Server::HandlerResponse::Unhandled;
    refuse(response, objection->first, objection->second);
    response.set_header("Connection", "close");
    return httplib::Server::HandlerResponse::Handled;
  });
  const std::string loopback = "127.0.0.1";
  port_ = port == 0 ? http_.bind_to_any_port(loopback) : http_.bind_to_port(loopback, port) ? port : -1;
  if (port_ < 0)
    fail(Fault::data, "cannot listen on port {}, which may be in use; choose another --port, or 0 for any",
         port);
}

std::optional<std::pair<int, std::string>> Server::objection_to(const Request& request) const {
  // Any port will do, as a tunnel's end may have another.
  static const std::regex loopback(R"((127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?)");
  const std::string host = request.get_header_value("Host");
  if (!std::regex_match(host, loopback)) return {{403, "the studio answers only to localhost"}};
  if (request.has_header("Origin") && request.get_header_value("Origin") != "http://" + host)
    return {{403, "the studio answers only its own page"}};
  if (!starts_with_secret(request.path, prefix_))
    return {{403, "open the whole address that `whorl studio` printed"}};
  // The library would not bound these, or check these ranges.
  for (const char* header : {"Transfer-Encoding", "Content-Encoding", "Range"}) {
    if (request.has_header(header)) return {{400, fmt::format("the studio takes no {}", header)}};
  }
  if (request.method == "GET" || request.method == "HEAD") return std::nullopt;
  const auto length = parse_integer(request.get_header_value("Content-Length"));
  if (!length || *length < 0) return {{411, "the request has no length"}};
  if (*length > static_cast<std::int64_t>(max_upload_bytes))
    return {{413, fmt::format("an upload may have {} MiB; name a larger file on the command line",
                              max_upload_bytes >> 20)}};
  return std::nullopt;
}

std::string Server::address() const {
  return fmt::format("http://127.0.0.1:{}{}", port_, prefix_);
}

void Server::on_get(const std::string& route, const Handler& handler) {
  http_.Get(prefix_ + route, guarded(handler));
}

void Server::on_post(const std::string& route, const Handler& handler) {
  http_.Post(prefix_ + route, guarded(handler));
}

void Server::on_call(const std::string& route, const std::function<Json(const Json&)>& answer) {
  on_post(route, [answer](const Request& request, Response& response) {
    response.set_content(answer(json_in(request)).dump(-1, ' ', false, Json::error_handler_t::replace),
                         "application/json; charset=utf-8");
  });
}

void Server::serve(const Context& context, const std::function<void()>& tick) {
  auto listening = std::async(std::launch::async, [this] { return http_.listen_after_bind(); });
  while (listening.wait_for(std::chrono::milliseconds(200)) != std::future_status::ready) {
    context.is_stopped() ? http_.stop() : tick();
  }
  if (!context.is_stopped()) fail(Fault::data, "the studio's socket failed; start it again");
}

Json json_in(const Server::Request& request) {
  if (request.body.size() > max_json_bytes) fail(Fault::usage, "the request is too long");
  return Json::parse(request.body, [](int nesting, Json::parse_event_t /*event*/, Json& /*value*/) {
    if (nesting > max_json_nesting) fail(Fault::usage, "the request is nested too deeply");
    return true;
  });
}

void send(Server::Response& response, ByteView body, const std::string& media_type) {
  response.set_content(text_of(body).data(), body.size(), media_type);
}

void send_file(Server::Response& response, const Path& path) {
  const auto file = std::make_shared<File>(path, O_RDONLY);
  response.set_header("Content-Disposition", "attachment; filename=" + path.filename().string());
  response.set_content_provider(std::filesystem::file_size(path), "application/octet-stream",
                                [file](std::size_t offset, std::size_t length, httplib::DataSink& sink) {
                                  std::vector<char> piece(std::min<std::size_t>(length, 1 << 20));
                                  const auto got = ::pread(file->descriptor(), piece.data(), piece.size(),
                                                           static_cast<off_t>(offset));
                                  return got > 0 && sink.write(piece.data(), got);
                                });
}

}  // namespace whorl
