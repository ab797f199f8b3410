#pragma once

namespace whorl {

constexpr int max_picture_side = 16384;

/// What a channel is that its file does not explain.
enum class ExtraChannel { unsaid, alpha, ignored };

/// What a job wants of a picture's file.
struct ReadingRules {
  /// With 16, a file that has more than 8 keeps them.
  int bits = 8;
  /// Whether RGB and CMYK samples stay as they are, with their profile.
  bool keeps_space = false;
  ExtraChannel extra_channel = ExtraChannel::unsaid;
  /// An SVG's longer side gets at least so many pixels, and fewer than twice as many.
  int svg_side = 1024;
  /// Whether each of an SVG's pixels is the colour at one point, so that no edge is smoothed.
  bool has_sharp_edges = false;

  bool operator==(const ReadingRules&) const = default;
};

}  // namespace whorl
