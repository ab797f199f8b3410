#include "patterns/rotation/prototile/prototile_picture.hpp"

#include <cmath>

#include "base/bytes.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "job/lengths.hpp"
#include "patterns/common/input_picture.hpp"
#include "patterns/rotation/prototile/options.hpp"

namespace whorl::rotation {
namespace {

constexpr double largest_adjustment = 1e6;

const Option mirror_option{"mirror", flag_value(), "Reflect the picture four-fold"};
const Option rotate_option{"rotate", number_value("DEGREES", -largest_adjustment, largest_adjustment),
                           "Turn the picture clockwise inside the prototile"};
const Option offset_option{"offset", text_value("X,Y"),
                           "Slide it right and down, in its own widths and heights"};
const Option opaque_option{"opaque", flag_value(),
                           "Lay the picture on white, so that no tile shows through another"};
const Option opacity_option{"opacity",
                            number_value("ALPHA", 0, 1),
                            "Make the whole picture translucent",
                            {.usual = "1", .omits_default = true}};

void set_alpha(Picture& picture, bool is_opaque, float opacity) {
  for (int y = 0; y < picture.height; ++y) {
    for (int x = 0; x < picture.width; ++x) {
      const Rgba colour = picture.colour_at(x, y);
      picture.set(x, y, (is_opaque ? over(colour, {1, 1, 1, 1}) : colour) * opacity);
    }
  }
}

Motion read_turn_and_slide(OptionReader& options) {
  const std::string text = options.find(offset_option).value_or("0,0");
  const std::vector<std::string> parts = split(text, ',');
  const Motion motion{parse_number(parts.front()).value_or(HUGE_VAL),
                      parse_number(parts.back()).value_or(HUGE_VAL),
                      std::fmod(options.find(rotate_option).value_or(0), 360)};
  if (parts.size() != 2 || std::max(std::abs(motion.across), std::abs(motion.down)) > largest_adjustment)
    fail(Fault::usage, "--offset is '{}'; use X,Y, with numbers up to {}", text, largest_adjustment);

  options.settle(offset_option, fmt::format("{},{}", motion.across, motion.down));
  options.settle(rotate_option, fmt::format("{}", motion.degrees));
  if (motion.across == 0 && motion.down == 0) options.omit(offset_option);
  if (motion.degrees == 0) options.omit(rotate_option);
  return motion;
}

}  // namespace

Options prototile_options() {
  return in_group("The prototile",
                  {prototile_option, mirror_option, rotate_option, offset_option, opaque_option,
                   opacity_option, mask_option, fit_option, extra_channel_option});
}

DecodedPicture load_prototile(OptionReader& options, bool keeps_space) {
  const std::string& stem = prototile_option.name;
  if (const auto name = options.find(prototile_option))
    return take_picture(options, prototile_option, options.files().read(*name, max_picture_file_bytes), *name,
                        stem, {.keeps_space = keeps_space});
  const ByteView file =
      embedded_file(fmt::format("assets/{}-way.png", static_cast<int>(options.get(method_option))));
  return take_picture(options, prototile_option, {file.begin(), file.end()}, "the built-in prototile", stem);
}

Adjustment read_adjustment(OptionReader& options) {
  Motion motion = read_turn_and_slide(options);
  const double quarters = std::round(motion.degrees / 90);
  motion.degrees -= 90 * quarters;
  return {options.get(mirror_option), static_cast<int>(quarters), motion, options.get(opaque_option),
          options.get(opacity_option)};
}

Picture adjusted(Picture picture, OptionReader& options) {
  const auto [mirrors, quarter_turns, motion, is_opaque, opacity] = read_adjustment(options);
  if (mirrors) picture = mirrored_four_fold(picture);
  picture = quarter_turned(std::move(picture), quarter_turns);
  if (motion.degrees != 0) picture = moved(picture, {0, 0, motion.degrees}, read_filtering(options).is_crisp);
  if (motion.across != 0 || motion.down != 0) picture = slid(picture, motion.across, motion.down);
  if (is_opaque || opacity < 1) set_alpha(picture, is_opaque, static_cast<float>(opacity));
  return picture;
}

Prototile read_prototile(OptionReader& options, Picture picture) {
  Prototile prototile = place_in_box(std::move(picture), options.get(method_option), options.get(fit_option));
  prototile.is_crisp = read_filtering(options).is_crisp;
  return prototile;
}

}  // namespace whorl::rotation
