#include "job/lengths.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"

namespace whorl {
namespace {

/// Nothing unless there are exactly `count` whole numbers.
std::vector<std::int64_t> parse_integers(const std::string& text, char separator, std::size_t count) {
  std::vector<std::int64_t> numbers;
  for (const std::string& part : split(text, separator)) {
    const auto number = parse_integer(part);
    if (!number) return {};
    numbers.push_back(*number);
  }
  if (numbers.size() != count) return {};
  return numbers;
}

}  // namespace

PixelSize parse_size(const std::string& text) {
  const auto sides = parse_integers(replaced(plain_spelling(text), "px", ""), 'x', 2);
  if (sides.empty() || std::min(sides[0], sides[1]) < 1 || std::max(sides[0], sides[1]) > max_image_side) {
    fail(Fault::usage,
         "--size is '{}'; use WIDTHxHEIGHT, such as 4000x3000, with sides from 1 to {} pixels, or a print "
         "size such as 100x70cm or A2",
         text, max_image_side);
  }
  return {sides[0], sides[1]};
}

Region parse_crop(const std::string& text, PixelSize image) {
  const auto numbers = parse_integers(text, ',', 4);
  if (numbers.empty()) fail(Fault::usage, "--crop is '{}'; use X,Y,WIDTH,HEIGHT in pixels", text);
  const Region crop{numbers[0], numbers[1], numbers[2], numbers[3]};
  if (crop.x < 0 || crop.y < 0 || crop.width < 1 || crop.height < 1 || crop.width > image.width - crop.x ||
      crop.height > image.height - crop.y) {
    fail(Fault::usage, "--crop {} is empty or leaves the image; choose a rectangle inside {}x{}", text,
         image.width, image.height);
  }
  return crop;
}

}  // namespace whorl
