#pragma once

#include "base/text_sink.hpp"
#include "image/colour.hpp"
#include "patterns/common/family.hpp"
#include "patterns/rotation/mesh/triangles.hpp"

// A file names the ones beside it, and those names hold only letters, digits and "._-". `record` is
// the line of job/record.hpp.

namespace whorl::rotation {

/// It holds its texture.
void write_gltf(TextSink& out, const Triangles& mesh, std::string_view record, bool is_binary);

void write_obj(TextSink& out, const Triangles& mesh, const std::string& material_file,
               std::string_view record);
void write_mtl(TextSink& out, const Triangles& mesh, const std::string& texture_file);

void write_x3d(TextSink& out, const Triangles& mesh, const std::string& texture_file,
               std::string_view record);

/// Whole tiles, back to front, over a prototile that is embedded once.
void write_svg(TextSink& out, const MeshWindow& window, Colour background, std::string_view record);

/// `whorl mesh`: a window as glTF, OBJ, X3D or SVG, with the files that the format keeps beside it.
FamilyCommand mesh_command();

}  // namespace whorl::rotation
