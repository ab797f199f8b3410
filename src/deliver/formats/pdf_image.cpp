#include "deliver/formats/pdf_image.hpp"

#include <fmt/format.h>

#include "image/memory_source.hpp"

namespace whorl {
namespace {

constexpr std::int64_t longest_whole_side = 32000;
constexpr std::int64_t most_whole_pixels = 500'000'000;
constexpr std::int64_t most_pdf_panes = 2'000'000;

/// More than a pixel of the screen, even where the page is seen whole. It is 0 for an image of one piece.
std::int64_t pdf_overlap(PixelSize size) {
  const std::int64_t longer = std::max(size.width, size.height);
  if (longer <= longest_whole_side && size.area() <= most_whole_pixels) return 0;
  return std::clamp<std::int64_t>(round_up(longer / 256, 32), 128, 4096);
}

PixelSize padded_pane(const SharedPanes& panes) {
  const std::int64_t overlap = std::min(pdf_overlap(panes.image), panes.pane.width);
  return {panes.pane.width + overlap, panes.pane.height + overlap};
}

std::vector<Region> pdf_pieces(PixelSize size) {
  const std::int64_t overlap = pdf_overlap(size);
  if (overlap == 0) return {whole(size)};
  // Whole chunks, which are then inflated less often.
  const std::int64_t chunk = ImageShape().with_size(size).chunk.width;
  const Pieces grid(whole(size), {24576 / chunk * chunk, 12288});
  std::vector<Region> pieces(grid.count());
  for (std::int64_t index = 0; index < grid.count(); ++index)
    pieces[index] = intersection(whole(size), {grid[index].x, grid[index].y, grid[index].width + overlap,
                                               grid[index].height + overlap});
  return pieces;
}

}  // namespace

PdfImage::PdfImage(PdfFile& pdf, const PixelSource& source, const ImageRequest& request, Progress& progress)
    : size_(request.crop.size()) {
  for (const Region& piece : pdf_pieces(size_)) {
    ImageRequest part = request;
    part.crop = piece.inside(request.crop);
    pieces_.emplace_back(piece, objects_.emplace_back(pdf.add_image(source, part, progress)));
  }
}

PdfImage::PdfImage(PdfFile& pdf, DistinctPanes& distinct, int channels) : size_(distinct.panes().image) {
  const SharedPanes& panes = distinct.panes();
  const PixelSize padded = padded_pane(panes);
  const std::vector<int> numbers = distinct.make(0, [&](int /*number*/, const Bytes& encoded) {
    objects_.push_back(pdf.add_stream(pdf.image_entries(padded, channels), encoded));
  });
  for (std::int64_t row = 0; row < panes.panes_in(0).height; ++row) {
    Region piece{0, row * panes.pane.height, padded.width, padded.height};
    for (const int kind : panes.kinds_in_row(0, {0, row}, panes.panes_in(0).width)) {
      pieces_.emplace_back(piece, objects_.at(numbers.at(kind)));
      piece.x += panes.pane.width;
    }
  }
}

std::string PdfImage::drawn_at(double left, double bottom, double width, double height) const {
  const double across = width / static_cast<double>(size_.width);
  const double down = height / static_cast<double>(size_.height);
  // Readers round a piece outwards to whole pixels, and their floats would make some a pixel too large.
  const double inset = objects_.size() < pieces_.size() ? 0.02 : 0;
  std::string text;
  for (const auto& [piece, object] : pieces_) {
    text += fmt::format("q {:.6f} 0 0 {:.6f} {:.6f} {:.6f} cm {} Q\n",
                        across * (static_cast<double>(piece.width) - 2 * inset),
                        down * (static_cast<double>(piece.height) - 2 * inset),
                        left + across * (static_cast<double>(piece.x) + inset),
                        bottom + down * (static_cast<double>(size_.height - piece.bottom()) + inset),
                        PdfFile::use(object));
  }
  return text;
}

PaneEncoder pdf_pane_encoder(const SharedPanes& panes, const ImageShape& format,
                             const ImageRequest& request) {
  if (pdf_overlap(panes.image) == 0 || panes.panes_in(0).area() > most_pdf_panes) return nullptr;
  // A pane has many neighbours, so beneath them it goes on with its own last pixels.
  return [&request, format, padded = padded_pane(panes), rows = Bytes()](PixelView pixels, PixelSize size,
                                                                         Bytes& stream) mutable {
    const std::size_t stride = padded.width * format.pixel_bytes();
    rows.resize(stride * padded.height);
    for (std::int64_t y = 0; y < padded.height; ++y) {
      std::uint8_t* next = std::copy_n(pixels.row(std::min(y, size.height - 1)),
                                       size.width * format.pixel_bytes(), &rows[y * stride]);
      for (; next < rows.data() + (y + 1) * stride; ++next) *next = next[-format.pixel_bytes()];
    }
    stream = encoded({}, write_deflated_rows, MemorySource({rows.data(), stride}, format, padded),
                     {whole(padded), request.compression});
  };
}

double pdf_overhead(PixelSize size) {
  double pixels = 0;
  for (const Region& piece : pdf_pieces(size)) pixels += static_cast<double>(piece.area());
  return pixels / static_cast<double>(size.area());
}

}  // namespace whorl
