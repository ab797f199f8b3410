#include "scene/input_picture.hpp"

#include <cmath>

#include "base/embedded.hpp"
#include "base/error.hpp"
#include "image/picture_motion.hpp"
#include "job/canvas.hpp"
#include "scene/pattern_settings.hpp"

namespace whorl {
namespace {

InputPicture decoded_input(Bytes contents, const std::string& name, const std::string& option,
                           const Settings& settings) {
  InputPicture input{decode_picture(contents, name, canvas_of(settings).bits), {}};
  input.file = {option + input.extension, std::move(contents)};
  return input;
}

Motion placement_of(const Settings& settings) {
  const std::vector<double> offset =
      number_list_setting(settings, "offset", "X,Y", 1e6).value_or(std::vector{0.0, 0.0});
  return {offset[0], offset[1], std::fmod(number_setting(settings, "rotate", -1e6, 1e6).value_or(0), 360)};
}

}  // namespace

InputPicture load_picture(const Settings& settings, const std::string& option, const GivenInputs& given) {
  const std::string& path = settings.at(option);
  return decoded_input(read_input(settings, option, given, max_picture_file_bytes),
                       path == "-" ? "stdin" : path, option, settings);
}

InputPicture load_prototile(const Settings& settings, const GivenInputs& given) {
  if (settings.contains("prototile")) return load_picture(settings, "prototile", given);
  const ByteView built_in =
      embedded_file(fmt::format("assets/{}-way.png", static_cast<int>(method_of(settings))));
  return decoded_input({built_in.begin(), built_in.end()}, "the built-in prototile", "prototile", settings);
}

Picture placed(Picture picture, const Settings& settings) {
  const Motion motion = placement_of(settings);
  if (switch_setting(settings, "mirror")) picture = mirrored_four_fold(picture);
  const double quarters = std::round(motion.degrees / 90);
  picture = quarter_turned(std::move(picture), static_cast<int>(quarters));
  if (motion.degrees != 90 * quarters) picture = moved(picture, {0, 0, motion.degrees - 90 * quarters});
  if (motion.across != 0 || motion.down != 0) picture = slid(picture, motion.across, motion.down);
  return picture;
}

Settings placement_settings(const Settings& settings) {
  const Motion motion = placement_of(settings);
  Settings filled;
  if (switch_setting(settings, "mirror")) filled["mirror"] = "true";
  if (motion.degrees != 0) filled["rotate"] = fmt::format("{}", motion.degrees);
  if (motion.across != 0 || motion.down != 0)
    filled["offset"] = fmt::format("{},{}", motion.across, motion.down);
  return filled;
}

}  // namespace whorl
