#include "patterns/common/input_picture.hpp"

#include <fmt/format.h>

namespace whorl {

Options picture_options() {
  return {filter_option, linear_light_option, extra_channel_option};
}

Filtering read_filtering(OptionReader& options) {
  options.get(extra_channel_option);
  return {options.get(filter_option) == Filter::nearest, options.get(linear_light_option)};
}

DecodedPicture take_picture(OptionReader& options, const AnyOption& option, Bytes file,
                            const std::string& name, const std::string& stem, ReadingRules rules) {
  auto& svgs = options.svg_sizes().svgs;
  rules.bits = options.canvas().bits;
  rules.extra_channel = options.get(extra_channel_option);

  if (svgs.contains(name)) rules.svg_side = std::max(rules.svg_side, svgs[name].asked);
  DecodedPicture decoded = options.files().decode(options.context(), file, name, rules);
  if (decoded.is_svg) svgs[name].drawn = std::max(decoded.picture.width, decoded.picture.height);

  JobInput input{stem + decoded.extension, std::move(decoded.portable_copy), name};
  if (decoded.is_svg) {
    input.svg = std::make_shared<const Bytes>(std::move(file));
  } else if (input.contents.empty()) {
    input.contents = std::move(file);
  }
  options.keep(option, std::move(input));
  for (const std::string& warning : decoded.warnings) options.warn(warning);
  return decoded;
}

std::vector<InputPicture> read_pictures(OptionReader& options, const AnyOption& option,
                                        const ReadingRules& rules) {
  std::vector<InputPicture> pictures;
  for (const std::string& name : options.list(option)) {
    const std::string stem =
        pictures.empty() ? option.name : fmt::format("{}-{}", option.name, pictures.size() + 1);
    DecodedPicture decoded =
        take_picture(options, option, options.files().read(name, max_picture_file_bytes), name, stem, rules);
    pictures.push_back({std::make_shared<Picture>(std::move(decoded.picture)), name,
                        options.inputs().at(option.name).back().svg});
  }
  return pictures;
}

}  // namespace whorl
