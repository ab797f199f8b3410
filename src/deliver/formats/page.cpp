#include "deliver/writer.hpp"

#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include <fcntl.h>
#include <unistd.h>

#include <bit>
#include <cstring>
#include <regex>

#include "base/bytes.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "base/users_files.hpp"
#include "codec/jpeg_encoder.hpp"
#include "codec/webp/webp_encoder.hpp"
#include "codec/zip.hpp"
#include "deliver/read_record.hpp"
#include "image/memory_source.hpp"
#include "job/pane_table.hpp"
#include "store/verify.hpp"

namespace whorl {
namespace {

namespace fs = std::filesystem;

constexpr PaneGrid deep_zoom_grid{{512, 512}, 1};
/// In the work folder.
constexpr const char* waiting_panes = "panes";
constexpr const char* waiting_table = "table";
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

/// The thread that has made a pane writes its file.
class PageLevels final : public PaneSink {
 public:
  PageLevels(const PendingImage& pending, std::function<PaneEncoder(const ImageRequest&)> encoder,
             std::string_view extension, Path output)
      : PaneSink(pending.request, &pending.converter, deep_zoom_grid, 1),
        encoder_(std::move(encoder)),
        extension_(extension),
        root_(pending.work.path() / waiting_panes),
        output_(std::move(output)),
        is_durable_(pending.is_durable) {}

  [[nodiscard]] PaneEncoder encoder() const override { return encoder_(request); }
  void begin_level(int level, PixelSize /*size*/) override {
    const auto longer = static_cast<std::uint64_t>(std::max(request.crop.width, request.crop.height));
    folder_ = root_ / std::to_string(std::bit_width(longer - 1) - level);
    if (request.ranks->leads()) make_folder(root_, output_);
    if (request.ranks->leads()) make_folder(folder_, output_);
  }
  [[nodiscard]] Path path_of(std::int64_t column, std::int64_t row) const override {
    return folder_ / fmt::format("{}_{}.{}", column, row, extension_);
  }
  void finish() override {
    // One call is far quicker than one for each pane.
    if (is_durable_ && ::syncfs(File(root_, O_RDONLY).descriptor()) != 0)
      throw file_error("write", output_, errno);
  }

 private:
  std::function<PaneEncoder(const ImageRequest&)> encoder_;
  std::string_view extension_;
  Path root_;
  Path output_;
  Path folder_;
  bool is_durable_;
};

/// The page NAME.html and its panes in NAME_files. NAME.dzi describes those to other viewers, and NAME.zip
/// holds all three.
class PageWriter final : public Writer {
 public:
  explicit PageWriter(const Order& order)
      : Writer(order, {.has_alpha = pane_format_of(order) != PaneFormat::jpeg,
                       .has_profile = false,
                       .has_levels = true}),
        pane_format_(pane_format_of(order)),
        is_packed_(extension_of(order.output.path) == ".zip"),
        is_described_(extension_of(order.output.path) != ".html"),
        title_(order.values.find(title_option).value_or("")),
        caption_(order.values.find(caption_option).value_or("")) {
    const auto text = order.values.find(open_at_option);
    if (!text) return;
    for (const std::string& part : split(*text, ',')) opening_.push_back(parse_number(part).value_or(-1));
    if (opening_.size() != 3 || std::ranges::min(opening_) < 0 || opening_[2] == 0)
      fail(Fault::usage, "--open-at is '{}'; use X,Y,ZOOM, such as 5000,3000,0.25", *text);
  }

  void check_targets(const std::vector<Path>& inputs) const override {
    Writer::check_targets(inputs);
    if (!is_packed_) check_companions();
  }

  [[nodiscard]] Costs costs(bool has_depths) const override {
    Costs costs{Writer::costs(has_depths).name, deep_zoom_grid.pane, size_under(encoders(), request()),
                pane_format_ != PaneFormat::png};
    std::int64_t& files = is_packed_ ? costs.waiting_files : costs.files;
    files = is_described_ ? 2 : 1;
    for (const PixelSize size : level_sizes(delivery.shape.size, 1))
      files += Pieces(whole(size), costs.piece).count();
    costs.files_per_pane = 1;
    return costs;
  }

  [[nodiscard]] std::unique_ptr<PaneSink> open_levels(const PendingImage& pending) const override {
    return std::make_unique<PageLevels>(pending, encoders(), extension(), panes_folder(delivery.output));
  }

  [[nodiscard]] PaneEncoder sharing_encoder(const SharedPanes& /*panes*/,
                                            const ImageRequest& request) const override {
    return is_described_ ? nullptr : encoder(request);
  }

  void write_shared(DistinctPanes& distinct, WorkFolder& work) const override {
    const Path folder = work.path() / waiting_panes / "0";
    for (const Path& each : {folder.parent_path(), folder}) make_folder(each, delivery.output.path);
    std::vector<std::string> files;
    for (int level = 0; level < distinct.levels(); ++level) {
      const auto keep = [&](int number, const Bytes& encoded) {
        write_plain_file(folder / fmt::format("{}.{}", number, extension()), encoded, delivery.output.path);
      };
      const auto twin = distinct.panes().levels[level].twin;
      files.push_back(twin ? files[*twin] : fmt::format("[{}]", fmt::join(distinct.make(level, keep), ",")));
    }
    const std::string table = fmt::format(R"({{"table": {}, "files": [{}]}})",
                                          format_pane_table(distinct.panes()), join(files, ","));
    write_plain_file(work.path() / waiting_table, bytes_of(table), delivery.output.path);
  }

  void publish(const Context& context, WorkFolder& work) const override {
    const Output& output = delivery.output;
    const Path table = work.path() / waiting_table;
    const Path site = work.path() / "site";
    const Path page = site / viewer_path(output).filename();
    const Path description = Path(page).replace_extension(".dzi");
    make_folder(site, output.path);
    write_file_durably(
        page,
        bytes_of(viewer_page(fs::exists(table) ? std::string(text_of(read_file(table, fs::file_size(table))))
                                               : "null")));
    if (is_described_) write_file_durably(description, bytes_of(describe()));
    if (is_packed_) {
      remove_at_once(site / panes_folder(output).filename());
      move_into_place(work.path() / waiting_panes, site / panes_folder(output).filename(), IfExists::replace);
      write_zip(context, site, work.path() / "site.zip");
      File(work.path() / "site.zip", O_RDONLY, output.path).sync();
      return move_into_place(work.path() / "site.zip", output.path, output.if_exists);
    }
    check_companions();
    write_plain_file(work.path() / publishing_mark, {}, output.path);
    // The description vouches for the panes, so it goes first and comes last.
    if (output.if_exists == IfExists::replace) fs::remove(output.path);
    remove_at_once(panes_folder(output));
    move_into_place(work.path() / waiting_panes, panes_folder(output), output.if_exists);
    move_into_place(page, viewer_path(output), output.if_exists);
    if (is_described_) move_into_place(description, output.path, output.if_exists);
  }

 private:
  static PaneFormat pane_format_of(const Order& order) {
    return order.values.find(dzi_format_option)
        .value_or(order.image.has_alpha() ? PaneFormat::png : PaneFormat::jpeg);
  }
  [[nodiscard]] std::string_view extension() const {
    return pane_format_ == PaneFormat::png ? "png" : pane_format_ == PaneFormat::webp ? "webp" : "jpg";
  }

  [[nodiscard]] std::function<PaneEncoder(const ImageRequest&)> encoders() const {
    return [this](const ImageRequest& request) { return encoder(request); };
  }
  [[nodiscard]] PaneEncoder encoder(const ImageRequest& request) const {
    if (pane_format_ == PaneFormat::png) {
      return [&](PixelView pixels, PixelSize size, Bytes& file) {
        file = encoded({}, write_png, MemorySource(pixels, delivery.shape, size),
                       {whole(size), request.compression});
      };
    }
    if (pane_format_ == PaneFormat::webp) {
      return [webp = WebpEncoder(delivery.shape.channels, request.quality)](
                 PixelView pixels, PixelSize size, Bytes& file) mutable { webp.encode(pixels, size, file); };
    }
    return [jpeg = std::make_shared<JpegEncoder>(delivery.shape, request)](PixelView pixels, PixelSize size,
                                                                           Bytes& file) {
      jpeg->encode(pixels, size, JpegEncoder::Use::pane, file);
    };
  }

  /// Refuses those that must not be replaced.
  void check_companions() const {
    const Output& output = delivery.output;
    require_free_name(viewer_path(output), output.if_exists);
    const Path folder = panes_folder(output);
    if (!fs::exists(folder)) return;
    if (!holds_only_own_panes(output))
      fail(Fault::usage,
           "'{}' holds more than Deep Zoom tiles of a page beside it, so Whorl will not replace it; remove "
           "it, "
           "or choose another name",
           folder.string());
    if (output.if_exists == IfExists::refuse)
      fail(Fault::usage, "'{}' already exists; add --overwrite to replace it, or choose another name",
           folder.string());
  }

  [[nodiscard]] std::string describe() const {
    return fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<Image xmlns="http://schemas.microsoft.com/deepzoom/2008" Format="{}" Overlap="{}" TileSize="{}">
  <Size Width="{}" Height="{}"/>
</Image>
<?whorl {} ?>
)",
                       extension(), deep_zoom_grid.overlap, deep_zoom_grid.pane.width,
                       delivery.shape.size.width, delivery.shape.size.height, delivery.record);
  }

  /// Browsers let a page from a disk load pictures, but no scripts or data, so all else is inside it.
  [[nodiscard]] std::string viewer_page(const std::string& shared) const {
    const nlohmann::ordered_json described = {
        {"folder", percent_encoded(panes_folder(delivery.output).filename().string())},
        {"extension", extension()},
        {"width", delivery.shape.size.width},
        {"height", delivery.shape.size.height},
        {"side", deep_zoom_grid.pane.width},
        {"overlap", deep_zoom_grid.overlap},
        {"title", title_},
        {"caption", caption_},
        {"opening", opening_},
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

  PaneFormat pane_format_;
  bool is_packed_;
  bool is_described_;
  std::string title_;
  std::string caption_;
  /// Nothing, or x, y and the zoom.
  std::vector<double> opening_;
};

}  // namespace

FileFormat page_files() {
  const auto options = [](const OptionValues& /*values*/) {
    return pixel_options() +
           Options{quality_option, dzi_format_option, title_option, caption_option, open_at_option};
  };
  return {{".html", ".dzi", ".zip"}, options, make_writer<PageWriter>};
}

}  // namespace whorl
