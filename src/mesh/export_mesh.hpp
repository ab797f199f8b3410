#pragma once

#include "job/settings.hpp"

namespace whorl {

const Options& mesh_options();

/// Writes a window as glTF, OBJ, X3D or SVG, with the files that the format keeps beside it.
void export_mesh(const Settings& settings);

}  // namespace whorl
