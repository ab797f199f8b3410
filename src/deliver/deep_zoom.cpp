#include "deliver/format_writers.hpp"

#include <webp/encode.h>

#include <nlohmann/json.hpp>

#include <fcntl.h>
#include <unistd.h>

#include <bit>
#include <cstring>
#include <regex>

#include "base/bytes.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "base/text_sink.hpp"
#include "base/users_files.hpp"
#include "codec/jpeg_encoder.hpp"
#include "deliver/deliver.hpp"
#include "image/memory_source.hpp"
#include "store/verify.hpp"

namespace whorl {
namespace {

namespace fs = std::filesystem;

constexpr const char* publishing_mark = "publishing";

Path panes_folder(const Output& output) {
  return Path(output.path).replace_extension() += "_files";
}

Path viewer_path(const Output& output) {
  return Path(output.path).replace_extension(".html");
}

/// Whether it is the panes of a page that Whorl wrote, with nothing else among them.
bool holds_only_own_panes(const Output& output) {
  const Path folder = panes_folder(output);
  if (!fs::is_directory(folder)) return false;
  // A run that was killed while it published leaves them without a description.
  std::int64_t side = fs::exists(WorkFolder::path_for(output.path) / publishing_mark) ? max_image_side : 0;
  for (const Path& description : {viewer_path(output), output.path}) {
    problem_in([&] {
      const auto record = nlohmann::json::parse(read_record(description));
      side = std::max({record.value("width", std::int64_t{1}), record.value("height", std::int64_t{1})});
    });
  }
  const std::regex pane(R"((\d\d?)/(\d+(_\d+)?\.(jpg|png|webp))?)");
  return foreign_files_in(folder,
                          [&](const std::string& name) {
                            std::smatch parts;
                            return side > 0 && std::regex_match(name, parts, pane) &&
                                   std::stoi(parts[1]) <=
                                       static_cast<int>(std::bit_width(static_cast<std::uint64_t>(side - 1)));
                          })
      .empty();
}

void write_panes(const PendingImage& pending, const Delivery& delivery, WorkFolder& work,
                 std::string_view extension, Progress& progress) {
  const PixelSize size = delivery.shape.size;
  const Path name = panes_folder(delivery.output);
  auto level =
      static_cast<int>(std::bit_width(static_cast<std::uint64_t>(std::max(size.width, size.height) - 1)));
  Path files;
  const auto pane_path = [&](std::int64_t column, std::int64_t row) {
    return files / fmt::format("{}_{}.{}", column, row, extension);
  };
  const PyramidFormat format{.grid = deep_zoom_grid,
                             .make_encoder = [&] { return web_pane_encoder(pending.request, delivery); },
                             .begin_level =
                                 [&](const ImageRequest& request) {
                                   files = work.path() / waiting_panes / std::to_string(level--);
                                   if (!request.ranks->leads()) return;
                                   make_folder(files.parent_path(), name);
                                   make_folder(files, name);
                                 },
                             .keep_pane =
                                 [&](std::int64_t column, std::int64_t row, ByteView bytes) {
                                   File file(pane_path(column, row), O_WRONLY | O_CREAT | O_TRUNC, name);
                                   file.write(bytes);
                                   file.close();
                                 },
                             .kept_pane =
                                 [&](std::int64_t column, std::int64_t row) {
                                   const Path path = pane_path(column, row);
                                   return fs::exists(path) ? read_file(path, std::size_t{1} << 24) : Bytes();
                                 }};
  write_pyramid(pending, format, work, name, progress);
}

/// Browsers let a page from a disk load pictures, but no scripts or data, so all else is inside it.
std::string viewer_page(const Delivery& delivery, const std::string& shared) {
  const nlohmann::ordered_json described = {
      {"folder", percent_encoded(panes_folder(delivery.output).filename().string())},
      {"extension", pane_extension(delivery)},
      {"width", delivery.shape.size.width},
      {"height", delivery.shape.size.height},
      {"side", deep_zoom_grid.side},
      {"overlap", deep_zoom_grid.overlap},
      {"title", delivery.page.title},
      {"caption", delivery.page.caption},
      {"opening", delivery.page.opening},
      {"shared", nlohmann::ordered_json::parse(shared)}};
  // No text can then end the element that holds it.
  const std::string image = replaced(
      described.dump(-1, ' ', true, nlohmann::ordered_json::error_handler_t::replace), "<", "\\u003c");
  const auto text = [](std::string_view name) { return text_of(embedded_file(name)); };
  // Both are modules, joined into one by dropping the line that imports the first.
  std::string viewer(text("web/viewer/viewer.js"));
  viewer.erase(0, viewer.find('\n', viewer.find("import ")));
  const std::string script = std::string(text("web/gestures.js")) + viewer;
  const std::string page = replaced(text("web/viewer/viewer.html"), "@SCRIPT@", script);
  const std::size_t place = page.find("@IMAGE@");
  return replaced(page.substr(0, place), "@RECORD@", delivery.record) + image +
         page.substr(place + std::strlen("@IMAGE@"));
}

}  // namespace

std::string_view pane_extension(const Delivery& delivery) {
  return delivery.pane_format == Format::png ? "png" : delivery.pane_format == Format::webp ? "webp" : "jpg";
}

PaneEncoder web_pane_encoder(const ImageRequest& request, const Delivery& delivery) {
  if (delivery.pane_format == Format::png) {
    return [&](PixelView pixels, PixelSize size, Bytes& file) {
      file = encoded({}, write_png, MemorySource(pixels, delivery.shape, size),
                     {whole(size), request.compression});
    };
  }
  if (delivery.pane_format == Format::webp) {
    return [&](PixelView pixels, PixelSize size, Bytes& file) {
      std::uint8_t* bytes = nullptr;
      const std::size_t count = (delivery.shape.has_alpha() ? WebPEncodeRGBA : WebPEncodeRGB)(
          pixels.data, static_cast<int>(size.width), static_cast<int>(size.height),
          static_cast<int>(pixels.stride), static_cast<float>(request.quality), &bytes);
      const std::unique_ptr<std::uint8_t, decltype(&WebPFree)> owner(bytes, WebPFree);
      if (count == 0) throw std::bad_alloc();
      file.assign(bytes, bytes + count);
    };
  }
  return [jpeg = std::make_shared<JpegEncoder>(delivery.shape, request)](PixelView pixels, PixelSize size,
                                                                         Bytes& file) {
    jpeg->encode(pixels, size, JpegEncoder::Use::pane, file);
  };
}

void check_deep_zoom_targets(const Output& output) {
  require_free_name(viewer_path(output), output.if_exists);
  const Path folder = panes_folder(output);
  if (!fs::exists(folder)) return;
  if (!holds_only_own_panes(output))
    fail(Fault::usage,
         "'{}' holds more than Deep Zoom tiles of a page beside it, so Whorl will not replace it; remove it, "
         "or choose another name",
         folder.string());
  if (output.if_exists == IfExists::refuse)
    fail(Fault::usage, "'{}' already exists; add --overwrite to replace it, or choose another name",
         folder.string());
}

void write_deep_zoom(const PendingImage& pending, const Delivery& delivery, Progress& progress) {
  const Output& output = delivery.output;

  Ranks& ranks = *pending.request.ranks;
  WorkFolder work(ranks, output.path, pending.identity);
  if (work.is_continued()) progress.context().note(fmt::format("continuing '{}'", output.path.string()));
  write_panes(pending, delivery, work, pane_extension(delivery), progress);
  // One call is far quicker than one for each pane.
  if (delivery.is_durable && ::syncfs(File(work.path(), O_RDONLY).descriptor()) != 0)
    throw file_error("write", output.path, errno);
  ranks.all_gather("");
  if (ranks.leads()) publish_page(progress.context(), delivery, work, "null");
}

void publish_page(const Context& context, const Delivery& delivery, WorkFolder& work,
                  const std::string& shared) {
  const Output& output = delivery.output;
  std::deque<Draft> drafts;
  write_draft(context, drafts.emplace_back(viewer_path(output)),
              [&](TextSink& out) { out.print("{}", viewer_page(delivery, shared)); });
  if (!delivery.is_page)
    write_draft(context, drafts.emplace_back(output.path), [&](TextSink& out) {
      out.print(R"(<?xml version="1.0" encoding="UTF-8"?>
<Image xmlns="http://schemas.microsoft.com/deepzoom/2008" Format="{}" Overlap="{}" TileSize="{}">
  <Size Width="{}" Height="{}"/>
</Image>
<?whorl {} ?>
)",
                pane_extension(delivery), deep_zoom_grid.overlap, deep_zoom_grid.side,
                delivery.shape.size.width, delivery.shape.size.height, delivery.record);
    });
  check_deep_zoom_targets(output);
  for (const Draft& draft : drafts) {
    if (delivery.is_durable) File(draft.path(), O_RDONLY, draft.target()).sync();
  }
  File(work.path() / publishing_mark, O_WRONLY | O_CREAT, output.path).close();
  // The description vouches for the panes, so it goes first and comes last.
  if (output.if_exists == IfExists::replace) fs::remove(output.path);
  remove_at_once(panes_folder(output));
  move_into_place(work.path() / waiting_panes, panes_folder(output), output.if_exists);
  for (Draft& draft : drafts) draft.publish(output.if_exists);
  work.remove();
}

}  // namespace whorl
