#include "job/input_files.hpp"

#include <fcntl.h>
#include <algorithm>
#include <cmath>

#include "base/files.hpp"
#include "image/picture_motion.hpp"

namespace whorl {
namespace {

/// Up to this side a drawing gets twice the image's pixels, which keeps turned edges crisp.
constexpr double longest_oversampled_side = 2048;

}  // namespace

std::vector<Path> input_paths(const OptionValues& values, const Options& options) {
  std::vector<Path> paths;
  for (const AnyOption& option : options) {
    for (const Path path : option.role == Role::input ? values.items(option) : std::vector<std::string>()) {
      paths.push_back(path);
      if (const auto series = numbered_name(path)) {
        for (const auto& image : series->present()) paths.push_back(image.second);
      }
    }
  }
  return paths;
}

Bytes InputFiles::read(const std::string& name, std::size_t limit) {
  const std::lock_guard lock(mutex_);
  if (contents_.contains(name)) return contents_.at(name);
  if (shared_) return shared_->read(name, limit);
  File file = name == "-" ? File(File::StandardInput{}) : File(name, O_RDONLY);
  Bytes contents = read_rest(file, limit);
  if (remembers_all_ || name == "-" || !std::filesystem::is_regular_file(name)) contents_[name] = contents;
  return contents;
}

DecodedPicture InputFiles::decode(const Context& context, ByteView file, const std::string& name,
                                  const ReadingRules& rules) {
  const auto decoded = [&] {
    DecodedPicture own = decode_picture(context, file, name == "-" ? "stdin" : name, rules);
    // Translucent tiles must be composited before they are filtered.
    if (share_ == 1 || own.is_svg || !own.picture.is_opaque()) return own;
    // The shorter side is rounded first, which keeps the proportions best.
    const double shorter = std::min(own.picture.width, own.picture.height);
    const double share = std::ceil(shorter * share_) / shorter;
    const PixelSize size{std::llround(own.picture.width * share), std::llround(own.picture.height * share)};
    own.picture = resized(std::move(own.picture), size);
    return own;
  };
  if (shared_ && !contents_.contains(name)) return shared_->decode(context, file, name, rules);
  if (!remembers_all_) return decoded();
  const std::lock_guard lock(mutex_);
  // A recoloured drawing keeps its name, and the built-in pictures share one.
  return *pictures_[{name, std::hash<std::string_view>()(text_of(file))}].get(rules, decoded);
}

void InputFiles::reduce_pictures(double share) {
  share_ = share;
  pictures_.clear();
}

void SvgSizes::shows(const std::string& name, double enlargement) {
  if (const auto svg = svgs.find(name); svg != svgs.end())
    svg->second.enlargement = std::max(svg->second.enlargement, enlargement);
}

bool SvgSizes::refine() {
  bool needs_more = false;
  for (auto& [name, svg] : svgs) {
    const double shown = svg.drawn * svg.enlargement;
    const double wanted =
        std::min<double>(std::max(shown, std::min(2 * shown, longest_oversampled_side)), longest_side);
    svg.enlargement = 0;
    if (wanted <= 1.01 * svg.drawn || wanted <= svg.asked) continue;
    svg.asked = static_cast<int>(std::ceil(wanted));
    needs_more = true;
  }
  return needs_more;
}

}  // namespace whorl
