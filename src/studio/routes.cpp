#include "studio/routes.hpp"

#include <condition_variable>
#include "base/bytes.hpp"
#include "base/context.hpp"
#include "codec/image_writers.hpp"
#include "codec/read/decode_picture.hpp"
#include "codec/read/picture_formats.hpp"
#include "codec/read/recolour_drawing.hpp"
#include "codec/read/svg_text.hpp"
#include "run/contact.hpp"

namespace whorl {
namespace {

using Request = Server::Request;
using Response = Server::Response;

/// The number of each page's latest request for a view. Earlier ones are stale.
class Turns {
 public:
  bool is_stale(const std::string& page, double turn) {
    const std::lock_guard lock(mutex_);
    if (latest_.size() > 100) latest_.clear();
    double& latest = latest_[page];
    latest = std::max(latest, turn);
    return turn < latest;
  }

 private:
  std::mutex mutex_;
  std::map<std::string, double> latest_;
};

/// A picture that is decoded or drawn may take gigabytes, and a page that gives up on a request sends the
/// next at once. So only two of these exist at a time, and others wait.
class HeavyWork {
 public:
  HeavyWork() {
    std::unique_lock lock(mutex_);
    freed_.wait(lock, [] { return running_ < 2; });
    ++running_;
  }
  HeavyWork(const HeavyWork&) = delete;
  HeavyWork& operator=(const HeavyWork&) = delete;
  ~HeavyWork() {
    const std::lock_guard lock(mutex_);
    --running_;
    freed_.notify_one();
  }

 private:
  static inline std::mutex mutex_;
  static inline std::condition_variable freed_;
  static inline int running_ = 0;
};

void route_rack(Server& server, Shelf& shelf, Rack rack, const std::string& name,
                const std::string& thumbnails) {
  server.on_call(name, [&shelf, rack](const Json& /*request*/) { return shelf.list(rack); });
  server.on_call(name + "/add", [&shelf, rack](const Json& request) {
    shelf.add(rack, request);
    return shelf.list(rack);
  });
  server.on_call(name + "/delete", [&shelf, rack](const Json& request) {
    shelf.remove(rack, request.at("id"));
    return shelf.list(rack);
  });
  server.on_call(name + "/open",
                 [&shelf, rack](const Json& request) { return shelf.open(rack, request.at("id")); });
  server.on_get(thumbnails + "/([0-9a-f]{16})", [&shelf, rack](const Request& request, Response& response) {
    send(response, shelf.thumbnail(rack, request.matches[1]), "image/jpeg");
  });
}

}  // namespace

void route_page(Server& server) {
  const auto send_embedded = [](Response& response, const std::string& name) {
    static const std::map<std::string, std::string> types = {{".html", "text/html; charset=utf-8"},
                                                             {".js", "text/javascript"},
                                                             {".css", "text/css"},
                                                             {".svg", "image/svg+xml"},
                                                             {".png", "image/png"}};
    send(response, embedded_file(name), types.at(extension_of(name)));
  };
  server.on_get("", [=](const Request& /*request*/, Response& response) {
    send_embedded(response, "web/studio/index.html");
  });
  server.on_get(
      R"(((web|web/studio|assets|src/patterns/[a-z_]{1,40})/[a-z0-9_-]{1,40}\.(js|css|svg|png)))",
      [=](const Request& request, Response& response) { send_embedded(response, request.matches[1]); });
}

void route_views(const Context& context, Server& server, const Subject& subject) {
  server.on_call("frame", [&](const Json& request) {
    const HeavyWork turn;
    return subject.frame(request);
  });
  server.on_post("view", [&subject, context, turns = std::make_shared<Turns>()](const Request& request,
                                                                                Response& response) {
    const Json asked = json_in(request);
    const Context view_context = context.silent().also_stopped_by(
        [&, page = asked.value("page", ""), turn = asked.value("turn", 0.0)] {
          return turns->is_stale(page, turn);
        });
    // This tells earlier views to stop, and so comes before the wait too.
    view_context.throw_if_stopped();
    const HeavyWork turn;
    view_context.throw_if_stopped();
    const View view = subject.view(view_context, asked);
    response.set_header("Whorl-Place", Json(view.place).dump());
    send(response, view.file, view.media_type);
  });
}

void route_uploads(Server& server, Uploads& uploads) {
  server.on_post("(upload|sketch)", [&](const Request& request, Response& response) {
    const std::string id =
        uploads.add({request.body.begin(), request.body.end()}, request.matches[1] == "sketch");
    response.set_content(id, "text/plain; charset=utf-8");
  });
  // Browsers read no TIFF, and each has its own way with profiles.
  server.on_get("picture/([0-9a-f]{16})", [&](const Request& request, Response& response) {
    const HeavyWork turn;
    const std::string id = request.matches[1];
    send(response, encode_png(decode_picture({}, *uploads.find(id), id).picture, Compression::fast),
         "image/png");
  });
  // The editor takes its own SVGs back as they are, for their points. It draws on others as Whorl reads them.
  server.on_get("drawing/([0-9a-f]{16})", [&](const Request& request, Response& response) {
    const HeavyWork turn;
    const Upload upload = uploads.find(request.matches[1]);
    const Bytes text = text_of(*upload).starts_with("<svg data-whorl") ? *upload
                       : is_svg(*upload) || is_pdf(*upload)
                           ? checked_svg(as_svg(*upload, request.matches[1]), request.matches[1]).xml
                           : Bytes();
    send(response, text, "text/plain; charset=utf-8");
  });
  server.on_call("colours", [&](const Json& request) {
    const HeavyWork turn;
    Json all = Json::array();
    for (const MainColour& main :
         main_colours(decode_picture({}, *uploads.find(request.at("id")), request.at("id")).picture))
      all.push_back(format_background(main.colour));
    return all;
  });
  server.on_call("variations", [&](const Json& request) {
    const Settings settings = read_scene(request, uploads).settings;
    Json all = Json::array();
    for (const Variation& each : variations_of(settings))
      all.push_back({{"label", each.label}, {"changes", each.changes}});
    return all;
  });
  server.on_call("probe", [&](const Json& request) { return Json::parse(probe_scene(request, uploads)); });
}

void route_shelf(Server& server, Shelf& shelf) {
  route_rack(server, shelf, Rack::bookmarks, "bookmarks", "thumbnail");
  route_rack(server, shelf, Rack::recent, "recent", "recent/thumbnail");
}

void route_exports(Server& server, Exporter& exporter) {
  server.on_call("export/describe", [&](const Json& request) {
    const HeavyWork turn;
    return exporter.describe(request);
  });
  server.on_call("export/job", [&](const Json& request) { return exporter.save_as_job(request); });
  server.on_call("export/start", [&](const Json& request) {
    exporter.start(request);
    return Json();
  });
  server.on_call("export/progress", [&](const Json& /*request*/) { return exporter.progress(); });
  server.on_call("export/cancel", [&](const Json& /*request*/) {
    exporter.cancel();
    return Json();
  });
  server.on_get("export/file(?:/0)?", [&](const Request& /*request*/, Response& response) {
    send_file(response, exporter.file());
  });
}

}  // namespace whorl
