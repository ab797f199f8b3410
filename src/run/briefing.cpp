#include "run/request.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "job/canvas.hpp"
#include "patterns/common/input_picture.hpp"

namespace whorl {
namespace {

/// Below half the print's resolution, softness shows at the distance that the resolution was chosen for.
constexpr double coarse_enlargement = 2;

}  // namespace

bool has_only_drawings(const Plan& plan) {
  const auto inputs = plan.job.inputs.find(plan.picture_name);
  return inputs != plan.job.inputs.end() &&
         std::ranges::all_of(inputs->second, [](const JobInput& input) { return input.svg != nullptr; });
}

std::vector<std::string> notes_on(const Plan& plan) {
  const Job& job = plan.job;
  std::vector<std::string> lines = plan.notes;
  const Canvas& canvas = job.canvas;
  if (!canvas.is_print) return lines;

  const PixelSize size = job.shape.size;
  lines.push_back(fmt::format(
      "print: {}{} at {} dpi is {}x{} pixels ({}px)", format_paper_size(canvas.trimmed_size(size)),
      canvas.bleed() > 0 ? fmt::format(" with {}{} of bleed",
                                       std::ranges::min(canvas.bleeds) < canvas.bleed() ? "up to " : "",
                                       format_length(canvas.bleed()))
                         : "",
      canvas.dpi, size.width, size.height, format_amount(static_cast<double>(size.area()))));
  const bool is_enough = plan.enlargement <= 1.01;
  if (plan.enlargement > 0 && plan.enlargement <= coarse_enlargement &&
      !(is_enough && has_only_drawings(plan))) {
    lines.push_back(fmt::format("the {} prints at {:.0f} dpi, which is {} the print's {} dpi",
                                plan.picture_name, canvas.dpi / plan.enlargement,
                                is_enough ? "enough for" : "a little less than", canvas.dpi));
  }
  if (plan.inner_enlargement > 0 && plan.inner_enlargement <= coarse_enlargement)
    lines.push_back(fmt::format("the pixels inside the drawing print at {:.0f} dpi",
                                canvas.dpi / plan.inner_enlargement));
  return lines;
}

std::vector<std::string> warnings_on(const Plan& plan) {
  std::vector<std::string> warnings = plan.warnings;
  const Canvas& canvas = plan.job.canvas;
  // Only pixel art records a filter, and it is meant to be coarse.
  if (canvas.is_print && plan.enlargement > coarse_enlargement &&
      !plan.job.settings.contains(filter_option.name)) {
    warnings.push_back(
        fmt::format("the {} is too coarse for this print: it gives {:.3g} dpi of {}; "
                    "use a picture {:.1f} times as wide, or draw it smaller",
                    plan.picture_name, canvas.dpi / plan.enlargement, canvas.dpi, plan.enlargement));
  }
  if (canvas.is_print && plan.inner_enlargement > coarse_enlargement)
    warnings.push_back(
        fmt::format("the pixels inside the drawing are too coarse for this print: they give {:.3g} dpi of "
                    "{}; draw with curves, or embed a larger picture",
                    canvas.dpi / plan.inner_enlargement, canvas.dpi));
  return warnings;
}

}  // namespace whorl
