#include "codec/read/font.hpp"

#if WHORL_HAS_HARFBUZZ
#include <hb.h>
#endif

#if WHORL_HAS_FRIBIDI
#include <fribidi.h>
#endif

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "base/error.hpp"
#include "base/text.hpp"
#include "codec/read/optional_library.hpp"

namespace whorl {

struct Font::Face {
  OptionalLibrary library;
#if WHORL_HAS_HARFBUZZ
  std::shared_ptr<hb_font_t> font{};
#endif
};

Font::~Font() = default;

#if WHORL_HAS_HARFBUZZ

namespace {

constexpr int units_in_an_em = 4096;
constexpr std::size_t most_outline_corners = 20000;

/// Takes HarfBuzz's strokes, and cuts curves into lines that stray about a thousandth of an em.
struct Pen {
  using Place = std::array<double, 2>;

  Font::Outline* outline = nullptr;
  Place origin{};

  void line_to(double x, double y) const { outline->back().push_back({origin[0] + x, -origin[1] - y}); }

  static void move(hb_draw_funcs_t* /*funcs*/, void* pen, hb_draw_state_t* /*state*/, float x, float y,
                   void* /*data*/) {
    static_cast<Pen*>(pen)->outline->emplace_back();
    static_cast<Pen*>(pen)->line_to(x, y);
  }

  static void line(hb_draw_funcs_t* /*funcs*/, void* pen, hb_draw_state_t* /*state*/, float x, float y,
                   void* /*data*/) {
    static_cast<Pen*>(pen)->line_to(x, y);
  }

  /// HarfBuzz makes a quadratic curve into one of these.
  static void curve(hb_draw_funcs_t* /*funcs*/, void* pen, hb_draw_state_t* state, float x1, float y1,
                    float x2, float y2, float x3, float y3, void* /*data*/) {
    const double bend = std::hypot(state->current_x - 2 * x1 + x2, state->current_y - 2 * y1 + y2) +
                        std::hypot(x1 - 2 * x2 + x3, y1 - 2 * y2 + y3);
    const int steps = std::min(static_cast<int>(std::sqrt(bend / 4)) + 1, 32);
    for (int step = 1; step <= steps; ++step) {
      const double t = 1.0 * step / steps;
      const auto at = [t, s = 1 - t](double a, double b, double c, double d) {
        return s * s * (s * a + 3 * t * b) + t * t * (3 * s * c + t * d);
      };
      static_cast<Pen*>(pen)->line_to(at(state->current_x, x1, x2, x3), at(state->current_y, y1, y2, y3));
    }
  }
};

void draw_glyph(const OptionalLibrary& hb, hb_font_t* font, hb_codepoint_t glyph, Pen pen) {
  const std::shared_ptr<hb_draw_funcs_t> strokes(WHORL_FROM(hb, hb_draw_funcs_create)(),
                                                 WHORL_FROM(hb, hb_draw_funcs_destroy));
  WHORL_FROM(hb, hb_draw_funcs_set_move_to_func)(strokes.get(), Pen::move, nullptr, nullptr);
  WHORL_FROM(hb, hb_draw_funcs_set_line_to_func)(strokes.get(), Pen::line, nullptr, nullptr);
  WHORL_FROM(hb, hb_draw_funcs_set_cubic_to_func)(strokes.get(), Pen::curve, nullptr, nullptr);
#if HB_VERSION_ATLEAST(7, 0, 0)
  WHORL_FROM(hb, hb_font_draw_glyph)(font, glyph, strokes.get(), &pen);
#else
  WHORL_FROM(hb, hb_font_get_glyph_shape)(font, glyph, strokes.get(), &pen);
#endif
}

using Letters = std::vector<std::uint32_t>;

std::shared_ptr<hb_buffer_t> new_buffer(const OptionalLibrary& hb) {
  return {WHORL_FROM(hb, hb_buffer_create)(), WHORL_FROM(hb, hb_buffer_destroy)};
}

Letters letters_in(const OptionalLibrary& hb, const std::string& text) {
  const auto buffer = new_buffer(hb);
  WHORL_FROM(hb, hb_buffer_add_utf8)(buffer.get(), text.data(), static_cast<int>(text.size()), 0, -1);
  unsigned count = 0;
  const hb_glyph_info_t* all = WHORL_FROM(hb, hb_buffer_get_glyph_infos)(buffer.get(), &count);
  Letters letters;
  for (const hb_glyph_info_t& each : std::span(all, count)) letters.push_back(each.codepoint);
  return letters;
}

/// Of Unicode's bidirectional algorithm: odd ones run from right to left.
std::vector<signed char> levels_of([[maybe_unused]] const Letters& letters, const std::string& text) {
  std::vector<signed char> levels(letters.size());
  constexpr std::uint32_t first_hebrew = 0x590;
  if (letters.empty() || std::ranges::max(letters) < first_hebrew) return levels;
  const OptionalLibrary bidi({WHORL_FRIBIDI_LIBRARY, "FriBidi", "libfribidi0", "libfribidi-dev", "fribidi",
                              "give the letters as pictures"},
                             text, "text that may run from right to left");
#if WHORL_HAS_FRIBIDI
  FriBidiParType direction = FRIBIDI_PAR_ON;
  WHORL_FROM(bidi, fribidi_log2vis)
  (letters.data(), static_cast<int>(letters.size()), &direction, nullptr, nullptr, nullptr, levels.data());
#endif
  return levels;
}

/// Letters of one script and one direction.
struct TextRun {
  int start = 0;
  int length = 0;
  int level = 0;
  hb_script_t script = HB_SCRIPT_COMMON;
};

/// From left to right.
std::vector<TextRun> runs_of(const OptionalLibrary& hb, const Letters& letters, const std::string& text) {
  const std::vector<signed char> levels = levels_of(letters, text);
  std::vector<TextRun> runs;
  for (int at = 0; at < std::ssize(letters); ++at) {
    const hb_script_t own =
        WHORL_FROM(hb, hb_unicode_script)(WHORL_FROM(hb, hb_unicode_funcs_get_default)(), letters[at]);
    const bool is_shared = own == HB_SCRIPT_COMMON || own == HB_SCRIPT_INHERITED;
    if (runs.empty() || runs.back().level != levels[at] ||
        (!is_shared && runs.back().script != HB_SCRIPT_COMMON && runs.back().script != own))
      runs.push_back({at, 0, levels[at]});
    ++runs.back().length;
    if (!is_shared) runs.back().script = own;
  }
  for (int level = levels.empty() ? 0 : std::ranges::max(levels); level > 0; --level) {
    for (auto first = runs.begin(); first != runs.end();) {
      const auto end = std::find_if(first, runs.end(), [&](const TextRun& run) { return run.level < level; });
      std::reverse(first, end);
      first = end == runs.end() ? end : end + 1;
    }
  }
  return runs;
}

std::shared_ptr<hb_buffer_t> shaped(const OptionalLibrary& hb, hb_font_t* font, const Letters& letters,
                                    const TextRun& run, bool joins) {
  auto buffer = new_buffer(hb);
  WHORL_FROM(hb, hb_buffer_add_codepoints)
  (buffer.get(), letters.data(), static_cast<int>(letters.size()), run.start, run.length);
  // The user's locale must not change a pattern.
  WHORL_FROM(hb, hb_buffer_set_language)(buffer.get(), WHORL_FROM(hb, hb_language_from_string)("und", -1));
  WHORL_FROM(hb, hb_buffer_set_direction)
  (buffer.get(), run.level % 2 == 0 ? HB_DIRECTION_LTR : HB_DIRECTION_RTL);
  WHORL_FROM(hb, hb_buffer_guess_segment_properties)(buffer.get());
  const hb_feature_t no_ligatures{HB_TAG('l', 'i', 'g', 'a'), 0, HB_FEATURE_GLOBAL_START,
                                  HB_FEATURE_GLOBAL_END};
  WHORL_FROM(hb, hb_shape)(font, buffer.get(), &no_ligatures, joins ? 0 : 1);
  return buffer;
}

/// Such as "'ß' (U+00DF)".
std::string name_of_letter(const std::string& text, const Letters& letters, std::size_t index) {
  std::string own;
  std::size_t begun = 0;
  for (const char byte : text) {
    begun += (byte & 0xc0) != 0x80 ? 1 : 0;
    if (begun == index + 1) own += byte;
  }
  return fmt::format("'{}' (U+{:04X})", own, letters[index]);
}

}  // namespace

#endif

Font::Font([[maybe_unused]] ByteView file, std::string name)
    : name_(std::move(name)),
      face_(new Face{{{WHORL_HARFBUZZ_LIBRARY, "HarfBuzz", "libharfbuzz0b", "libharfbuzz-dev", "harfbuzz",
                       "give the letters as pictures"},
                      name_,
                      "a font"}}) {
#if WHORL_HAS_HARFBUZZ
  const OptionalLibrary& hb = face_->library;
  const std::shared_ptr<hb_blob_t> blob(
      WHORL_FROM(hb, hb_blob_create)(text_of(file).data(), file.size(), HB_MEMORY_MODE_READONLY, nullptr,
                                     nullptr),
      WHORL_FROM(hb, hb_blob_destroy));
  const std::shared_ptr<hb_face_t> face(WHORL_FROM(hb, hb_face_create)(blob.get(), 0),
                                        WHORL_FROM(hb, hb_face_destroy));
  if (WHORL_FROM(hb, hb_face_get_glyph_count)(face.get()) == 0)
    fail(Fault::data,
         "'{}' is not a font that Whorl reads; name a .ttf, .otf or .ttc file, and unpack a WOFF first",
         name_);
  face_->font.reset(WHORL_FROM(hb, hb_font_create)(face.get()), WHORL_FROM(hb, hb_font_destroy));
  WHORL_FROM(hb, hb_font_set_scale)(face_->font.get(), units_in_an_em, units_in_an_em);
#endif
}

std::vector<Font::Outline> Font::set([[maybe_unused]] const std::string& text,
                                     [[maybe_unused]] bool joins) const {
  std::vector<Outline> all;
#if WHORL_HAS_HARFBUZZ
  const OptionalLibrary& hb = face_->library;
  const Letters letters = letters_in(hb, text);
  std::map<unsigned, Outline> clusters;
  double x = 0;
  for (const TextRun& run : runs_of(hb, letters, text)) {
    const auto buffer = shaped(hb, face_->font.get(), letters, run, joins);
    unsigned count = 0;
    const hb_glyph_info_t* glyphs = WHORL_FROM(hb, hb_buffer_get_glyph_infos)(buffer.get(), &count);
    const hb_glyph_position_t* places = WHORL_FROM(hb, hb_buffer_get_glyph_positions)(buffer.get(), &count);
    for (unsigned at = 0; at < count; x += places[at++].x_advance) {
      // An accent belongs to the cluster of the letter before it.
      std::size_t lacking = glyphs[at].cluster;
      for (hb_codepoint_t glyph = 0; glyphs[at].codepoint == 0; ++lacking) {
        if (lacking + 1 == letters.size() ||
            WHORL_FROM(hb, hb_font_get_nominal_glyph)(face_->font.get(), letters[lacking], &glyph) == 0)
          fail(Fault::usage, "the font '{}' lacks a letter of '{}': {}; choose another with --font", name_,
               text, name_of_letter(text, letters, lacking));
      }
      draw_glyph(
          hb, face_->font.get(), glyphs[at].codepoint,
          {&clusters[joins ? 0 : glyphs[at].cluster], {x + places[at].x_offset, 1.0 * places[at].y_offset}});
    }
  }
  for (auto& entry : clusters) {
    std::size_t corners = 0;
    for (auto& loop : entry.second) {
      if (loop.back() == loop.front()) loop.pop_back();
      corners += loop.size();
    }
    if (corners > most_outline_corners)
      fail(Fault::usage, "a motif in '{}' has {} corners, and may have {}; use shorter words", name_, corners,
           most_outline_corners);
    std::erase_if(entry.second, [](const auto& loop) { return loop.size() < 3; });
    if (!entry.second.empty()) all.push_back(std::move(entry.second));
  }
#endif
  if (all.empty()) fail(Fault::usage, "'{}' has no outline in the font '{}'", text, name_);
  return all;
}

Font::Outline Font::outline_of(const std::string& text) const {
  const std::vector<std::string> lines = split(trimmed(text), '\n');
  if (lines.size() == 1) return set(lines.front(), true).front();
  Outline all;
  for (std::size_t line = 0; line < lines.size(); ++line) {
    if (lines[line].empty()) continue;
    Outline own = set(lines[line], true).front();
    std::set<double> across;
    for (const auto& loop : own) {
      for (const auto& corner : loop) across.insert(corner[0]);
    }
    for (auto& loop : own) {
      for (auto& [x, y] : loop) {
        x -= (*across.begin() + *across.rbegin()) / 2;
        y += 1.2 * units_in_an_em * static_cast<double>(line);
      }
      all.push_back(std::move(loop));
    }
  }
  return all;
}

std::vector<Font::Outline> Font::letters_of(const std::string& text) const {
  return set(replaced(text, "\n", " "), false);
}

}  // namespace whorl
