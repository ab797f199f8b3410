#include "patterns/rotation/working_space.hpp"

#include "codec/colour_converter.hpp"
#include "image/mapped_source.hpp"
#include "patterns/rotation/artwork/cell_view.hpp"
#include "patterns/rotation/prototile/options.hpp"

namespace whorl::rotation {
namespace {

constexpr Colour paper_white = {255, 255, 255, 255};

/// The background is given in sRGB.
Colour background_in(const Bytes& profile, Colour background) {
  if (profile.empty() || background[3] == 0 || background == paper_white) return background;
  const Colour given = background;
  if (const auto transform = ColourRoute{{}, profile, Intent::relative}.transform(false, {}))
    transform->apply(given.data(), background.data(), 1);
  return background;
}

Colour inks_of(const Bytes& profile, Colour background) {
  Colour inks{};
  if (background[3] == 0 || background == paper_white) return inks;
  if (const auto transform = ColourRoute{{}, profile}.transform(false, {{}, 4, {}, 8, true})) {
    transform->apply(background.data(), inks.data(), 1);
    return inks;
  }
  // The profile only converts from inks, so black takes all that it can.
  const int light = std::max({background[0], background[1], background[2]});
  for (int ink = 0; ink < 3; ++ink) inks[ink] = 255 * (light - background[ink]) / std::max(light, 1);
  inks[3] = 255 - light;
  return inks;
}

template <typename Sample>
void join_plates(std::span<const std::uint8_t* const> plates, std::uint8_t* to, std::int64_t pixels) {
  const auto* colours = reinterpret_cast<const Sample*>(plates[0]);
  const auto* black = reinterpret_cast<const Sample*>(plates[1]);
  auto* inks = reinterpret_cast<Sample*>(to);
  for (; pixels > 0; --pixels, colours += 3, black += 3) {
    for (const Sample light : {colours[0], colours[1], colours[2], black[0]})
      *inks++ = std::numeric_limits<Sample>::max() - light;
  }
}

/// Four inks, from one painting of cyan, magenta and yellow and one of black.
class InInks final : public Recoloured {
 public:
  InInks(std::shared_ptr<const Pattern> colours, std::shared_ptr<const Pattern> black,
         const ImageShape& shape)
      : Recoloured(std::move(colours)), black_(std::move(black)), shape_(shape) {}

  [[nodiscard]] std::unique_ptr<PixelSource> recoloured(const PainterOf& painter_of) const override {
    return mapped_source({painter_of(*inner_), painter_of(*black_)}, shape_,
                         shape_.bits == 16 ? join_plates<std::uint16_t> : join_plates<std::uint8_t>);
  }

 private:
  std::shared_ptr<const Pattern> black_;
  ImageShape shape_;
};

Plan plan_in_inks(OptionReader& options, DecodedPicture& input, const PicturePlanner& plan_with) {
  options.refuse({linear_light_option}, "with the inks of a CMYK picture");
  Canvas canvas = options.canvas();
  if (canvas.background[3] == 0) options.warn("CMYK has no alpha, so the clear parts become bare paper");
  Colour light = inks_of(input.profile, canvas.background);
  for (std::uint8_t& value : light) value = 255 - value;
  canvas.background = {light[3], light[3], light[3], 255};
  const Plan black = plan_with(options, std::move(input.black), canvas);
  canvas.background = {light[0], light[1], light[2], 255};
  Plan plan = plan_with(options, std::move(input.picture), canvas);
  plan.job.shape.channels = 4;
  plan.job.shape.is_cmyk = true;
  plan.pattern = std::make_shared<InInks>(plan.pattern, black.pattern, plan.job.shape);
  return plan;
}

Plan plan_in_light(OptionReader& options, DecodedPicture& input, Colour background,
                   const PicturePlanner& plan_with) {
  options.refuse({layer_option}, "with --linear-light");
  const std::shared_ptr<const LightCurve> curve = light_curve_of(input.profile);
  Plan plan = plan_with(options, curve->in_light(std::move(input.picture)), {.background = {}, .bits = 16});
  plan.job.shape = options.canvas().shape_for(plan.job.shape.size);
  plan.pattern = encoded_from_light(plan.pattern, plan.job.shape, background, curve);
  return plan;
}

}  // namespace

Plan plan_in_working_space(OptionReader& options, DecodedPicture input, const PicturePlanner& plan_with) {
  const bool is_linear = options.get(linear_light_option);
  const bool has_own_colours = options.has(show_option) && options.get(show_option) != Show::picture;
  if (input.profile.empty() && !is_linear) {
    Plan plan = plan_with(options, std::move(input.picture), options.canvas());
    if (input.may_have_inks && !has_own_colours) plan.keeping_inks = {{colour_space_option.name, "source"}};
    return plan;
  }
  if (has_own_colours)
    options.refuse({linear_light_option, colour_space_option}, "with --show, which has colours of its own");
  const bool is_cmyk = input.black.width > 0;
  Canvas canvas = options.canvas();
  canvas.background = background_in(input.profile, canvas.background);
  Plan plan = is_cmyk     ? plan_in_inks(options, input, plan_with)
              : is_linear ? plan_in_light(options, input, canvas.background, plan_with)
                          : plan_with(options, std::move(input.picture), canvas);

  plan.job.profile = std::move(input.profile);

  return plan;
}

}  // namespace whorl::rotation
