#pragma once

#include <httplib.h>

#include "base/context.hpp"
#include "base/scratch_folder.hpp"
#include "studio/scene.hpp"

namespace whorl {

/// An HTTP server on loopback that answers only its own page. Every address starts with a random token.
class Server {
 public:
  using Request = httplib::Request;
  using Response = httplib::Response;
  /// What it throws becomes the page's message.
  using Handler = std::function<void(const Request&, Response&)>;

  /// Port 0 takes a free one.
  explicit Server(int port);

  [[nodiscard]] std::string address() const;

  /// A route is a regular expression for what follows the token's slash.
  void on_get(const std::string& route, const Handler& handler);
  void on_post(const std::string& route, const Handler& handler);
  /// Takes JSON and gives JSON.
  void on_call(const std::string& route, const std::function<Json(const Json&)>& answer);

  /// Serves until the context stops, and calls `tick` a few times a second.
  void serve(const Context& context, const std::function<void()>& tick);

 private:
  /// A status and its reason, for a request that is not let in.
  [[nodiscard]] std::optional<std::pair<int, std::string>> objection_to(const Request& request) const;

  httplib::Server http_;
  std::string prefix_;
  int port_ = 0;
};

Json json_in(const Server::Request& request);
void send(Server::Response& response, ByteView body, const std::string& media_type);
/// Streams it as a download.
void send_file(Server::Response& response, const Path& path);

/// Starts the user's browser on the studio. Other users can read a command line, and the address holds the
/// token. So the browser gets the name of a private file that leads there, and that lasts as long as this.
class BrowserLaunch {
 public:
  BrowserLaunch(const Context& context, const std::string& address);

 private:
  ScratchFolder folder_;
};

}  // namespace whorl
