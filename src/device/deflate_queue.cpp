#include "device/deflate_queue.hpp"

#include <cstring>

#include "base/check.hpp"
#include "base/profile.hpp"

namespace whorl {
namespace {

kernel::PieceLayout layout_of(Batch batch, PixelSize piece, int pixel_bytes, bool is_png_rows) {
  std::int64_t count = 0;
  for (const Region& region : batch) count += Pieces(whole(region.size()), piece).count();
  const std::int64_t row_size = piece.width * pixel_bytes + (is_png_rows ? 1 : 0);
  const std::int64_t size = row_size * piece.height;
  const std::int64_t last_rows = is_png_rows ? (batch.back().height - 1) % piece.height + 1 : piece.height;
  const auto narrow = [](std::int64_t value) { return static_cast<int>(value); };
  WHORL_CHECK(size * count, <, std::int64_t{1} << 28);
  return {.count = narrow(count),
          .pitch = narrow(round_up(size, kernel::LAID_BYTES)),
          .size = narrow(size),
          .last_size = narrow(row_size * last_rows),
          .row_size = narrow(row_size),
          .rows = narrow(piece.height),
          .sections = narrow(ceil_div(size, kernel::SECTION_BYTES)),
          .largest_result = static_cast<int>(deflate_bound(size))};
}

/// Where nothing repeats, a work-item takes a step for each byte that it has.
constexpr std::int64_t section_operations = std::int64_t{kernel::SECTION_BYTES} / kernel::CREW * 400;

}  // namespace

/// Its kernels use none of the device's vectors, so one program serves all widths.
Program build_deflate_program(const Device& device, const ImageShape& format, bool is_png_rows) {
  return device.build(
      {"device/vectors.cl", "device/deflate_shared.h", "device/deflate_words.cl", "device/deflate_lay_out.cl",
       "device/deflate_matches.cl", "device/deflate_code.cl", "device/deflate_join.cl"},
      {{"PIXEL_BYTES", format.pixel_bytes()},
       {"BITS", format.bits},
       {"PNG_ROWS", is_png_rows},
       {"WIDTH", 4},
       {"RUN", 1}});
}

DeflateQueue::DeflateQueue(const Painter& painter, Program program, bool is_png_rows)
    : painter_(painter), program_(std::move(program)), is_png_rows_(is_png_rows), queue_(painter.device()) {}

void DeflateQueue::reserve(Room& room, std::size_t size) {
  if (size <= room.size) return;
  room = {painter_.device().allocate(size + spare_buffer_bytes), size};
  // Kernels read a little more than they need.
  queue_.fill_with_zeros(room.buffer, round_up(static_cast<std::int64_t>(size), 4));
}

/// The result buffer holds the painted pixels, and then the results.
std::size_t DeflateQueue::result_bytes() const {
  return layout_.count * (sizeof(kernel::PieceResult) + layout_.largest_result + 3);
}

void DeflateQueue::load(Batch batch, PixelSize piece) {
  const StageTimer timer(Stage::raster);
  layout_ = layout_of(batch, piece, painter_.shape().pixel_bytes(), is_png_rows_);
  layout_buffer_ = queue_.upload(std::vector{layout_});
  reserve(plain_, std::size_t{1} * layout_.count * layout_.pitch);
  queue_.result_buffer(result_bytes());
  int first_piece = 0;
  for (const Region& region : batch) {
    load(region, piece, first_piece);
    first_piece += static_cast<int>(Pieces(whole(region.size()), piece).count());
  }
}

void DeflateQueue::load(const Region& region, PixelSize piece, int first_piece) {
  const ImageShape& shape = painter_.shape();
  const auto bytes = [&](std::int64_t pixels) { return static_cast<int>(pixels * shape.pixel_bytes()); };
  const PixelSize padded =
      is_png_rows_ ? region.size()
                   : PixelSize{round_up(region.width, piece.width), round_up(region.height, piece.height)};
  const std::int64_t pixels = std::max(painter_.pixels_per_paint(), shape.chunk.area());
  const std::int64_t widest = std::min(round_up(region.width, 16), pixels / shape.chunk.height / 16 * 16);
  const Pieces parts(whole(region.size()), {widest, pixels / widest});
  for (std::int64_t index = 0; index < parts.count(); ++index) {
    const Region part = parts[index];
    // PNG's filter needs the pixel to the left.
    const std::int64_t left = is_png_rows_ && part.x > 0 ? 1 : 0;
    const Painter::Painted painted = painter_.paint_region(
        queue_, Region{part.x - left, part.y, part.width + left, part.height}.inside(region));
    const int width = bytes(part.right() == region.width ? padded.width - part.x : part.width);
    const auto height =
        static_cast<int>(part.bottom() == region.height ? padded.height - part.y : part.height);
    queue_.run(program_, "lay_out", {ceil_div(width, kernel::LAID_BYTES) + (is_png_rows_ ? 1 : 0), height},
               {plain_.buffer, layout_buffer_, painted.image, static_cast<int>(painted.stride),
                static_cast<int>(painted.lead) + bytes(left),
                std::array{first_piece, static_cast<int>(ceil_div(region.width, piece.width))},
                std::array{bytes(part.x), static_cast<int>(part.y), width, height},
                std::array{bytes(part.width), static_cast<int>(part.height)}});
  }
}

void DeflateQueue::code_sections(const Buffer& code, const Buffer& counts, bool is_counting) {
  const std::size_t sections = std::size_t{1} * layout_.count * layout_.sections;
  reserve(slots_, sections * kernel::SLOT_WORDS * sizeof(std::uint32_t));
  reserve(totals_, sections * 2 * sizeof(std::uint32_t));
  queue_.run(
      program_, "code_sections", {layout_.sections * kernel::CREW, layout_.count, section_operations},
      {slots_.buffer, totals_.buffer, layout_buffer_, plain_.buffer, code, counts, is_counting ? 1 : 0});
}

void DeflateQueue::deflate(const Buffer& code, Packet& packet) {
  const StageTimer timer(Stage::deflate);
  const std::size_t count = layout_.count;
  const Buffer& shared = queue_.result_buffer(result_bytes());
  code_sections(code, shared, false);
  queue_.run(program_, "sum_sections", {layout_.count}, {shared, totals_.buffer, layout_buffer_});
  queue_.run(program_, "place_pieces", {layout_.count}, {shared, layout_buffer_});
  queue_.run(program_, "join_sections", {layout_.sections * kernel::CREW, layout_.count},
             {shared, layout_buffer_, totals_.buffer, slots_.buffer});
  if (!is_png_rows_)
    queue_.run(program_, "add_up_crcs",
               {ceil_div(layout_.largest_result, 4 * kernel::CRC_WORDS) * kernel::CREW, layout_.count},
               {shared});

  std::vector<kernel::PieceResult> results(count);
  const std::size_t first = bytes_of(results).size();
  std::memcpy(results.data(), queue_.result(0, first), first);
  const auto start_of = [&](const kernel::PieceResult& result) {
    return std::size_t{4} * result.start - first;
  };
  const std::size_t size = start_of(results.back()) + results.back().size;
  const std::uint8_t* bytes = size > 0 ? queue_.result(first, size) : nullptr;
  packet.resize(count);
  for (std::size_t piece = 0; piece < count; ++piece) {
    const kernel::PieceResult& result = results[piece];
    packet.blocks[piece].assign(bytes + start_of(result), bytes + start_of(result) + result.size);
    packet.checksums[piece] = is_png_rows_ ? result.adler : result.crc;
    if (result.size > 0)
      tally(Tally::deflated_on_device, piece + 1 == count ? layout_.last_size : layout_.size);
  }
}

SymbolCounts DeflateQueue::count_symbols() {
  SymbolCounts counts{};
  const Buffer& sums = queue_.result_buffer(sizeof counts);
  queue_.fill_with_zeros(sums, sizeof counts);
  code_sections(queue_.upload(std::vector{kernel::DeflateCode{}}), sums, true);
  std::memcpy(counts.data(), queue_.result(), sizeof counts);
  return counts;
}

std::vector<ByteView> DeflateQueue::plain_pieces() {
  const std::uint8_t* bytes = queue_.fetch(plain_.buffer, std::size_t{1} * layout_.count * layout_.pitch);
  std::vector<ByteView> pieces;
  for (int piece = 0; piece < layout_.count; ++piece, bytes += layout_.pitch)
    pieces.emplace_back(bytes, piece + 1 == layout_.count ? layout_.last_size : layout_.size);
  return pieces;
}

}  // namespace whorl
