#include "patterns/fill/tracing.hpp"

#include "base/error.hpp"
#include "patterns/common/motif/contours.hpp"
#include "patterns/common/texels.hpp"

namespace whorl::fill {
namespace {

constexpr double longest_traced_side = 2048;

Field field_of(const Texels& texels, Traced what) {
  Field field{texels.width + 2, texels.height + 2, {}};
  field.values.resize(std::size_t{1} * field.width * field.height);
  for (int y = 0; y < texels.height; ++y) {
    for (int x = 0; x < texels.width; ++x) {
      const Rgba& colour = texels.colour_at(x, y);
      field.values[(y + 1) * field.width + x + 1] =
          colour.alpha - (what == Traced::alpha ? 0 : (colour.red + colour.green + colour.blue) / 3);
    }
  }
  const float level = std::max(*std::max_element(field.values.begin(), field.values.end()) / 2, 0.005F);
  for (float& value : field.values) value = value == level ? -1e-6F : value - level;
  return field;
}

}  // namespace

std::vector<Loop> trace(const Picture& picture, const Region& part, Traced what, const std::string& name) {
  const double share =
      std::min(longest_traced_side / static_cast<double>(std::max(part.width, part.height)), 1.0);
  const auto reduced = [&](std::int64_t side) {
    return std::max(static_cast<int>(static_cast<double>(side) * share), 1);
  };
  const Field field = field_of(area_filtered(picture, part, reduced(part.width), reduced(part.height)), what);
  std::vector<Loop> loops = contours_of(field, name);
  for (Loop& loop : loops) {
    for (Point& corner : loop) {
      corner = {corner.x * static_cast<double>(part.width) / (field.width - 2),
                corner.y * static_cast<double>(part.height) / (field.height - 2)};
    }
  }
  if (loops.empty()) fail(Fault::usage, "'{}' is blank, and has no outline", name);
  return loops;
}

}  // namespace whorl::fill
