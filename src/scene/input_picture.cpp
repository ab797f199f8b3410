#include "scene/input_picture.hpp"

#include <cmath>

#include "base/embedded.hpp"
#include "base/error.hpp"
#include "image/picture_motion.hpp"
#include "job/canvas.hpp"
#include "scene/pattern_settings.hpp"

namespace whorl {
namespace {

InputPicture decoded_input(Bytes contents, const std::string& name, const std::string& stem,
                           const Settings& settings) {
  InputPicture input{decode_picture(contents, name, canvas_of(settings).bits), {}};
  input.file = {stem + input.extension, std::move(contents)};
  return input;
}

InputPicture named_input(const std::string& name, const std::string& stem, const Settings& settings,
                         const GivenInputs& given) {
  return decoded_input(read_input(name, given, max_picture_file_bytes), name == "-" ? "stdin" : name, stem,
                       settings);
}

double opacity_of(const Settings& settings) {
  return number_setting(settings, "opacity", 0, 1).value_or(1);
}

void set_alpha(Picture& picture, bool is_opaque, float opacity) {
  for (int y = 0; y < picture.height; ++y) {
    for (int x = 0; x < picture.width; ++x) {
      const Rgba colour = picture.colour_at(x, y);
      picture.set(x, y, (is_opaque ? over(colour, {1, 1, 1, 1}) : colour) * opacity);
    }
  }
}

Motion placement_of(const Settings& settings) {
  const std::vector<double> offset =
      number_list_setting(settings, "offset", "X,Y", 1e6).value_or(std::vector{0.0, 0.0});
  return {offset[0], offset[1], std::fmod(number_setting(settings, "rotate", -1e6, 1e6).value_or(0), 360)};
}

}  // namespace

std::vector<InputPicture> load_pictures(const Settings& settings, const std::string& option,
                                        const GivenInputs& given) {
  std::vector<InputPicture> pictures;
  for (const std::string& name : list_setting(settings, option)) {
    pictures.push_back(
        named_input(name, pictures.empty() ? option : fmt::format("{}-{}", option, pictures.size() + 1),
                    settings, given));
  }
  return pictures;
}

InputPicture load_prototile(const Settings& settings, const GivenInputs& given) {
  if (settings.contains("prototile"))
    return named_input(settings.at("prototile"), "prototile", settings, given);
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
  const bool is_opaque = switch_setting(settings, "opaque");
  if (is_opaque || opacity_of(settings) < 1)
    set_alpha(picture, is_opaque, static_cast<float>(opacity_of(settings)));
  return picture;
}

Settings placement_settings(const Settings& settings) {
  const Motion motion = placement_of(settings);
  Settings filled;
  for (const char* name : {"mirror", "opaque"}) {
    if (switch_setting(settings, name)) filled[name] = "true";
  }
  if (opacity_of(settings) < 1) filled["opacity"] = fmt::format("{}", opacity_of(settings));
  if (motion.degrees != 0) filled["rotate"] = fmt::format("{}", motion.degrees);
  if (motion.across != 0 || motion.down != 0)
    filled["offset"] = fmt::format("{},{}", motion.across, motion.down);
  return filled;
}

}  // namespace whorl
