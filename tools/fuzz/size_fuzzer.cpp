#include "base/text.hpp"
#include "job/canvas.hpp"
#include "job/lengths.hpp"
#include "tools/fuzz/fuzzing.hpp"

namespace whorl {

/// The lines are a size, a bleed and a resolution. The first is also tried as a crop.
void fuzz(const std::string& text) {
  const std::vector<std::string> lines = split(text, '\n');
  is_accepted([&] {
    const Region crop = parse_crop(lines[0], {1000, 800});
    require(crop.x >= 0 && crop.y >= 0 && crop.area() > 0 && crop.right() <= 1000 && crop.bottom() <= 800);
  });
  Settings settings = {{size_option.name, lines[0]}};
  if (lines.size() > 1) settings[bleed_option.name] = lines[1];
  if (lines.size() > 2) settings[dpi_option.name] = lines[2];
  Canvas canvas;
  if (!is_accepted([&] { canvas = canvas_of(settings); })) return;
  const PixelSize size = canvas.with_bleed(canvas.trim.value());
  require(size.width > 0 && size.height > 0);
  // A store is continued from the recorded spelling.
  require(canvas_of(canvas.settings_for(size)).settings_for(size) == canvas.settings_for(size));
}

}  // namespace whorl
