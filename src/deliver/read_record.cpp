#include "deliver/read_record.hpp"

#include <fcntl.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "base/error.hpp"
#include "base/text.hpp"
#include "codec/tiff_errors.hpp"
#include "job/record.hpp"
#include "store/hdf5.hpp"

namespace whorl {
namespace {

std::string tiff_description(const File& file) {
  const TiffErrors errors;
  const TiffHandle tiff(TIFFFdOpenExt(file.descriptor(), file.name().c_str(), "rmO", errors.options()),
                        TIFFCleanup);
  const char* text = nullptr;
  return tiff && TIFFGetField(tiff.get(), TIFFTAG_IMAGEDESCRIPTION, &text) == 1 ? text : "";
}

/// The other formats have it near their start.
std::string text_with_record(const Path& path) {
  Bytes head(4 << 20);
  head.resize(File(path, O_RDONLY).read(head));
  const std::string_view text = text_of(head);
  if (text.starts_with("II") || text.starts_with("MM")) return tiff_description(File(path, O_RDONLY));
  if (!text.starts_with("\x89HDF")) return std::string(text);
  const Hdf5File file(path, Hdf5File::Mode::read, path);
  const Hdf5Lock lock;
  return H5Aexists(*file, "record") > 0 ? file.text("record") : "";
}

}  // namespace

std::string read_record(const Path& path) {
  const std::string text = text_with_record(path);
  std::istringstream rest(text.substr(std::min(text.find(record_start), text.size())));
  try {
    nlohmann::ordered_json record;
    rest >> record;
    return record.dump();
  } catch (const nlohmann::json::exception&) {
    fail(Fault::data,
         "'{}' records no job; name a store, or an image, mesh or .h5 that Whorl wrote and nothing has saved "
         "since",
         path.string());
  }
}

}  // namespace whorl
