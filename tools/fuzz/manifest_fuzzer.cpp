#include <nlohmann/json.hpp>

#include "base/bytes.hpp"
#include "store/manifest.hpp"
#include "tools/fuzz/fuzzing.hpp"

namespace whorl {
namespace {

void try_manifest(const std::string& text) {
  Manifest manifest;
  if (!is_accepted([&] { manifest = parse_manifest(text, "store.json"); })) return;
  require(manifest.shards().count() > 0 && manifest.shape.chunk_bytes() > 0);
  require(parse_manifest(format_manifest(manifest), "store.json").fingerprint() == manifest.fingerprint());
}

}  // namespace

void fuzz(const std::string& text) {
  try_manifest(text);
  // No mutation keeps the fingerprint right, and the checks behind it need trying too.
  nlohmann::json json = nlohmann::json::parse(text, nullptr, false);
  if (!json.is_object()) return;
  json.erase("fingerprint");
  json["fingerprint"] = digest_of(bytes_of(json.dump()));
  try_manifest(json.dump());
}

}  // namespace whorl
