#pragma once

#include "deliver/stitch.hpp"
#include "tools/cli/program.hpp"

namespace whorl {

inline const Option store_operand{"STORE", path_value(""), "The folder that `whorl render` made"};

inline Executable stitch_program() {
  const std::string summary = "Writes a Whorl store as an image, a PDF, or tiles for a viewer";
  return {"whorl-stitch",
          summary,
          {{.name = "",
            .summary = summary,
            .operand = store_operand,
            .needs_operand = true,
            .options = stitch_options(),
            .examples = {"whorl-stitch poster.whorl -o poster.png", "whorl-stitch poster.whorl -o poster.tif",
                         "whorl-stitch poster.whorl --crop 8000,6000,1920,1080 -o detail.png",
                         "whorl-stitch poster.whorl --scale 0.05 -o preview.jpg",
                         "whorl-stitch poster.whorl --sheet A3 -o sheets.pdf"}}}};
}

}  // namespace whorl
