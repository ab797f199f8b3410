#include "plane/shared_options.hpp"

#include <fmt/core.h>

#include "scene/input_picture.hpp"

namespace whorl {

Option seed_option() {
  return {"seed", "N", "Each number gives another pattern (default: 1)"};
}

std::int64_t seed_of(const Settings& settings) {
  return integer_setting(settings, "seed", 0, std::numeric_limits<std::int64_t>::max()).value_or(1);
}

Option palette_option() {
  return {"palette", "NAME",
          "The motifs' or the built-in tiles' colours, as for --colormap (default: harbour)"};
}

Palette palette_of(const Settings& settings) {
  return {setting(settings, "palette").value_or("harbour"), "palette"};
}

Option photo_option() {
  return {"photo", "FILE", "The picture to make tiles of, or to stipple", true};
}

std::vector<std::shared_ptr<const Picture>> take_pictures(const Settings& settings, const std::string& option,
                                                          const GivenInputs& given, Plan& plan) {
  std::vector<std::shared_ptr<const Picture>> pictures;
  for (InputPicture& input : load_pictures(settings, option, given)) {
    pictures.push_back(std::make_shared<Picture>(std::move(input.picture)));
    plan.job.inputs[option].push_back(std::move(input.file));
    if (!input.warning.empty()) plan.warnings.push_back(input.warning);
  }
  return pictures;
}

}  // namespace whorl
