#include "deliver/format_writers.hpp"

#include <unistd.h>
#include <nlohmann/json.hpp>

#include <cmath>
#include <regex>

#include "base/base64.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "base/users_files.hpp"
#include "deliver/zarr_array.hpp"
#include "image/half_copy.hpp"
#include "image/light.hpp"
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

void write_array(const ZarrArray& array, const Path& folder, const PixelSource& source, const Region& crop,
                 const PendingImage& pending, Progress& progress) {
  Ranks& ranks = *pending.request.ranks;
  if (ranks.leads()) {
    for (const Path& each : {folder.parent_path().parent_path(), folder.parent_path(), folder})
      make_folder(each, each);
    write_file_durably(folder.parent_path() / zarr_description,
                       bytes_of(describe_group(nlohmann::ordered_json::object())));
    write_file_durably(folder / zarr_description, bytes_of(array.description()));
  }
  ranks.all_gather("");
  const Pieces shards = array.shards();
  const Context context =
      affordable(progress.context(), shards.count(), 8192 * zarr_chunk_side * source.shape().pixel_bytes());
  run_pipeline(
      context, ranks, shards.count(),
      [&](int /*thread*/, std::int64_t shard, Packet& /*packet*/) {
        if (!array.has(shards[shard])) array.write(context, source, crop, shards[shard]);
      },
      [&](std::int64_t shard, const Packet& /*packet*/) {
        progress.advance(source.shape().is_depths() ? 0 : static_cast<double>(shards[shard].area()));
      });
}

}  // namespace

void check_zarr_target(const Output& output) {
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

void write_zarr(const PendingImage& pending, const PixelSource* depth, const Delivery& delivery,
                Progress& progress) {
  const Output& output = delivery.output;
  Ranks& ranks = *pending.request.ranks;
  WorkFolder work(ranks, output.path, pending.identity);
  if (work.is_continued()) progress.context().note(fmt::format("continuing '{}'", output.path.string()));
  const Path root = work.path() / "zarr";
  const auto written = [&](const Path& folder, const PixelSource& source, const Region& crop) {
    auto array = std::make_unique<ZarrArray>(root / folder, source.shape(), crop.size(), output.compression,
                                             output.path);
    write_array(*array, root / folder, source, crop, pending, progress);
    return array;
  };
  if (depth != nullptr) written("0/depth", *depth, pending.request.crop);
  std::unique_ptr<ZarrArray> last =
      written("0/image", *pending.converter.applied_to(pending.source), pending.request.crop);
  const std::vector<PixelSize> levels = zarr_levels(delivery.shape.size);
  const ColourRoute colours{.from = delivery.colours.to,
                            .to = delivery.colours.to,
                            .light = delivery.is_linear ? light_curve_of(delivery.colours.to) : nullptr};
  for (std::size_t level = 1; level < levels.size(); ++level) {
    const auto light = colours.light ? decoded_to_light(*last, *colours.light) : nullptr;
    const auto half = halved(light ? *light : *last);
    const ColourConverter converter(half->shape(), delivery.shape, colours, progress.context());
    last = written(fmt::format("{}/image", level), *converter.applied_to(*half), whole(levels[level]));
  }
  if (!ranks.leads()) return;
  write_file_durably(root / zarr_description, bytes_of(describe_image(delivery, levels.size())));
  check_zarr_target(output);
  const std::regex own(R"((\d+/((image|depth)/(c(\.\d+)+)?)?)?(zarr\.json)?)");
  keep_foreign_files(progress.context(), output.path, root,
                     [&](const std::string& name) { return std::regex_match(name, own); });
  replace_folder(output.path, root);
  work.remove();
}

}  // namespace whorl
