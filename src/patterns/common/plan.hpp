#pragma once

#include <functional>

#include "base/text_sink.hpp"
#include "job/canvas.hpp"
#include "job/job.hpp"
#include "patterns/common/pattern.hpp"

namespace whorl {

/// Where an image lies in its pattern's plane, with x right and y down.
struct Camera {
  /// The image's middle, as exact decimals.
  std::string x = "0";
  std::string y = "0";
  /// Pixels to one unit.
  double scale = 1;
};

/// A file that a family can write beside the image.
struct ExtraFile {
  /// The option that asks for it.
  std::string option;
  std::string extension;
  std::function<void(const Context&, TextSink&)> write;
};

inline const std::string blank_paper_warning =
    "part of the paper lies outside the pattern, and stays blank; move it, or raise the iterations";

/// A job, its pattern, and what the user should know of them. The family sets the job's shape; its settings
/// and inputs are filled in afterwards from what the family read.
struct Plan {
  Job job;
  Camera camera;
  /// Where the camera does not tell them truly.
  std::optional<Coordinates> coordinates;
  std::shared_ptr<const Pattern> pattern;
  std::vector<ExtraFile> exports;
  /// An SVG that explains the colours, or nothing.
  std::string legend;
  /// Image pixels to one pixel of the picture that it is made of, or 0 if there is none.
  double enlargement = 0;
  /// The same for the coarsest of the pictures inside a drawing.
  double inner_enlargement = 0;
  /// What messages call that picture.
  std::string picture_name = "picture";
  /// Whether it is all of a pattern that no image can hold. Only a page of shared panes can show that.
  bool is_endless = false;
  /// The further settings that would keep its picture's inks, if that may have any.
  Settings keeping_inks;
  /// What the user should hear before the work starts.
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

}  // namespace whorl
