#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "base/bytes.hpp"

namespace whorl {

/// A TrueType or OpenType font, through HarfBuzz.
class Font {
 public:
  /// Closed polygons, with y down. They may overlap, and holes run the other way round.
  using Outline = std::vector<std::vector<std::array<double, 2>>>;

  /// The file must outlive it. Errors call it `name`.
  Font(ByteView file, std::string name);
  Font(const Font&) = delete;
  Font& operator=(const Font&) = delete;
  ~Font();

  /// UTF-8 text, set with the font's kerning and joins. Its lines are centred beneath each other.
  [[nodiscard]] Outline outline_of(const std::string& text) const;
  /// Each letter by itself, with its accents. Spaces are left out.
  [[nodiscard]] std::vector<Outline> letters_of(const std::string& text) const;

 private:
  struct Face;
  [[nodiscard]] std::vector<Outline> set(const std::string& text, bool joins) const;

  std::string name_;
  std::unique_ptr<Face> face_;
};

}  // namespace whorl
