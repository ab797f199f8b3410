#include "patterns/rotation/prototile/prototile_picture.hpp"

#include <cmath>

#include "base/bytes.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "patterns/common/input_picture.hpp"
#include "patterns/rotation/prototile/options.hpp"

namespace whorl::rotation {
namespace {

constexpr double largest_adjustment = 1e6;

const Option mirror_option{"mirror", flag_value(), "Reflect the picture four-fold"};
const Option rotate_option{"rotate",
                           number_value("DEGREES", -largest_adjustment, largest_adjustment),
                           "Turn the picture clockwise inside the prototile",
                           {.span = {-180, 180}}};
const Option offset_option{"offset", text_value("X,Y"),
                           "Slide it right and down, in its own widths and heights"};
const Option shift_option{"shift", text_value("X,Y"),
                          "The same, but it does not come back at the other edge"};
const Option picture_scale_option{"picture-scale",
                                  number_value("S", 0.05, 20),
                                  "Size the picture within its tile",
                                  {.usual = "1", .omits_default = true, .span = {0.2, 2}}};
const Option opaque_option{"opaque", flag_value(),
                           "Lay the picture on white, so that no tile shows through another"};

/// Fainter layers differ only in how many it takes, and 16 bits still hold this one's colours.
constexpr double faintest_layer = 257.0 / 65535;

Offset read_shares(OptionReader& options, const Option<std::string>& option, double largest) {
  const std::string text = options.find(option).value_or("0,0");
  const std::vector<std::string> parts = split(text, ',');
  const Offset shares{parse_number(parts.front()).value_or(HUGE_VAL),
                      parse_number(parts.back()).value_or(HUGE_VAL)};
  if (parts.size() != 2 || std::max(std::abs(shares.x), std::abs(shares.y)) > largest)
    fail(Fault::usage, "--{} is '{}'; use X,Y, with numbers up to {}", option.name, text, largest);
  options.settle(option, fmt::format("{},{}", shares.x, shares.y));
  if (shares.x == 0 && shares.y == 0) options.omit(option);
  return shares;
}

Motion read_turn_and_slide(OptionReader& options) {
  const auto [across, down] = read_shares(options, offset_option, largest_adjustment);
  const Motion motion{across, down, std::fmod(options.find(rotate_option).value_or(0), 360)};
  options.settle(rotate_option, fmt::format("{}", motion.degrees));
  if (motion.degrees == 0) options.omit(rotate_option);
  return motion;
}

}  // namespace

Options prototile_options() {
  return in_group("The prototile", {prototile_option, mirror_option, rotate_option, offset_option,
                                    shift_option, picture_scale_option, opaque_option, opacity_option,
                                    mask_option, fit_option, extra_channel_option});
}

DecodedPicture load_prototile(OptionReader& options, bool keeps_space, bool has_duplicates) {
  const std::string& stem = prototile_option.name;
  if (const auto name = options.find(prototile_option)) {
    Bytes file = options.files().read(*name, max_picture_file_bytes);
    // Duplicates would make the soft pixels along edges solid. The job records how it is spared that, as a
    // store keeps only the pixels.
    const bool spares_edges = has_duplicates && !options.get(opaque_option) && !options.has(cut_out_option);
    const SvgAlpha alpha = spares_edges ? alpha_of_svg(file, *name) : SvgAlpha::none;
    DecodedPicture decoded =
        take_picture(options, prototile_option, std::move(file), *name, stem, {.keeps_space = keeps_space});
    if (alpha == SvgAlpha::partial) options.assume(hard_edges_option, "true");
    if (alpha == SvgAlpha::cut_out || (spares_edges && !decoded.is_svg && !options.has(hard_edges_option) &&
                                       has_only_smoothed_edges(decoded.picture)))
      options.assume(cut_out_option, "true");
    if (alpha != SvgAlpha::none) options.assume(filter_option, "smooth");
    return decoded;
  }
  const ByteView file =
      embedded_file(fmt::format("assets/{}-way.png", static_cast<int>(options.get(method_option))));
  return take_picture(options, prototile_option, {file.begin(), file.end()}, "the built-in prototile", stem);
}

Adjustment read_adjustment(OptionReader& options) {
  Motion motion = read_turn_and_slide(options);
  const double quarters = std::round(motion.degrees / 90);
  motion.degrees -= 90 * quarters;
  return {options.get(mirror_option), static_cast<int>(quarters),  motion,
          options.get(opaque_option), options.get(opacity_option), read_shares(options, shift_option, 1)};
}

Picture adjusted(Picture picture, OptionReader& options) {
  const auto [mirrors, quarter_turns, motion, is_opaque, opacity, shift] = read_adjustment(options);
  if (mirrors) picture = mirrored_four_fold(picture);
  picture = quarter_turned(std::move(picture), quarter_turns);
  if (motion.degrees != 0) picture = moved(picture, {0, 0, motion.degrees}, read_filtering(options).is_crisp);
  if (motion.across != 0 || motion.down != 0) picture = slid(picture, motion.across, motion.down);
  return picture;
}

Prototile read_prototile(OptionReader& options, Picture picture, Duplicates duplicates) {
  const bool has_duplicates = duplicates != Duplicates::none;
  const bool is_counted = duplicates == Duplicates::counted;
  const bool is_opaque = options.get(opaque_option);
  const double opacity = options.get(opacity_option);
  const bool is_cut_out = has_duplicates && options.get(cut_out_option);
  const bool has_hard_edges = has_duplicates && options.get(hard_edges_option);
  const double layer = is_counted && opacity > 0 ? std::max(opacity, faintest_layer) : opacity;
  Finish finish{is_opaque, static_cast<float>(layer), Edges::none, has_duplicates && opacity < 1};
  if (!is_opaque && has_hard_edges) finish.edges = Edges::beside_clear;
  // Without an opacity, a cut-out need not count its duplicates at all.
  if (!is_opaque && is_cut_out) finish.edges = is_counted && opacity == 1 ? Edges::none : Edges::all;
  const PixelSize fitted{picture.width, picture.height};
  const Offset shift = read_adjustment(options).shift;
  picture = padded(std::move(picture), padding_for(fitted, shift.x, shift.y));
  Bytes coverage = finish.apply(picture);
  Prototile prototile = place_in_box(std::move(picture), options.get(method_option), options.get(fit_option),
                                     fitted, options.get(picture_scale_option));
  prototile.finish = finish;
  prototile.coverage = std::move(coverage);
  prototile.is_crisp = read_filtering(options).is_crisp;
  prototile.is_cut_out = is_cut_out && opacity == 1;
  prototile.faintness = opacity > 0 ? opacity / layer : 1;
  return prototile;
}

}  // namespace whorl::rotation
