#include "codec/gltf_file.hpp"

#include <fmt/ranges.h>

#include <cmath>

#include "base/base64.hpp"
#include "base/integer.hpp"

namespace whorl {
namespace {

constexpr int gltf_uint32 = 5125;
constexpr int gltf_float = 5126;

std::string gltf_word(std::size_t value) {
  return {static_cast<char>(value), static_cast<char>(value >> 8), static_cast<char>(value >> 16),
          static_cast<char>(value >> 24)};
}

}  // namespace

std::size_t GltfFile::add(const std::string& list, const std::string& item) {
  List& own = lists_[list];
  own.items += (own.count == 0 ? "" : ",\n") + item;
  return own.count++;
}

std::size_t GltfFile::add_view(ByteView bytes) {
  const std::size_t offset = buffer_.size();
  buffer_.insert(buffer_.end(), bytes.begin(), bytes.end());
  buffer_.resize(round_up(std::ssize(buffer_), 4));
  return add("bufferViews",
             fmt::format(R"({{"buffer": 0, "byteOffset": {}, "byteLength": {}}})", offset, bytes.size()));
}

std::size_t GltfFile::add_vectors(ByteView floats, int dimensions) {
  const std::span values(reinterpret_cast<const float*>(floats.data()), floats.size() / sizeof(float));
  std::vector<double> least(dimensions, HUGE_VAL);
  std::vector<double> most(dimensions, -HUGE_VAL);
  for (std::size_t at = 0; at < values.size(); ++at) {
    least[at % dimensions] = std::min<double>(least[at % dimensions], values[at]);
    most[at % dimensions] = std::max<double>(most[at % dimensions], values[at]);
  }
  return add(
      "accessors",
      fmt::format(
          R"({{"bufferView": {}, "componentType": {}, "type": "VEC{}", "count": {}, "min": {}, "max": {}}})",
          add_view(floats), gltf_float, dimensions, values.size() / dimensions, least, most));
}

std::size_t GltfFile::add_indices(ByteView indices) {
  return add("accessors",
             fmt::format(R"({{"bufferView": {}, "componentType": {}, "type": "SCALAR", "count": {}}})",
                         add_view(indices), gltf_uint32, indices.size() / sizeof(std::uint32_t)));
}

void GltfFile::write(TextSink& out, bool is_binary, std::string_view record) && {
  add("scenes", R"({"nodes": [0]})");
  add("buffers",
      fmt::format(
          R"({{"byteLength": {}{}}})", buffer_.size(),
          is_binary ? "" : R"(, "uri": "data:application/octet-stream;base64,)" + base64_of(buffer_) + '"'));
  std::string document =
      fmt::format(R"({{"asset": {{"version": "2.0", "generator": "Whorl", "extras": {}}}, "scene": 0)",
                  record.empty() ? "{}" : record);
  for (const auto& [name, list] : lists_) document += fmt::format(",\n\"{}\": [{}]", name, list.items);
  document += "}\n";
  if (!is_binary) return out.print("{}", document);
  constexpr std::size_t header_bytes = 12 + 8 + 8;
  document.resize(round_up(std::ssize(document), 4), ' ');
  out.print("glTF{}{}", gltf_word(2), gltf_word(header_bytes + document.size() + buffer_.size()));
  out.print("{}JSON{}", gltf_word(document.size()), document);
  out.print("{}BIN{}{}", gltf_word(buffer_.size()), '\0', text_of(buffer_));
}

}  // namespace whorl
