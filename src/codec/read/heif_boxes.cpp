#include "codec/read/heif_boxes.hpp"

#include <algorithm>

#include "codec/read/raw_picture.hpp"

namespace whorl {
namespace {

/// Its places in a file.
struct HeifBox {
  std::string_view type;
  std::size_t start = 0;
  std::size_t body = 0;
  std::size_t end = 0;
};

/// `skipped` bytes come before the first.
std::vector<HeifBox> boxes_in(ByteView file, const HeifBox& parent, std::size_t skipped = 0) {
  std::vector<HeifBox> boxes;
  for (std::size_t at = parent.body + skipped; at + 8 <= parent.end; at = boxes.back().end) {
    const std::size_t stated = big_endian(file, at);
    const std::size_t size = stated == 0 ? parent.end - at : stated == 1 ? big_endian(file, at + 12) : stated;
    const std::size_t header = stated == 1 ? 16 : 8;
    if (size < header || at + size > parent.end) break;
    boxes.push_back({text_of(file).substr(at + 4, 4), at, at + header, at + size});
  }
  return boxes;
}

HeifBox box_named(const std::vector<HeifBox>& boxes, std::string_view type) {
  const auto found = std::ranges::find(boxes, type, &HeifBox::type);
  return found == boxes.end() ? HeifBox() : *found;
}

Bytes boxed(std::string_view type, const Bytes& body) {
  Bytes box;
  for (int shift = 24; shift >= 0; shift -= 8) box.push_back((body.size() + 8) >> shift & 0xff);
  box.insert(box.end(), type.begin(), type.end());
  box.insert(box.end(), body.begin(), body.end());
  return box;
}

void append_part(Bytes& to, ByteView file, std::size_t start, std::size_t end) {
  const ByteView part = file.subspan(start, end - start);
  to.insert(to.end(), part.begin(), part.end());
}

/// An item's properties, in the order in which they act.
std::vector<HeifBox> properties_of(ByteView file, const HeifBox& properties, std::uint32_t item) {
  const std::vector<HeifBox> parts = boxes_in(file, properties);
  const std::vector<HeifBox> all = boxes_in(file, box_named(parts, "ipco"));
  const HeifBox links = box_named(parts, "ipma");
  const int id_size = big_endian(file, links.body, 1) == 0 ? 2 : 4;
  const int index_size = 1 + static_cast<int>(big_endian(file, links.body) & 1);
  std::vector<HeifBox> own;
  for (std::size_t at = links.body + 8; at < links.end;) {
    const bool is_own = big_endian(file, at, id_size) == item;
    at += id_size + 1;
    for (std::uint32_t left = big_endian(file, at - 1, 1); left > 0; --left, at += index_size) {
      const std::size_t index = big_endian(file, at, index_size) & (index_size == 1 ? 0x7f : 0x7fff);
      if (is_own && index > 0 && index <= all.size()) own.push_back(all[index - 1]);
    }
  }
  return own;
}

/// With a gain map, an iPhone lets alpha, EXIF and thumbnails refer to two pictures. This keeps one.
Bytes with_single_references(ByteView file, const HeifBox& references, std::uint32_t primary) {
  const int id_size = big_endian(file, references.body, 1) == 0 ? 2 : 4;
  Bytes body;
  append_part(body, file, references.body, std::min(references.body + 4, references.end));
  for (const HeifBox& each : boxes_in(file, references, 4)) {
    const std::size_t first = each.body + id_size + 2;
    if ((each.type != "auxl" && each.type != "cdsc" && each.type != "thmb") || first + id_size > each.end) {
      append_part(body, file, each.start, each.end);
      continue;
    }
    std::size_t kept = first;
    for (std::size_t at = first; at + id_size <= each.end; at += id_size)
      kept = big_endian(file, at, id_size) == primary ? at : kept;
    Bytes one;
    append_part(one, file, each.body, each.body + id_size);
    one.insert(one.end(), {0, 1});
    append_part(one, file, kept, kept + id_size);
    std::ranges::copy(boxed(each.type, one), std::back_inserter(body));
  }
  return boxed("iref", body);
}

}  // namespace

PlainHeif plain_heif(ByteView file) {
  PlainHeif plain{{file.begin(), file.end()}};
  const std::vector<HeifBox> top = boxes_in(file, {"", 0, 0, file.size()});
  const HeifBox meta = box_named(top, "meta");
  const std::vector<HeifBox> parts = boxes_in(file, meta, 4);
  const HeifBox pointer = box_named(parts, "pitm");
  const std::uint32_t primary =
      big_endian(file, pointer.body + 4, big_endian(file, pointer.body, 1) == 0 ? 2 : 4);
  const HeifBox properties = box_named(parts, "iprp");
  for (const HeifBox& each : properties_of(file, properties, primary)) {
    const bool is_odd = big_endian(file, each.body, 1) % 2 == 1;
    if (each.type == "imir") plain.orientation = is_odd ? 2 : 4;
    if (each.type == "irot" && is_odd && plain.orientation > 0) plain.orientation = 6 - plain.orientation;
    plain.is_grey |= (each.type == "pixi" && big_endian(file, each.body + 4, 1) == 1) ||
                     (each.type == "hvcC" && big_endian(file, each.body + 16, 1) % 4 == 0);
  }
  // libheif mirrors only 8 bits, so each mirroring becomes a turn by nothing.
  for (const HeifBox& each : boxes_in(file, box_named(boxes_in(file, properties), "ipco"))) {
    if (each.type != "imir" || each.body == each.end) continue;
    std::ranges::copy(std::string_view("irot"), &plain.file[each.start + 4]);
    plain.file[each.body] = 0;
  }
  const HeifBox references = box_named(parts, "iref");
  const Bytes single = with_single_references(file, references, primary);
  if (single.size() >= references.end - references.start || top.back().end != file.size()) return plain;
  // The new list goes to the file's end, so that no offset changes.
  Bytes body;
  append_part(body, plain.file, meta.body, references.start);
  body.insert(body.end(), single.begin(), single.end());
  append_part(body, plain.file, references.end, meta.end);
  std::ranges::copy(std::string_view("skip"), &plain.file[meta.start + 4]);
  for (int byte = 0; byte < 4 && big_endian(file, top.back().start) == 0; ++byte)
    plain.file[top.back().start + byte] = (top.back().end - top.back().start) >> (24 - 8 * byte) & 0xff;
  std::ranges::copy(boxed("meta", body), std::back_inserter(plain.file));
  return plain;
}

}  // namespace whorl
