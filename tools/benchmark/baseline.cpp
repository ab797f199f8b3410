// The method of Parzer's and Sippl's tools: list every sprite, cull to the view, and draw back to front as
// mip-mapped OpenGL quads. Prints the seconds of the drawing alone.

#define GL_GLEXT_PROTOTYPES
#include <GL/osmesa.h>
#include <png.h>

#include <cmath>

#include "base/error.hpp"
#include "base/files.hpp"
#include "base/host.hpp"
#include "codec/read/decode_picture.hpp"
#include "job/canvas.hpp"
#include "patterns/rotation/paint/rotation_plan.hpp"
#include "patterns/rotation/prototile/framing.hpp"
#include "patterns/rotation/prototile/options.hpp"
#include "patterns/rotation/prototile/prototile_picture.hpp"
#include "tools/cli/command_line.hpp"

namespace whorl::rotation {
namespace {

struct Sprite {
  float x = 0;
  float y = 0;
  int rotation = 0;
};

struct Vertex {
  float u, v, x, y, z;
};

Offset position_of(Method method, LatticePoint point) {
  const Offset pitch = lattice_pitch(method);
  return {static_cast<double>(point.column) * pitch.x, static_cast<double>(point.row) * pitch.y};
}

std::vector<Sprite> all_sprites(Method method, int iterations) {
  const int order = order_of(method);
  std::vector<Sprite> sprites(1);
  sprites.reserve(power(order, iterations));
  for (int iteration = 1; iteration <= iterations; ++iteration) {
    const Offset about = position_of(method, pivot(method, iteration));
    const std::size_t count = sprites.size();
    for (int copy = 1; copy < order; ++copy) {
      const Offset unit = turned(method, Offset{1, 0}, copy);
      for (std::size_t index = 0; index < count; ++index) {
        const double x = sprites[index].x - about.x;
        const double y = sprites[index].y - about.y;
        sprites.push_back({static_cast<float>(about.x + x * unit.x - y * unit.y),
                           static_cast<float>(about.y + x * unit.y + y * unit.x),
                           (sprites[index].rotation + copy) % order});
      }
    }
  }
  return sprites;
}

/// Back to front, in pattern units from the last pivot.
std::vector<Vertex> visible_quads(const RotationArtwork& artwork, Offset half_view) {
  const Method method = artwork.view.method;
  const Offset middle = position_of(method, pivot(method, artwork.view.iterations));
  const Offset box = half_box(method);
  const double radius = std::hypot(box.x, box.y);
  const Prototile& tile = artwork.prototile;
  std::vector<std::array<Vertex, 4>> shapes(order_of(method));
  for (int rotation = 0; rotation < order_of(method); ++rotation) {
    for (int corner = 0; corner < 4; ++corner) {
      const Offset at{corner == 1 || corner == 2 ? box.x : -box.x, corner >= 2 ? box.y : -box.y};
      const Offset moved = turned(method, at, rotation);
      shapes[rotation][corner] = {static_cast<float>(0.5 + at.x * tile.density.x / tile.picture.width),
                                  static_cast<float>(0.5 + at.y * tile.density.y / tile.picture.height),
                                  static_cast<float>(moved.x - middle.x),
                                  static_cast<float>(moved.y - middle.y), 0};
    }
  }
  const std::vector<Sprite> sprites = all_sprites(method, artwork.view.iterations);
  std::vector<Vertex> vertices;
  for (auto sprite = sprites.rbegin(); sprite != sprites.rend(); ++sprite) {
    if (std::abs(sprite->x - middle.x) > half_view.x + radius ||
        std::abs(sprite->y - middle.y) > half_view.y + radius)
      continue;
    for (const Vertex& corner : shapes[sprite->rotation]) {
      vertices.push_back({corner.u, corner.v, corner.x + sprite->x, corner.y + sprite->y, 0});
    }
  }
  return vertices;
}

/// Returns whether any texel lets something through.
bool upload_texture(const RotationArtwork& artwork) {
  const Prototile& tile = artwork.prototile;
  Picture masked = tile.picture;
  const bool clips = artwork.rules.mask() == Mask::shape && is_triangular(artwork.view.method);
  for (int y = 0; clips && y < masked.height; ++y) {
    for (int x = 0; x < masked.width; ++x) {
      const Offset at{(x + 0.5 - masked.width / 2.0) / tile.density.x,
                      (y + 0.5 - masked.height / 2.0) / tile.density.y};
      if (!tile_covers(artwork.view.method, Mask::shape, at)) masked.rgba[(y * masked.width + x) * 4 + 3] = 0;
    }
  }
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, masked.width, masked.height, 0, GL_RGBA, GL_UNSIGNED_BYTE,
               masked.rgba.data());
  glGenerateMipmap(GL_TEXTURE_2D);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
  glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE);
  return clips || artwork.is_translucent();
}

void draw(const RotationArtwork& artwork) {
  const Offset half_view{static_cast<double>(artwork.view.width) / 2 / artwork.pixels_per_unit(),
                         static_cast<double>(artwork.view.height) / 2 / artwork.pixels_per_unit()};
  glOrtho(-half_view.x, half_view.x, -half_view.y, half_view.y, -1, 1);
  glClearColor(1, 1, 1, 1);
  glClear(GL_COLOR_BUFFER_BIT);
  glEnable(GL_TEXTURE_2D);
  if (upload_texture(artwork)) glEnable(GL_BLEND);
  glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
  const std::vector<Vertex> vertices = visible_quads(artwork, half_view);
  glInterleavedArrays(GL_T2F_V3F, 0, vertices.data());
  glDrawArrays(GL_QUADS, 0, static_cast<GLsizei>(vertices.size()));
  glFinish();
  if (glGetError() != GL_NO_ERROR) fail(Fault::device, "OpenGL failed; try a smaller image");
}

/// libpng aborts on an error here, which is enough for a benchmark.
void save_png(const Bytes& rgba, PixelSize size, const std::string& path) {
  const std::unique_ptr<FILE, decltype(&std::fclose)> file(std::fopen(path.c_str(), "wb"), std::fclose);
  if (!file) throw file_error("write", path, errno);
  png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
  png_infop info = png_create_info_struct(png);
  png_init_io(png, file.get());
  png_set_IHDR(png, info, size.width, size.height, 8, PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
               PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
  png_write_info(png, info);
  png_set_filler(png, 0, PNG_FILLER_AFTER);
  for (std::int64_t y = 0; y < size.height; ++y) png_write_row(png, &rgba[y * size.width * 4]);
  png_write_end(png, nullptr);
  png_destroy_write_struct(&png, &info);
}

void run(const OptionValues& settings) {
  OptionReader options(settings);
  const RotationArtwork artwork =
      rotation_artwork(options, {load_prototile(options).picture, options.canvas()});
  const PixelSize size = artwork.shape.size;
  Bytes rgba(size.area() * 4);
  OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, 0, 0, 0, nullptr);
  if (context == nullptr ||
      OSMesaMakeCurrent(context, rgba.data(), GL_UNSIGNED_BYTE, static_cast<GLsizei>(size.width),
                        static_cast<GLsizei>(size.height)) == GL_FALSE) {
    fail(Fault::device, "OSMesa cannot make a frame of this size; try a smaller image");
  }
  const double started = seconds_now();
  draw(artwork);
  print_result(fmt::format("{}\n", seconds_now() - started));
  if (const auto output = settings.given(output_option)) save_png(rgba, size, *output);
  OSMesaDestroyContext(context);
}

}  // namespace
}  // namespace whorl::rotation

int main(int argc, char** argv) {
  using namespace whorl;
  using namespace whorl::rotation;
  try {
    const Command command{
        "",
        "Draws a pattern about its last pivot as the papers do",
        std::nullopt,
        false,
        canvas_options() + framing_options() + prototile_options() +
            Options{output_option.described("A PNG to save")},
        {"whorl-baseline --prototile photo.png --iterations 8 --size 4096x4096 --tile-px 250 -o out.png"}};
    const Invocation invocation =
        parse_command_line({"whorl-baseline", "", {command}}, {argv + 1, argv + argc});
    invocation.text.empty() ? run(invocation.values) : print_result(invocation.text);
    return 0;
  } catch (...) {
    return report_current_error("whorl-baseline");
  }
}
