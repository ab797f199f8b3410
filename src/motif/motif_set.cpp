#include "motif/motif_set.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "motif/shapes.hpp"
#include "plane/shared_options.hpp"

namespace whorl {
namespace {

constexpr std::size_t max_motifs = 64;
/// Less alpha is dust that an editor left.
constexpr int faintest_alpha = 4;

const std::vector<std::string> colour_rule_names = {"random", "turn", "size", "motif", "orientation"};

Motif picture_motif(const std::shared_ptr<const Picture>& picture, const std::string& name) {
  // The ends of each row that has any.
  std::vector<Point> corners;
  int left = picture->width;
  int right = 0;
  for (int y = 0; y < picture->height; ++y) {
    int first = 0;
    int end = picture->width;
    while (first < end && picture->at(first, y)[3] < faintest_alpha) ++first;
    while (first < end && picture->at(end - 1, y)[3] < faintest_alpha) --end;
    if (first == end) continue;
    left = std::min(left, first);
    right = std::max(right, end);
    for (const double line : {y, y + 1})
      corners.insert(corners.end(), {{1.0 * first, line}, {1.0 * end, line}});
  }
  if (corners.empty()) fail(Fault::usage, "the motif '{}' is clear all over; choose another picture", name);
  const auto top = static_cast<int>(corners.front().y);
  const auto bottom = static_cast<int>(corners.back().y);
  Motif motif{std::nullopt, picture, {left, top, right - left, bottom - top}, 0};
  for (const Point corner : corners)
    motif.pixels_per_unit =
        std::max(motif.pixels_per_unit, length(corner - Point{(left + right) / 2.0, (top + bottom) / 2.0}));
  return motif;
}

/// No tint would show on a black silhouette, so that turns white.
std::shared_ptr<const Picture> fit_to_tint(const std::shared_ptr<const Picture>& picture) {
  auto white = std::make_shared<Picture>(*picture);
  for (int y = 0; y < picture->height; ++y) {
    for (int x = 0; x < picture->width; ++x) {
      const Rgba colour = picture->colour_at(x, y);
      if (std::max({colour.red, colour.green, colour.blue}) > 0.2F) return picture;
      white->set(x, y, Rgba{1, 1, 1, 1} * colour.alpha);
    }
  }
  return white;
}

/// Names may share an item; the commas among corners part nothing.
std::vector<std::string> shape_texts(const Settings& settings) {
  std::vector<std::string> texts;
  for (const std::string& item : list_setting(settings, "shape")) {
    const std::string text = lower_case(item);
    const bool has_names = !text.empty() && text.front() >= 'a';
    for (const std::string& each : has_names ? split(text, ',') : std::vector{text}) texts.push_back(each);
  }
  return texts;
}

}  // namespace

Colour MotifSet::colour_for(const ColourKeys& keys, Random& random) const {
  if (motifs[keys.motif].picture && !tints_pictures) return {255, 255, 255, 255};
  const std::vector<Colour>& colours = palette.colours();
  const std::vector<double>& listed = orientation.listed();
  switch (colour_rule) {
    case ColourRule::random:
      return colours[random.below(std::ssize(colours))];
    case ColourRule::turn:
      return colours[keys.turn % std::ssize(colours)];
    case ColourRule::size:
      return palette.at(keys.smallness);
    case ColourRule::motif:
      return colours[keys.motif % colours.size()];
    case ColourRule::orientation:
      break;
  }
  if (!listed.empty())
    return colours[(std::find(listed.begin(), listed.end(), keys.degrees) - listed.begin()) % colours.size()];
  return palette.at((keys.degrees - orientation.least()) / (orientation.most() - orientation.least() + 1e-9));
}

double MotifSet::enlargement_at(double radius) const {
  double most = 0;
  for (const Motif& motif : motifs) most = std::max(most, motif.picture ? radius / motif.pixels_per_unit : 0);
  return most;
}

const Options& motif_options() {
  static const Options options = {
      {"shape", "NAME",
       fmt::format("A motif: {}; NAME:HOLE; or corners 'X,Y X,Y X,Y' (default: circle)", shape_names()),
       false, true},
      {"motif", "FILE", "A picture with alpha as a motif. Repeat either option for several", true, true},
      {"orientation", "DEGREES", "Clockwise: one angle, a list, A..B, MEAN~DEVIATION or random (default: 0)"},
      palette_option(),
      {"color-by", join(colour_rule_names, "|"), "What chooses a motif's colour (default: random)"},
      {"tint", "", "Multiply pictures by the palette's colours too"}};
  return options;
}

MotifSet read_motifs(const Settings& settings, const GivenInputs& given, Plan& plan) {
  const std::string angles = lower_case(trimmed(setting(settings, "orientation").value_or("0")));
  const std::size_t rule = choice_setting(settings, "color-by", colour_rule_names);
  MotifSet set{{},
               Spread(angles == "random" ? "0..360" : angles, "orientation", -720, 720),
               palette_of(settings),
               static_cast<ColourRule>(rule),
               switch_setting(settings, "tint")};
  const std::vector<std::string> shapes = shape_texts(settings);
  const std::vector<std::string> files = list_setting(settings, "motif");
  if (shapes.size() + files.size() > max_motifs)
    fail(Fault::usage, "{} motifs are given, and a pattern may have {}", shapes.size() + files.size(),
         max_motifs);
  for (const std::string& text : shapes) set.motifs.push_back({parse_shape(text)});
  for (const auto& picture : take_pictures(settings, "motif", given, plan))
    set.motifs.push_back(picture_motif(set.tints_pictures ? fit_to_tint(picture) : picture,
                                       files[set.motifs.size() - shapes.size()]));
  if (set.motifs.empty()) set.motifs.push_back({Figure::ring(0)});

  Settings& filled = plan.job.settings;
  filled.insert({{"orientation", set.orientation.text()},
                 {"palette", set.palette.text()},
                 {"color-by", colour_rule_names[rule]}});
  // The studio fills its controls from these, and a default circle would stay beside a picture chosen later.
  if (!shapes.empty() && !(files.empty() && shapes == std::vector<std::string>{"circle"}))
    filled["shape"] = join(shapes, "\n");
  if (set.tints_pictures) filled["tint"] = "true";
  return set;
}

}  // namespace whorl
