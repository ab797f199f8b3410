#include "patterns/common/wallpaper.hpp"

#include <algorithm>
#include <numbers>

namespace whorl {
namespace {

/// Whole pixels that are within a thousandth of one of the proportions sqrt(3) : 1, so the image itself
/// tiles.
constexpr PixelSize hexagonal_size{2340, 1351};

struct Generators {
  std::string name;
  int order_of_rotation = 1;
  /// Each shift is in shares of the repeat.
  std::vector<Isometry> others{};
};

const std::vector<Generators>& wallpaper_groups() {
  const Isometry upright_mirror{180, true};
  const Isometry centring{0, false, {0.5, 0.5}};
  static const std::vector<Generators> all = {{"p1"},
                                              {"p2", 2},
                                              {"pm", 1, {upright_mirror}},
                                              {"pg", 1, {{180, true, {0, 0.5}}}},
                                              {"cm", 1, {upright_mirror, centring}},
                                              {"pmm", 2, {upright_mirror}},
                                              {"pmg", 2, {{180, true, {0.5, 0}}}},
                                              {"pgg", 2, {{180, true, {0.5, 0.5}}}},
                                              {"cmm", 2, {upright_mirror, centring}},
                                              {"p4", 4},
                                              {"p4m", 4, {upright_mirror}},
                                              {"p4g", 4, {{180, true, {0.5, 0.5}}}},
                                              {"p3", 3, {centring}},
                                              {"p3m1", 3, {centring, {0, true}}},
                                              {"p31m", 3, {centring, upright_mirror}},
                                              {"p6", 6, {centring}},
                                              {"p6m", 6, {centring, upright_mirror}}};
  return all;
}

const Generators& generators_of(const std::string& name) {
  return *std::ranges::find(wallpaper_groups(), name, &Generators::name);
}

/// An image shows one repeat along one side, and must have a whole number along the other, to the nearest
/// pixel.
PixelSize nearest_repeating_size(PixelSize size, Point repeat) {
  const double wide =
      static_cast<double>(size.width) / static_cast<double>(size.height) * repeat.y / repeat.x;
  const double proportions = repeat.x / repeat.y * (wide > 1 ? std::round(wide) : 1 / std::round(1 / wide));
  const std::int64_t width = std::max(std::llround(static_cast<double>(size.height) * proportions), 1LL);
  const std::int64_t height = std::max(std::llround(static_cast<double>(size.width) / proportions), 1LL);
  return std::abs(width - size.width) < std::abs(height - size.height) ? PixelSize{width, size.height}
                                                                       : PixelSize{size.width, height};
}

}  // namespace

Wallpaper::Wallpaper(const std::string& name, Point wanted) : name_(name), repeat_(wanted), symmetries_(1) {
  const Generators& group = generators_of(name);
  is_hexagonal_ = group.order_of_rotation % 3 == 0;
  const double side = std::max(wanted.x, wanted.y);
  if (!has_free_proportions(name)) repeat_ = {side, is_hexagonal_ ? side / std::numbers::sqrt3 : side};
  std::vector<Isometry> generators = group.others;
  for (Isometry& each : generators) each.shift = {each.shift.x * repeat_.x, each.shift.y * repeat_.y};
  generators.push_back({360 / group.order_of_rotation});
  // This runs until no product is new.
  for (std::size_t at = 0; at < symmetries_.size(); ++at) {  // NOLINT(modernize-loop-convert)
    for (const Isometry& first : generators) {
      const Isometry second = symmetries_[at];
      const Isometry both{(360 + second.degrees + (second.mirrors ? -first.degrees : first.degrees)) % 360,
                          second.mirrors != first.mirrors, second.of(first.shift)};
      const bool is_known = std::ranges::any_of(symmetries_, [&](const Isometry& other) {
        return other.degrees == both.degrees && other.mirrors == both.mirrors &&
               coincide(other.shift, both.shift);
      });
      if (!is_known) symmetries_.push_back(both);
    }
  }
}

bool Wallpaper::has_free_proportions(const std::string& name) {
  return generators_of(name).order_of_rotation <= 2;
}

Point Wallpaper::wrapped(Point place) const {
  return place -
         Point{std::floor(place.x / repeat_.x) * repeat_.x, std::floor(place.y / repeat_.y) * repeat_.y};
}

bool Wallpaper::coincide(Point a, Point b) const {
  return squared(wrapped(a - b + repeat_ * 0.5) - repeat_ * 0.5) < 1e-20 * squared(repeat_);
}

PlaneView Wallpaper::view(OptionReader& options) const {
  Point shown = repeat_;
  if (const auto& trim = options.canvas().trim) {
    const Point image{static_cast<double>(trim->width), static_cast<double>(trim->height)};
    shown = image * std::max(repeat_.x / image.x, repeat_.y / image.y);
  }
  PlaneView view =
      view_of_area(options, {0, 0, shown.x, shown.y},
                   is_hexagonal_ && !options.has(area_option) ? std::optional(hexagonal_size) : std::nullopt);
  const Canvas& canvas = options.canvas();
  if (!canvas.trim || options.has(area_option)) return view;
  if (const PixelSize nearest = nearest_repeating_size(*canvas.trim, repeat_); nearest != *canvas.trim) {
    const PaperSize paper{canvas.length_of(static_cast<double>(nearest.width)),
                          canvas.length_of(static_cast<double>(nearest.height))};
    view.notes.push_back(fmt::format(
        "note: at this size the image does not join its own copies; the nearest size that does is {}x{}{}",
        nearest.width, nearest.height, canvas.paper ? ", or " + format_paper_size(paper) : ""));
  }
  return view;
}

const Option<std::string>& symmetry_option() {
  static const Option option = [] {
    std::vector<std::string> names = {"none"};
    for (const Generators& group : wallpaper_groups()) names.push_back(group.name);
    return Option{"symmetry",
                  name_value(names, "GROUP"),
                  "A wallpaper group",
                  {.omits_default = true, .control = Control::starts_anew}};
  }();
  return option;
}

std::optional<std::string> read_symmetry(OptionReader& options) {
  const std::string name = options.get(symmetry_option());
  return name == "none" ? std::nullopt : std::optional(name);
}

}  // namespace whorl
