#include "deliver/formats/pdf_image.hpp"

#include <fmt/format.h>

namespace whorl {
namespace {

constexpr std::int64_t longest_whole_side = 32000;
constexpr std::int64_t most_whole_pixels = 500'000'000;

std::vector<Region> pdf_pieces(PixelSize size) {
  const std::int64_t longer = std::max(size.width, size.height);
  if (longer <= longest_whole_side && size.area() <= most_whole_pixels) return {whole(size)};
  // More than a pixel of the screen, even where the page is seen whole.
  const std::int64_t overlap = std::clamp<std::int64_t>(round_up(longer / 256, 32), 128, 4096);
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
    : size_(request.crop.size()), pieces_(pdf_pieces(size_)) {
  for (const Region& piece : pieces_) {
    ImageRequest part = request;
    part.crop = piece.inside(request.crop);
    objects_.push_back(pdf.add_image(source, part, progress));
  }
}

std::string PdfImage::drawn_at(double left, double bottom, double width, double height) const {
  const auto across = [&](std::int64_t pixels) {
    return width * static_cast<double>(pixels) / static_cast<double>(size_.width);
  };
  const auto down = [&](std::int64_t pixels) {
    return height * static_cast<double>(pixels) / static_cast<double>(size_.height);
  };
  std::string text;
  for (std::size_t at = 0; at < pieces_.size(); ++at) {
    const Region& piece = pieces_[at];
    text += fmt::format("q {:.6f} 0 0 {:.6f} {:.6f} {:.6f} cm {} Q\n", across(piece.width),
                        down(piece.height), left + across(piece.x),
                        bottom + down(size_.height - piece.bottom()), PdfFile::use(objects_[at]));
  }
  return text;
}

double pdf_overhead(PixelSize size) {
  double pixels = 0;
  for (const Region& piece : pdf_pieces(size)) pixels += static_cast<double>(piece.area());
  return pixels / static_cast<double>(size.area());
}

}  // namespace whorl
