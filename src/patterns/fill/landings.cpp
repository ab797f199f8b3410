#include "patterns/fill/placer.hpp"

#include "base/error.hpp"
#include "job/text_encoding.hpp"

namespace whorl::fill {

std::string format_landings(const std::vector<Landing>& landings) {
  std::string text = "x,y,radius,degrees,motif\n";
  for (const auto& [centre, radius, degrees, figure] : landings)
    text += fmt::format("{},{},{},{},{}\n", centre.x, centre.y, radius, degrees, figure);
  return text;
}

std::vector<Landing> parse_landings(ByteView file, const std::string& name, int figures) {
  std::vector<Landing> landings;
  read_number_table(file, name, {"x", "y", "radius", "degrees", "motif"}, [&](std::span<const double> row) {
    if (row[4] < 0 || row[4] >= figures)
      fail(Fault::data, "'{}' names a motif that the job does not have", name);
    landings.push_back({{row[0], row[1]}, row[2], row[3], static_cast<int>(row[4])});
  });
  return landings;
}

}  // namespace whorl::fill
