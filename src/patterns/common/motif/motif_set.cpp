#include "patterns/common/motif/motif_set.hpp"

#include "base/bytes.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "codec/read/font.hpp"
#include "job/text_encoding.hpp"
#include "patterns/common/shared_options.hpp"

namespace whorl {
namespace {

constexpr std::size_t max_motifs = 100000;
constexpr std::size_t max_font_bytes = std::size_t{1} << 28;
/// Less alpha is dust that an editor left.
constexpr int faintest_alpha = 4;

const Option words_option{
    "text", text_value("WORDS"), "A word, or lines of words, as a motif", {.is_list = true}};
const Option letters_option{"letters", text_value("ABC"), "Each of these letters as a motif"};
const Option font_option{"font",
                         path_value("FILE"),
                         "For both, as .ttf or .otf",
                         {.usually = "DejaVu Sans Mono", .role = Role::input}};
const Option variants_option{"variants",
                             integer_value("N", 1, 10000),
                             "How many curves a superformula's ranges give",
                             {.usual = "48", .omits_default = true}};
const Option orientation_option{"orientation",
                                text_value("DEGREES"),
                                "Clockwise: one angle, a list, A..B, MEAN~DEVIATION or random",
                                {.usual = "0"}};
const Option colour_rule_option{"color-by",
                                choice_value<ColourRule>({{"random", ColourRule::random},
                                                          {"turn", ColourRule::turn},
                                                          {"size", ColourRule::size},
                                                          {"motif", ColourRule::motif},
                                                          {"orientation", ColourRule::orientation}},
                                                         "RULE"),
                                "What chooses a colour"};
const Option tint_option{"tint", flag_value(), "Multiply pictures by the palette's colours too"};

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
  Motif motif{std::nullopt, picture, {left, top, right - left, bottom - top}, 0, name};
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

std::vector<Figure> figures_of_letters(OptionReader& options) {
  if (!options.has(words_option) && !options.has(letters_option)) return {};
  const std::string name = options.find(font_option).value_or(font_option.usually);
  const Bytes own = options.has(font_option) ? options.files().read(name, max_font_bytes) : Bytes();
  const Font font(options.has(font_option) ? ByteView(own) : embedded_file("font.ttf"), name);
  if (options.has(font_option)) options.keep(font_option, {"font.otf", own, name});
  std::vector<Font::Outline> outlines;
  for (const auto& option : {words_option, letters_option}) {
    if (!is_utf8(options.quote(option)))
      fail(Fault::usage, "--{} is not in UTF-8; change the terminal's encoding, or use a job file",
           option.name);
  }
  for (const std::string& words : options.list(words_option)) outlines.push_back(font.outline_of(words));
  if (const auto letters = options.find(letters_option))
    std::ranges::move(font.letters_of(*letters), std::back_inserter(outlines));
  std::vector<Figure> figures;
  for (const Font::Outline& outline : outlines) {
    std::vector<Loop> loops;
    for (const auto& polygon : outline) {
      loops.emplace_back();
      for (const auto& [x, y] : polygon) loops.back().push_back({x, y});
    }
    figures.emplace_back(fitted_to_unit_circle(std::move(loops)));
  }
  return figures;
}

}  // namespace

/// Names may share an item; the commas among corners part nothing.
std::vector<std::string> shape_texts(OptionReader& options) {
  std::vector<std::string> texts;
  for (const std::string& item : options.list(shape_option)) {
    const std::string text = lower_case(trimmed(item));
    const bool has_names = !text.empty() && text.front() >= 'a';
    for (const std::string& each : has_names ? split(text, ',') : std::vector{text}) texts.push_back(each);
  }
  return texts;
}

Motif Motif::mirrored() const {
  if (figure) return {figure->mirrored()};
  auto flipped = std::make_shared<Picture>(*picture);
  for (int y = 0; y < picture->height; ++y) {
    const auto copy_row = [&](const auto& from, auto& to) {
      std::copy_n(&from[picture->index_of(0, picture->height - 1 - y)], 4 * picture->width,
                  &to[picture->index_of(0, y)]);
    };
    copy_row(picture->rgba, flipped->rgba);
    if (!picture->deep.empty()) copy_row(picture->deep, flipped->deep);
  }
  return {std::nullopt,    flipped, {part.x, picture->height - part.bottom(), part.width, part.height},
          pixels_per_unit, name,    svg,
          !is_flipped};
}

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

bool MotifSet::has_polygons() const {
  return std::ranges::any_of(motifs,
                             [](const Motif& each) { return each.figure && !each.figure->is_round(); });
}

double MotifSet::enlargement_at(double radius) const {
  double most = 0;
  for (const Motif& motif : motifs) most = std::max(most, motif.picture ? radius / motif.pixels_per_unit : 0);
  return most;
}

Options motif_options() {
  return in_group("The motifs",
                  {shape_option, variants_option, words_option, letters_option, font_option, motif_option,
                   orientation_option, extra_channel_option, palette_option, colour_rule_option, tint_option,
                   recolour_option, filter_option, linear_light_option});
}

MotifSet read_motif_looks(OptionReader& options, const std::string& usual_orientation) {
  const std::string angles = options.has(orientation_option)
                                 ? lower_case(trimmed(options.get(orientation_option)))
                                 : usual_orientation;
  MotifSet set{{},
               Spread(angles == "random" ? "0..360" : angles, orientation_option.name, -720, 720),
               read_palette(options),
               options.get(colour_rule_option),
               options.get(tint_option),
               read_filtering(options)};
  options.settle(orientation_option, set.orientation.text());
  return set;
}

MotifSet read_motifs(OptionReader& options, const ReadingRules& rules) {
  MotifSet set = read_motif_looks(options);
  const std::vector<std::string> shapes = shape_texts(options);
  const std::size_t files = options.list(motif_option).size();
  const auto add = [&](const std::vector<Figure>& figures) {
    if (set.motifs.size() + figures.size() + files > max_motifs)
      fail(Fault::usage, "a pattern may have {} different motifs", max_motifs);
    for (const Figure& figure : figures) set.motifs.push_back({figure});
  };
  for (const std::string& text : shapes) {
    add(split(text, ':').front() == "superformula"
            ? superformula_figures(text, static_cast<int>(options.get(variants_option)),
                                   options.get(seed_option))
            : std::vector{parse_shape(text)});
  }
  add(figures_of_letters(options));
  for (const auto& [picture, name, svg] : read_pictures(options, motif_option, rules)) {
    set.motifs.push_back(picture_motif(set.tints_pictures ? fit_to_tint(picture) : picture, name));
    set.motifs.back().svg = svg;
  }
  if (set.motifs.empty()) set.motifs.push_back({Figure::ring(0)});

  // Released identities leave the default out.
  const bool is_usual =
      shapes.empty() || (set.motifs.size() == 1 && shapes == std::vector<std::string>{"circle"});
  is_usual ? options.omit(shape_option) : options.settle(shape_option, list_as_text(shapes));
  return set;
}

}  // namespace whorl
