#include "deliver/writer.hpp"

#include <unistd.h>
#include <nlohmann/json.hpp>

#include <cmath>
#include <regex>

#include "base/base64.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "base/users_files.hpp"
#include "deliver/formats/zarr_array.hpp"
#include "job/canvas.hpp"
#include "job/record.hpp"

namespace whorl {
namespace {

constexpr const char* zarr_description = "zarr.json";

std::string describe_group(const nlohmann::ordered_json& attributes) {
  return nlohmann::ordered_json{{"zarr_format", 3}, {"node_type", "group"}, {"attributes", attributes}}
      .dump();
}

nlohmann::ordered_json describe_channels(const ImageShape& shape) {
  using Channels = std::vector<std::pair<const char*, const char*>>;
  const Channels names =
      shape.is_cmyk
          ? Channels{{"cyan", "00FFFF"}, {"magenta", "FF00FF"}, {"yellow", "FFFF00"}, {"black", "FFFFFF"}}
          : Channels{{"red", "FF0000"}, {"green", "00FF00"}, {"blue", "0000FF"}, {"alpha", "FFFFFF"}};
  const int full = (1 << shape.bits) - 1;
  nlohmann::ordered_json channels;
  for (int channel = 0; channel < shape.channels; ++channel)
    channels.push_back({{"label", names[channel].first},
                        {"color", names[channel].second},
                        {"active", channel < 3},
                        {"window", {{"min", 0}, {"max", full}, {"start", 0}, {"end", full}}}});
  return channels;
}

/// Each level is a group of its own, as xarray wants an axis to have one length in a group.
std::string describe_image(const Delivery& delivery, std::size_t levels) {
  using Json = nlohmann::ordered_json;
  Json datasets;
  for (std::size_t level = 0; level < levels; ++level) {
    const double pixel = 25.4 / delivery.dpi;
    const double side = std::ldexp(pixel, static_cast<int>(level));
    // Coordinates are those of the pixels' middles.
    const double shift = (side - pixel) / 2;
    datasets.push_back({{"path", fmt::format("{}/image", level)},
                        {"coordinateTransformations",
                         {{{"type", "scale"}, {"scale", {1.0, side, side}}},
                          {{"type", "translation"}, {"translation", {0.0, shift, shift}}}}}});
  }
  const auto space = [](const char* name) {
    return Json{{"name", name}, {"type", "space"}, {"unit", "millimeter"}};
  };
  const Json multiscale = {
      {"name", "image"},
      {"type", "mean"},
      {"metadata", {{"description", "each pixel is the mean of 2 x 2 of the level before"}}},
      {"axes", {{{"name", "c"}, {"type", "channel"}}, space("y"), space("x")}},
      {"datasets", datasets}};
  Json attributes = {
      {"ome",
       {{"version", "0.5"},
        {"multiscales", Json::array({multiscale})},
        {"omero", {{"channels", describe_channels(delivery.shape)}, {"rdefs", {{"model", "color"}}}}}}},
      {"whorl", Json::parse(delivery.record)}};
  if (!delivery.colours.to.empty()) attributes["icc_profile"] = base64_of(delivery.colours.to);
  return describe_group(attributes);
}

/// An array for each level.
class ZarrLevels final : public PaneSink {
 public:
  ZarrLevels(const PendingImage& pending, const ImageShape& shape, Path output)
      : PaneSink(pending.request, shape.is_depths() ? nullptr : &pending.converter, {},
                 shape.is_depths() ? max_image_side : block_side),
        root_(pending.work.path() / "zarr"),
        output_(std::move(output)),
        shape_(shape),
        is_durable_(pending.is_durable) {}

  [[nodiscard]] PaneEncoder encoder() const override {
    return zarr_chunk_encoder(grid.pane, shape_.pixel_bytes(), request.compression);
  }
  void begin_level(int level, PixelSize size) override {
    const Path folder = root_ / std::to_string(level) / (shape_.is_depths() ? "depth" : "image");
    shape_.size = size;
    grid.pane = zarr_chunk_for(size);
    array_ = std::make_unique<ZarrArray>(*request.ranks, folder, shape_, request.compression, is_durable_,
                                         output_);
    if (!request.ranks->leads()) return;
    for (const Path& each : {root_, folder.parent_path(), folder}) make_folder(each, output_);
    write_file_durably(folder.parent_path() / zarr_description,
                       bytes_of(describe_group(nlohmann::ordered_json::object())));
    write_file_durably(folder / zarr_description, bytes_of(array_->description()));
  }
  void take(std::int64_t column, std::int64_t row, const Parcel& encoded) override {
    array_->add(column, row, encoded);
  }

 private:
  Path root_;
  Path output_;
  ImageShape shape_;
  bool is_durable_;
  std::unique_ptr<ZarrArray> array_;
};

/// OME-Zarr 0.5.
class ZarrWriter final : public Writer {
 public:
  explicit ZarrWriter(const Order& order)
      : Writer(order, {.has_16_bits = true,
                       .has_alpha = true,
                       .has_inks = true,
                       .has_depths = true,
                       .has_levels = true}) {}

  /// Refuses a name that holds anything but an array of Whorl's which may be replaced.
  void check_targets(const std::vector<Path>& inputs) const override {
    const Output& output = delivery.output;
    require_no_input_among({output.path}, inputs);
    if (::access(folder_of(output.path).c_str(), W_OK | X_OK) != 0)
      throw file_error("write", output.path, errno);
    if (!std::filesystem::exists(output.path)) return;
    const Path description = output.path / zarr_description;
    if (!std::filesystem::is_regular_file(description) ||
        text_of(read_file(description, 1 << 24)).find(record_start) == std::string_view::npos)
      fail(Fault::usage,
           "'{}' exists and is not an array of Whorl's, so Whorl will not replace it; choose another name",
           output.path.string());
    require_free_name(description, output.if_exists);
  }

  [[nodiscard]] Costs costs(bool has_depths) const override {
    const PixelSize chunk = zarr_chunk_for(delivery.shape.size);
    Costs costs{Writer::costs(has_depths).name, chunk, size_as_chunk(chunk, delivery.output.compression)};
    costs.files += has_depths ? zarr_file_count(delivery.shape.size) : 0;
    for (const PixelSize size : level_sizes(delivery.shape.size, block_side))
      costs.files += 1 + zarr_file_count(size);
    return costs;
  }

  [[nodiscard]] std::unique_ptr<PaneSink> open_levels(const PendingImage& pending) const override {
    if (delivery.keeps(pending.original.has_depths)) {
      ZarrLevels depths(pending, pending.original.depths()->shape(), delivery.output.path);
      write_levels(*pending.original.depths(), {&depths}, pending.work, delivery.output.path,
                   pending.progress);
    }
    return std::make_unique<ZarrLevels>(pending, delivery.shape, delivery.output.path);
  }

  void publish(const Context& context, WorkFolder& work) const override {
    const Path root = work.path() / "zarr";
    write_file_durably(
        root / zarr_description,
        bytes_of(describe_image(delivery, level_sizes(delivery.shape.size, block_side).size())));
    check_targets({});
    const std::regex own(R"((\d+/((image|depth)/(c(\.\d+)+)?)?)?(zarr\.json)?)");
    keep_foreign_files(context, delivery.output.path, root,
                       [&](const std::string& name) { return std::regex_match(name, own); });
    replace_folder(delivery.output.path, root);
  }
};

}  // namespace

FileFormat zarr_files() {
  return {{".zarr"}, [](const OptionValues& /*values*/) { return pixel_options(); }, make_writer<ZarrWriter>};
}

}  // namespace whorl
