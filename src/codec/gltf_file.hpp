#pragma once

#include <array>
#include <map>

#include "base/text_sink.hpp"

namespace whorl {

/// A glTF 2.0 file with one scene, whose root is node 0, and one buffer.
class GltfFile {
 public:
  // Each returns the new item's index in its list.
  /// `item` is a JSON object for a list such as "nodes". Lists may have millions, so they are kept as text.
  std::size_t add(const std::string& list, const std::string& item);
  std::size_t add_view(ByteView bytes);
  /// An accessor for vectors of 2 or 3 floats, with the bounds that glTF requires of positions.
  std::size_t add_vectors(ByteView floats, int dimensions);
  /// An accessor for 32-bit indices.
  std::size_t add_indices(ByteView indices);

  /// The buffer goes into the text, or with `is_binary` after it as in a .glb file. `record` is the line of
  /// job/record.hpp, or empty.
  void write(TextSink& out, bool is_binary, std::string_view record = "") &&;

 private:
  struct List {
    std::size_t count = 0;
    std::string items;
  };
  std::map<std::string, List> lists_;
  Bytes buffer_;
};

}  // namespace whorl
