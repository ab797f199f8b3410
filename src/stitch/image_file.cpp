#include "stitch/image_file.hpp"

#include <fcntl.h>

#include "stitch/png_writer.hpp"
#include "stitch/tiff_writer.hpp"

namespace whorl {

bool is_image_name(const Path& path) {
  const std::string extension = extension_of(path);
  return extension == ".png" || extension == ".tif" || extension == ".tiff";
}

void write_image(const PixelSource& source, const ImageRequest& request, const Path& path, IfExists if_exists,
                 Progress& progress) {
  Draft draft(path);
  File file(draft.path(), O_RDWR | O_CREAT | O_TRUNC, path);
  (extension_of(path) == ".png" ? write_png : write_tiff)(source, request, file, progress);
  file.close();
  draft.publish(if_exists);
}

}  // namespace whorl
