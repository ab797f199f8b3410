#include "store/manifest.hpp"

#include <nlohmann/json.hpp>

#include "base/bytes.hpp"
#include "base/error.hpp"
#include "job/output.hpp"

namespace whorl {
namespace {

using Json = nlohmann::ordered_json;

Json described(const Manifest& manifest) {
  // The fingerprint is that of the keys in this order, which is sorted.
  std::map<std::string, Json> json = {{"format", manifest.format()},
                                      {"version", manifest.version},
                                      {"width", manifest.shape.size.width},
                                      {"height", manifest.shape.size.height},
                                      {"channels", manifest.shape.channels},
                                      {"chunk_width", manifest.shape.chunk.width},
                                      {"chunk_height", manifest.shape.chunk.height},
                                      {"shard_width", manifest.shard.width},
                                      {"shard_height", manifest.shard.height},
                                      {"compression", name_of(manifest.compression)},
                                      {"job", manifest.job},
                                      {"files", manifest.files}};
  if (manifest.has_depth) json["depth"] = true;
  if (manifest.pane_kinds > 0)
    json.insert({{"pane_width", manifest.pane.width},
                 {"pane_height", manifest.pane.height},
                 {"pane_kinds", manifest.pane_kinds}});
  if (manifest.shape.bits != 8) json["bits"] = manifest.shape.bits;
  if (manifest.shape.is_cmyk) json["cmyk"] = true;
  return json;
}

bool is_sound(const Manifest& manifest) {
  const auto within = [](PixelSize size, std::int64_t most) {
    return size.width >= 1 && size.height >= 1 && size.width <= most && size.height <= most;
  };
  if (manifest.pane_kinds != 0 &&
      (!within({manifest.pane_kinds, 1}, 1 << 20) || !within(manifest.pane, 8192) || manifest.has_depth ||
       !within(manifest.shape.size, max_image_side) || !within(manifest.shape.chunk, 8192)))
    return false;
  const ImageShape shape = manifest.stored_shape();
  return within(shape.size, max_image_side) && within(shape.chunk, 8192) &&
         within(manifest.shard, 2 * max_image_side) && (shape.channels == 3 || shape.channels == 4) &&
         (!shape.is_cmyk || (shape.channels == 4 && manifest.has_profile())) &&
         (shape.bits == 8 || shape.bits == 16) && manifest.shard.width % shape.chunk.width == 0 &&
         manifest.shard.height % shape.chunk.height == 0 && manifest.shards().count() <= max_shards;
}

}  // namespace

std::string Manifest::fingerprint() const {
  return digest_of(bytes_of(described(*this).dump()));
}

std::vector<Content> Manifest::contents() const {
  return has_depth ? std::vector{Content::image, Content::depth} : std::vector{Content::image};
}

ImageShape Manifest::shape_of(Content content) const {
  return content == Content::depth ? ImageShape{shape.size, depth_bytes, shape.chunk} : stored_shape();
}

PixelSize shard_size(const ImageShape& shape, std::int64_t pixels) {
  const std::int64_t across = ceil_div(shape.size.width, shape.chunk.width);
  const std::int64_t down = ceil_div(shape.size.height, shape.chunk.height);
  for (std::int64_t chunks = ceil_div(pixels, shape.chunk.area());; chunks += chunks / 64 + 1) {
    // Shards of equal size end together.
    const std::int64_t columns = ceil_div(across, ceil_div(across, chunks));
    const std::int64_t rows = ceil_div(down, ceil_div(down, std::max<std::int64_t>(chunks / across, 1)));
    if (ceil_div(across, columns) * ceil_div(down, rows) <= max_shards) {
      return {columns * shape.chunk.width, rows * shape.chunk.height};
    }
  }
}

std::string format_manifest(const Manifest& manifest) {
  auto json = described(manifest).get<std::map<std::string, Json>>();
  json["fingerprint"] = manifest.fingerprint();
  return Json(json).dump(2) + "\n";
}

Manifest parse_manifest(std::string_view text, const Path& path) {
  try {
    const Json json = Json::parse(text);
    if (const int format = json.at("format"); format > newest_store_format) {
      fail(Fault::data, "'{}' has store format {}, and this Whorl reads up to {}; upgrade Whorl",
           path.string(), format, newest_store_format);
    }
    Manifest manifest{json.at("version"),
                      {{json.at("width"), json.at("height")},
                       json.at("channels"),
                       {json.at("chunk_width"), json.at("chunk_height")},
                       json.value("bits", 8),
                       json.value("cmyk", false)},
                      {json.at("shard_width"), json.at("shard_height")},
                      compression_option.parse(json.at("compression").get<std::string>()),
                      json.at("job").get<Settings>(),
                      json.at("files").get<std::map<std::string, std::string>>(),
                      json.value("depth", false),
                      {json.value("pane_width", 0), json.value("pane_height", 0)},
                      json.value("pane_kinds", 0)};
    if (is_sound(manifest) && manifest.fingerprint() == json.at("fingerprint").get<std::string>())
      return manifest;
  } catch (const Json::exception&) {
    // Reported below.
  } catch (const Error& error) {
    if (error.fault() != Fault::usage) throw;
  }
  fail(Fault::data, "'{}' is truncated or altered; restore it, or render again with --overwrite",
       path.string());
}

}  // namespace whorl
