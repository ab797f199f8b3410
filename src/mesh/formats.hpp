#pragma once

#include "base/text_sink.hpp"
#include "image/colour.hpp"
#include "mesh/triangles.hpp"

// A file names the ones beside it, and those names hold only letters, digits and "._-".

namespace whorl {

/// Both hold their texture.
void write_gltf(TextSink& out, const Triangles& mesh);
void write_glb(TextSink& out, const Triangles& mesh);

void write_obj(TextSink& out, const Triangles& mesh, const std::string& material_file);
void write_mtl(TextSink& out, const Triangles& mesh, const std::string& texture_file);

void write_x3d(TextSink& out, const Triangles& mesh, const std::string& texture_file);

/// Whole tiles, back to front, over a prototile that is embedded once.
void write_svg(TextSink& out, const MeshWindow& window, Colour background);

}  // namespace whorl
