#pragma once

#include "studio/exporter.hpp"
#include "studio/open_scene.hpp"
#include "studio/server.hpp"
#include "studio/views.hpp"

// These are between the program and the page inside it, and are no interface for others.

namespace whorl {

/// The page's own files.
void route_page(Server& server);
void route_views(const Context& context, Server& server, const Subject& subject);
void route_uploads(Server& server, Uploads& uploads);
void route_shelf(Server& server, Shelf& shelf);
void route_exports(Server& server, Exporter& exporter);

}  // namespace whorl
