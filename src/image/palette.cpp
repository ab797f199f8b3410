#include "image/palette.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>

#include "base/error.hpp"
#include "base/text.hpp"

namespace whorl {
namespace {

constexpr std::size_t max_palette_colours = 256;

const std::map<std::string, std::string>& named_palettes() {
  static const std::map<std::string, std::string> all = {
      {"gray", "000,fff"},
      // Most orbits end early, so these three crowd their colours near 0.
      {"peacock",
       "fbf1d5@0,f4c64f@0.03,55b6a5@0.06,1c7ea0@0.1,14284b@0.17,7a2f68@0.28,e8553d@0.45,f4c64f@0.7,0c1428@1"},
      {"ember", "120a1e@0,4a1248@0.04,b02a48@0.09,f07830@0.16,fcd462@0.28,fff8e0@0.55,28102c@1"},
      {"delft", "f8f6ee@0,c4d8ec@0.04,5c8cc8@0.09,1c3c88@0.16,0c1840@0.3,7ca4d4@0.6,f8f6ee@1"},
      {"harbour", "14284b,1c7ea0,55b6a5,f4c64f,e8553d"},
      {"meadow", "23482c,3f7d3a,86b049,d3d86b,f0b840"},
      // Ten samples of each map by Nathaniel Smith and Stéfan van der Walt (CC0); viridis with Eric Firing.
      {"viridis", "440154,482878,3e4989,31688e,26828e,1f9e89,35b779,6ece58,b5de2b,fde725"},
      {"magma", "000004,180f3d,440f76,721f81,9e2f7f,cd4071,f1605d,fd9668,feca8d,fcfdbf"},
      {"inferno", "000004,1b0c41,4a0c6b,781c6d,a52c60,cf4446,ed6925,fb9b06,f7d13d,fcffa4"},
      {"plasma", "0d0887,46039f,7201a8,9c179e,bd3786,d8576b,ed7953,fb9f3a,fdca26,f0f921"}};
  return all;
}

/// Not a number unless the whole text is one.
double place_in(const std::string& text) {
  double place = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), place);
  return error == std::errc() && end == text.data() + text.size() ? place : std::nan("");
}

}  // namespace

std::vector<std::string> palette_names() {
  std::vector<std::string> names;
  for (const auto& entry : named_palettes()) names.push_back(entry.first);
  return names;
}

Palette::Palette(std::string_view text, std::string_view option) : text_(lower_case(trimmed(text))) {
  if (text_ == "grey") text_ = "gray";
  const bool is_named = named_palettes().contains(text_);
  const std::vector<std::string> stops = split(is_named ? named_palettes().at(text_) : text_, ',');
  if (stops.size() > max_palette_colours)
    fail(Fault::usage, "--{} has {} colours, and may have at most {}", option, stops.size(),
         max_palette_colours);
  const bool has_places = stops.front().find('@') != std::string::npos;
  std::vector<std::string> spelled;
  for (const std::string& stop : stops) {
    const std::vector<std::string> parts = split(stop, '@');
    const std::optional<Colour> colour = parse_colour(parts.front());
    if (!colour) {
      fail(Fault::usage,
           "--{} has '{}', which is no colour; use colours such as 'navy,#f80,white', or one of {}", option,
           parts.front(), join(palette_names(), ", "));
    }
    const double even = static_cast<double>(places_.size()) / std::max<double>(stops.size() - 1, 1);
    const double place = has_places ? place_in(parts.back()) : even;
    if (parts.size() != (has_places ? 2U : 1U) ||
        !(place >= (places_.empty() ? 0 : places_.back()) && place <= 1)) {
      fail(Fault::usage,
           "--{} has '{}'; give all colours places that rise from 0 to 1, as in 'navy@0,#f80@0.2', or none",
           option, stop);
    }
    colours_.push_back(*colour);
    places_.push_back(place);
    spelled.push_back(format_background(*colour) + (has_places ? fmt::format("@{}", place) : ""));
  }
  if (!is_named) text_ = join(spelled, ",");
}

Colour Palette::at(double place) const {
  const auto next = std::upper_bound(places_.begin(), places_.end(), place);
  if (next == places_.begin()) return colours_.front();
  if (next == places_.end()) return colours_.back();
  const std::size_t index = next - places_.begin();
  const double share = (place - places_[index - 1]) / (places_[index] - places_[index - 1]);
  Colour mixed{};
  for (std::size_t channel = 0; channel < mixed.size(); ++channel)
    mixed[channel] = std::lround(std::lerp(colours_[index - 1][channel], colours_[index][channel], share));
  return mixed;
}

}  // namespace whorl
