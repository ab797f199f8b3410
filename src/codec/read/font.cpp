#include "codec/read/font.hpp"

#if WHORL_HAS_HARFBUZZ
#include <hb.h>
#endif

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
  const std::shared_ptr<hb_buffer_t> buffer(WHORL_FROM(hb, hb_buffer_create)(),
                                            WHORL_FROM(hb, hb_buffer_destroy));
  WHORL_FROM(hb, hb_buffer_add_utf8)(buffer.get(), text.data(), static_cast<int>(text.size()), 0, -1);
  // The user's locale must not change a pattern.
  WHORL_FROM(hb, hb_buffer_set_language)(buffer.get(), WHORL_FROM(hb, hb_language_from_string)("und", -1));
  WHORL_FROM(hb, hb_buffer_guess_segment_properties)(buffer.get());
  const hb_feature_t no_ligatures{HB_TAG('l', 'i', 'g', 'a'), 0, HB_FEATURE_GLOBAL_START,
                                  HB_FEATURE_GLOBAL_END};
  WHORL_FROM(hb, hb_shape)(face_->font.get(), buffer.get(), &no_ligatures, joins ? 0 : 1);
  unsigned count = 0;
  const hb_glyph_info_t* glyphs = WHORL_FROM(hb, hb_buffer_get_glyph_infos)(buffer.get(), &count);
  const hb_glyph_position_t* places = WHORL_FROM(hb, hb_buffer_get_glyph_positions)(buffer.get(), &count);
  std::map<unsigned, Outline> clusters;
  double x = 0;
  for (unsigned at = 0; at < count; x += places[at++].x_advance) {
    if (glyphs[at].codepoint == 0)
      fail(Fault::usage, "the font '{}' lacks a letter of '{}'; choose another with --font", name_, text);
    draw_glyph(
        hb, face_->font.get(), glyphs[at].codepoint,
        {&clusters[joins ? 0 : glyphs[at].cluster], {x + places[at].x_offset, 1.0 * places[at].y_offset}});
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
